# The van der Pol oscillator with fractional damping
model: ode
parameters:
  alpha: 0.8
  mu: 2
equations:
  - x'' + mu*(x^2 - 1)*D[alpha] x + x = 0
  - v = x' # only to be shown
initial: { x: [0.5, 0] }
time: [0, 40]
