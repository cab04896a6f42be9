# Singh, Pandey and Bohner (2024), Example 4: a cubic reaction under a Caputo-Prabhakar derivative.
# The largest error is 7.69e-3, and falls by four when the cells are doubled.
model: time-fractional-diffusion
parameters: { a: 0.2, rho: 0.8, g: 0.5, omega: -1 }
derivative: { type: prabhakar, order: a, rho: rho, gamma: g, omega: omega }
diffusion: 1
domain: { x: [0, 1] }
initial: 0
boundary: 0
source: >-
  u*(1 - u^2) + 720*t^(6 - a)*mittagLeffler(omega*t^rho, rho, 7 - a, -g)*sin(2*pi*x)
  + (4*pi^2 - 1)*t^6*sin(2*pi*x) + t^18*sin(2*pi*x)^3
exact: t^6*sin(2*pi*x)
time: [0, 1]
solver:
  space: { scheme: central-difference, cells: 20 }
  time: { scheme: lagrange, degree: 4, steps: 100 }
