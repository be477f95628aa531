# Kuzdeuov et al. (2020), Table VII. The split of the trips by mode is assumed: see README.md.
format: epinote-scenario
version: 1
name: Kazakhstan
day_zero: 2020-03-01
days: 57
runs: 1000
step_days: 1/24
travel_days: 1/2
settings:
  transmission: 0.27
  quarantine_rate: 0.02
  severe_rate: 0.0125
  immunity: 0.9
  mortality: 0.2
  mortality_when_full: 0.4
  exposed_infectiousness: 0.7
  quarantined_infectiousness: 0.3
  severe_infectiousness: 0.3
  exposed_days: 5
  infected_days: 14
policies:
  - {from: 12, set: {transmission: 0.25}}
  - {from: 12, in: [AAK, NST], set: {transmission: 0.20}}
  - {from: 18, set: {transmission: 0.20, traffic: 0.8}}
  - {from: 18, in: [AAK, NST], set: {transmission: 0.12}}
  - {from: 21, set: {transmission: 0.17}}
  - {from: 21, in: [AAK, NST], set: {transmission: 0.07}}
  - {from: 26, set: {transmission: 0.12, traffic: 0.7}}
  - {from: 26, in: [AAK, NST], set: {transmission: 0.07}}
  - {from: 30, set: {transmission: 0.10, traffic: 0}}
  - {from: 30, in: [AAK, NST], set: {transmission: 0.07}}
  - {from: 50, in: [AAK, NST], set: {transmission: 0.085}}
regions: kazakhstan-regions.csv
trips: kazakhstan-trips.csv
outlines: kazakhstan-outlines.csv
end: scenario
