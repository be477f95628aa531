# The tools for conda and Windows users. docs/commands.md has the steps.
name: epinote
channels:
  - conda-forge
dependencies:
  - openjdk=17
  - maven>=3.8
  - python=3.11
  - pip
  - pip:
      - -r tools/requirements.txt
