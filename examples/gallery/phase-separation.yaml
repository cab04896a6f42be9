# The Cahn-Hilliard equation with memory: a mixture separates into the phases -1 and 1, and its energy falls.
model: pde
parameters:
  alpha: 0.8 # the order in time
  width: 0.045 # of a boundary between the phases
equations:
  - D[alpha] c = laplacian(mu)
  - mu = c^3 - c - width^2*laplacian(c)
domain: { x: [0, 1] }
boundary: { left: { gradient: 0 }, right: { gradient: 0 } }
initial: { c: 0.05*cos(5*pi*x) + 0.2*cos(pi*x) }
series:
  energy: integral((c^2 - 1)^2/4 + width^2*c_x^2/2)
time: [0, 0.15]
solver: { rtol: 1e-3 }
