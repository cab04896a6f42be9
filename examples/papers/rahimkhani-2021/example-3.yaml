# Rahimkhani and Ordokhani 2021, Example 3
model: time-fractional-diffusion
derivative: { type: caputo, order: { weight: gamma(3.5 - alpha), over: [0, 1] } }
domain: { x: [0, 1] }
initial: 0
boundary: 0
source: gamma(3.5)*t^1.5*(t - 1)/log(t)*x*(1 - x)^2 + 2*t^2.5*(2 - 3*x)
exact: t^2.5*x*(1 - x)^2
time: [0, 1]
solver:
  spaceTime: { scheme: bernoulli-legendre, degree: 5, exponent: 0.5 }
