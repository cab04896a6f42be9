# Between diffusion at order 1 and a wave at order 2: a pulse splits, travels, and spreads as it goes.
model: pde
parameters:
  alpha: 1.8 # the order in time, above 1
  speed: 1
equations:
  - D[alpha] u = speed^2*u_xx
domain: { x: [-1, 1] }
initial: [exp(-60*x^2), 0]
boundary: { left: 0, right: { gradient: 0 } }
series:
  probe: at(u, 0.6)
time: [0, 2]
solver: { rtol: 1e-4 }
