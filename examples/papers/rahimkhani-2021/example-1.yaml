# Rahimkhani and Ordokhani 2021, Example 1
model: time-fractional-diffusion
derivative: { type: caputo, order: { weight: gamma(3.5 - alpha), over: [0, 1] } }
domain: { x: [0, 1] }
initial: 0
boundary: 0
source: u^2 + gamma(3.5)*t^1.5*(t - 1)/log(t)*x*(x - 1) - 2*t^2.5 - t^5*x^2*(x - 1)^2
exact: t^2.5*x*(x - 1)
time: [0, 1]
solver:
  spaceTime: { scheme: bernoulli-legendre, degree: 4, exponent: 0.5 }
