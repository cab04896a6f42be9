# Pourbabaee and Saadatmandi, Example 2, case 1. With k equal to a, it is case 2.
model: rayleigh-stokes
parameters: { a: 0.5, k: 1 }
order: a
viscosity: 1
memory: 1
domain: { x: [0, 1] }
initial: 0
boundary: exp(x)*t^(k + 2)
source: exp(x)*((k + 2)*t^(k + 1) - t^(k + 2) - gamma(k + 3)/gamma(k + 3 - a)*t^(k + 2 - a))
exact: exp(x)*t^(k + 2)
time: [0, 1]
solver:
  spaceTime: { scheme: bernoulli-tau, degree: 10 }
