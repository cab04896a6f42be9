# A drug leaves a sphere for a stirred bath. sphere.csv has the share that is released by each time.
model: pde
parameters: { alpha: 0.6, D: 0.05 }
equations:
  - D[alpha] c = D*laplacian(c)
symmetry: spherical
domain: { x: [0, 1] }
initial: 1
boundary: { right: 0 }
series: { released: 1 - mean(c) }
time: [0, 24]
solver: { rtol: 1e-4 }
