model: time-fractional-diffusion
derivative: { type: caputo, order: 0.7 }
diffusion: 0.1*(1 + x)
domain: { x: [0, 1] }
initial: sin(pi*x)
time: [0, 1]
output: { times: [0.5, 1], x: [0.25, 0.5, 0.75] }
solver:
  space: { scheme: central-difference, cells: 16 }
  time: { scheme: imex, steps: 64 }
