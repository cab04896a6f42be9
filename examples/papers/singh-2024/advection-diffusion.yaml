# Singh, Pandey and Bohner (2024), Example 3: advection and diffusion under a Caputo-Prabhakar derivative.
# The largest error is 1.83e-3, and falls by four when the cells are doubled.
model: time-fractional-diffusion
parameters: { a: 0.2, rho: 0.8, g: 0.5, omega: -1 }
derivative: { type: prabhakar, order: a, rho: rho, gamma: g, omega: omega }
diffusion: 1
velocity: 1
domain: { x: [0, 1] }
initial: 0
boundary: 0
source: >-
  -720*t^(6 - a)*mittagLeffler(omega*t^rho, rho, 7 - a, -g)*sin(pi*x) - t^6*(pi^2*sin(pi*x) + pi*cos(pi*x))
exact: -t^6*sin(pi*x)
time: [0, 1]
solver:
  space: { scheme: central-difference, cells: 20 }
  time: { scheme: lagrange, degree: 4, steps: 100 }
