# Long, Moradi, Nikan, Avazzadeh and Lopes (2022), Example 1: Rayleigh-Stokes flow on a square.
# The error at the final time is 3.46e-4.
model: rayleigh-stokes
parameters: { g: 0.55 }
order: 1 - g
viscosity: 1
memory: 1
domain: { x: [0, 1], y: [0, 1] }
initial: 0
boundary: exp(x + y)*t^(1 + g)
source: exp(x + y)*((1 + g)*t^g - 2*gamma(2 + g)/gamma(1 + 2*g)*t^(2*g) - 2*t^(1 + g))
exact: exp(x + y)*t^(1 + g)
time: [0, 1]
solver:
  space: { scheme: central-difference, cells: 8 }
  time: { scheme: grunwald-letnikov, steps: 64 }
output: { times: [1] }
