# Rahimkhani and Ordokhani 2021, Example 4
model: time-fractional-diffusion
derivative: { type: caputo, order: { weight: gamma(2.5 - alpha), over: [0, 1] } }
domain: { x: [0, 1] }
initial: 0
boundary: 0
source: gamma(2.5)*sqrt(t)*(t - 1)/log(t)*x^2*(1 - x)^4 - 2*t^1.5*(1 - x)^2*(15*x^2 - 10*x + 1)
exact: t^1.5*x^2*(1 - x)^4
time: [0, 1]
solver:
  spaceTime: { scheme: bernoulli-legendre, degree: { x: 8, t: 3 }, exponent: 0.5 }
