# Pourbabaee and Saadatmandi, Example 3: anomalous subdiffusion of a sine wave
model: rayleigh-stokes
order: { weight: gamma(3 - alpha), over: [0, 1], rule: gauss-legendre, points: 5 }
viscosity: 0
memory: 1
domain: { x: [0, 1] }
initial: 0
boundary: 0
source: sin(2*pi*x)*(2*t + 8*pi^2*t*(t - 1)/log(t))
exact: t^2*sin(2*pi*x)
time: [0, 0.5]
solver:
  spaceTime: { scheme: bernoulli-tau, degree: 13 }
