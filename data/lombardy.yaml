# Kuzdeuov et al. (2020), Table III.
format: epinote-scenario
version: 1
name: Lombardy
day_zero: 2020-01-01
days: 180
runs: 1000
step_days: 1/24
settings:
  transmission: 0.19
  quarantine_rate: 0.02
  severe_rate: 0.015
  immunity: 0.9
  mortality: 0.19
  mortality_when_full: 0.44
  exposed_infectiousness: 0.7
  quarantined_infectiousness: 0.3
  severe_infectiousness: 0.3
  exposed_days: 5
  infected_days: 14
policies:
  - {from: 55, set: {transmission: 0.11}}
  - {from: 71, set: {transmission: 0.07}}
  - {from: 82, set: {transmission: 0.05}}
regions: |
  id,population,beds,exposed
  Lombardy,10078012,6000,10
end: scenario
