# A battery cell under a logged current: a resistor in series with a constant-phase element
model: ode
parameters: { alpha: 0.5, R: 0.1, C: 20 }
inputs:
  current: { file: cell.csv, between: hold }
equations:
  - C*D[alpha] u = current
  - voltage = 3.7 - R*current - u
initial: { u: 0 }
time: [0, 40]
