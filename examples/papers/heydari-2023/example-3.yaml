# Heydari, Rashid and Jarad 2023, Example 3. Without "derivative: projected", the derivative is exact at the nodes.
model: sobolev
order: { weight: gamma(5.5 - alpha), over: [0, 1], rule: gauss-lobatto, points: 26 }
lambda: 2
sigma: 2
domain: { x: [0, 1], y: [0, 1] }
initial: 0
boundary: t^4.5*exp(x - y)
source: (gamma(5.5)*t^3.5*(t - 1)/log(t) - 18*t^3.5 - 4*t^4.5)*exp(x - y)
exact: t^4.5*exp(x - y)
time: [0, 1]
solver:
  spaceTime: { scheme: bernoulli-collocation, degree: { x: 8, y: 8, t: 9 }, derivative: projected }
