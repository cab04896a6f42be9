model: ode
parameters: { alpha: 0.6, damping: 0.4 }
equations:
  - x'' + damping*D[alpha] x + x = (t > 1)*(t < 2)
  - D[0.8] z = abs(x) - z
initial: { x: [1, 0], z: 0 }
events:
  - { name: below rest, when: x < 0 }
time: [0, 6]
output: { times: [0, 1.5, 3, 6] }
solver: { rtol: 1e-9 }
