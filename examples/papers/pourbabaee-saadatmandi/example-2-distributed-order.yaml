# Pourbabaee and Saadatmandi, Example 2, case 3
model: rayleigh-stokes
parameters: { k: 1.5 }
order: { weight: gamma(k + 3 - alpha), over: [0, 1], rule: gauss-legendre, points: 6 }
viscosity: 1
memory: 1
domain: { x: [0, 1] }
initial: 0
boundary: exp(x)*t^(k + 2)
source: exp(x)*((k + 2)*t^(k + 1) - t^(k + 2) - gamma(k + 3)*t^(k + 1)*(t - 1)/log(t))
exact: exp(x)*t^(k + 2)
time: [0, 1]
solver:
  spaceTime: { scheme: bernoulli-tau, degree: 15 }
