# Long, Moradi, Nikan, Avazzadeh and Lopes (2022), Example 2: Rayleigh-Stokes flow on a square.
# The error at the final time is 1.45e-3.
model: rayleigh-stokes
parameters: { g: 0.65 }
order: 1 - g
viscosity: 1
memory: 1
domain: { x: [0, 1], y: [0, 1] }
initial: 0
boundary: exp(x + y)*t^2
source: exp(x + y)*(2*t - 4/gamma(2 + g)*t^(1 + g) - 2*t^2)
exact: exp(x + y)*t^2
time: [0, 1]
solver:
  space: { scheme: central-difference, cells: 8 }
  time: { scheme: grunwald-letnikov, steps: 40 }
output: { times: [1] }
