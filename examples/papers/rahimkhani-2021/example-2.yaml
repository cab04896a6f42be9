# Rahimkhani and Ordokhani 2021, Example 2
model: time-fractional-diffusion
derivative: { type: caputo, order: { weight: gamma(3 - alpha), over: [0, 1] } }
domain: { x: [0, 2] }
initial: 0
boundary: 0
source: 2*t^2 + 2*t*(t - 1)/log(t)*x*(2 - x)
exact: t^2*x*(2 - x)
time: [0, 1]
solver:
  spaceTime: { scheme: bernoulli-legendre, degree: 4, exponent: 0.5 }
