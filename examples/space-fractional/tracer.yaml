# A tracer that jumps ahead along x and y, with a heavier tail in x. Its peak drifts back as the tail runs forward.
model: riemann-liouville-diffusion
order: { x: 1.4, y: 1.8 }
diffusion: { x: 1, y: 0.2 }
domain: { x: [0, 2], y: [0, 1] }
initial: { point: [0.7, 0.5] }
time: [0, 0.1]
solver:
  space: { scheme: weighted-shifted-grunwald, cells: { x: 120, y: 60 } }
  time: { scheme: crank-nicolson, steps: 50, adi: true }
output: { times: [0.1] }
