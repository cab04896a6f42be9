# A lithium-ion cell of 2.5 Ah under a drive cycle: a resistor in series with a resistor and a constant-phase element in parallel.
# For a logged current, write: current: { file: drive.csv, between: hold }
model: ode
parameters:
  alpha: 0.7
  R0: 0.02 # ohms
  R1: 0.03
  Q: 400
inputs:
  current: # amperes; negative while the car brakes
    times: [0, 10, 25, 60, 70, 90, 105, 150, 165, 200, 215, 260, 300]
    values: [0, 7.5, 2.5, -4, 0, 10, 4, -2, 3, 8, -6, 0, 0]
    between: hold
equations:
  - charge' = -current/(2.5*3600)
  - Q*D[alpha] u = current - u/R1
  - voltage = 3.3 + 0.8*charge - R0*current - u
initial: { charge: 0.9, u: 0 }
time: [0, 300]
output: { times: { count: 601 } }
