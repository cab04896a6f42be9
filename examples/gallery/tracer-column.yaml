# A pulse of tracer runs through a column. Stagnant water holds some back, so the breakthrough curve has a long tail.
model: pde
parameters:
  alpha: 0.5 # the order of the exchange with the stagnant water
  capacity: 0.4
  dispersion: 0.02
  velocity: 1
equations:
  - c_t + capacity*D[alpha] c = dispersion*c_xx - velocity*c_x
domain: { x: [0, 1] }
initial: 0
boundary:
  left: (5*t)^2*exp(2 - 10*t)
  right: { gradient: 0 }
series:
  outlet: at(c, 1)
time: [0, 4]
solver: { rtol: 1e-4 }
