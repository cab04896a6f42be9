# Lu and Hou (2026): diffusion with a distribution of orders on a ring, by local discontinuous Galerkin.
model: time-fractional-diffusion
parameters: { rho: 0.5 }
derivative:
  type: caputo
  order: { weight: gamma(3 - alpha), over: [0, 1], rule: trapezoid, points: 301 }
diffusion: 1
domain: { x: [0, 1] }
initial: 0
boundary: periodic
source: -rho*u + (8*t*(t - 1)/log(t) + 4*t^2*(4*pi^2 + rho))*sin(2*pi*x)
exact: 4*t^2*sin(2*pi*x)
time: [0, 0.5]
solver:
  space: { scheme: ldg, cells: 20, degree: 2, flux: 0.6 }
  time: { scheme: grunwald-letnikov, steps: 250 }
