format: epinote-scenario
version: 1
name: Port and Hill
day_zero: 2021-01-01
days: 20
runs: 3
seed: 5
sampler: exact
step_days: 1/4
travel_days: 1/2
settings:
  transmission: 0.4
  exposed_days: 2
  infected_days: 5
  vaccine_days: 3
policies:
  - {from: 2, set: {vaccination_rate: 0.01}, on_days: 2, off_days: 1}
  - {from: 2021-01-05, until: 15, in: [Hill], close: [bus], set: {leakage: 0.2}}
  - {from: 10, open: [bus]}
  - {from: 0, set: {transmission: 0.1}, while_beds_above: 0.8, release_at: 0.4, nationwide: false}
regions: |
  id,name,population,exposed,beds,longitude,latitude,severe_rate
  Port,Port Town,20000,200,10,10,50,0.05
  Hill,,8000,0,5,11,51,
trips: |
  from,to,mode,trips
  Port,Hill,bus,300
  Hill,Port,bus,300
outlines: |
  id,points
  Port,9.5 49.5 10.5 49.5 10 50.5
end: scenario
