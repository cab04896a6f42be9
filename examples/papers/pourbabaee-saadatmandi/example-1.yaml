# Pourbabaee and Saadatmandi, Example 1: anomalous subdiffusion of distributed order
model: rayleigh-stokes
order: { weight: gamma(3 - alpha), over: [0, 1], rule: gauss-legendre, points: 6 }
viscosity: 0
memory: 1
domain: { x: [0, 1] }
initial: 0
boundary: 0
source: 2*t*x^2*(1 - x)^2 - 4*t*(t - 1)/log(t)*(6*x^2 - 6*x + 1)
exact: t^2*x^2*(1 - x)^2
time: [0, 0.5]
solver:
  spaceTime: { scheme: bernoulli-tau, degree: 4 }
