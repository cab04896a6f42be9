# Turing's instability in Schnakenberg's reaction: the substrate v spreads faster than the activator u, and spots form.
model: pde
parameters:
  alpha: 0.9 # the order in time
  ratio: 25 # of the two diffusivities
equations:
  - D[alpha] u = laplacian(u) + 0.1 - u + u^2*v
  - D[alpha] v = ratio*laplacian(v) + 0.9 - u^2*v
domain: { x: [-18, 18], y: [-18, 18] }
boundary: periodic
initial:
  u: 1 + 0.5*exp(6*(cos(pi*x/18) + cos(pi*y/18) - 2))
  v: 0.9
time: [0, 30]
solver: { rtol: 1e-2 }
