# The Brusselator, a model of an oscillating chemical reaction.
# At this order the concentrations settle on a limit cycle. Below about 0.667 they come to rest instead.
model: ode
parameters:
  alpha: 0.8 # the order of both derivatives
  a: 1 # the two reactants that are fed in
  b: 3
equations:
  # D[order] is the Caputo derivative.
  - D[alpha] x = a - (b + 1)*x + x^2*y
  - D[alpha] y = b*x - x^2*y
initial: { x: 1.2, y: 2.8 }
time: [0, 50]
solver: { rtol: 1e-8 }
