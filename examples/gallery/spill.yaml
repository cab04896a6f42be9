# A steady leak into an aquifer, with a heavy tail along x and a lighter one along y.
model: riemann-liouville-diffusion
parameters:
  alphaX: 1.4
  alphaY: 1.8
  across: 0.2 # the diffusion along y
order: { x: alphaX, y: alphaY }
diffusion: { x: 1, y: across }
domain: { x: [0, 2], y: [0, 1] }
source: 10*exp(-150*((x - 0.9)^2 + (y - 0.5)^2))
initial: 0
time: [0, 0.3]
solver:
  space: { scheme: weighted-shifted-grunwald, cells: { x: 112, y: 56 } }
  time: { scheme: crank-nicolson, steps: 40, adi: true }
