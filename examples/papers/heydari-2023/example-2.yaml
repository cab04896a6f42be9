# Heydari, Rashid and Jarad 2023, Example 2. Without "derivative: projected", the derivative is exact at the nodes.
model: sobolev
order: { weight: gamma(5 - alpha), over: [0, 1], rule: gauss-lobatto, points: 26 }
lambda: 1
sigma: 2
domain: { x: [0, 1], y: [0, 1] }
initial: 0
boundary: t^4*cos(x)*exp(-y)
source: 24*t^3*(t - 1)/log(t)*cos(x)*exp(-y)
exact: t^4*cos(x)*exp(-y)
time: [0, 1]
solver:
  spaceTime: { scheme: bernoulli-collocation, degree: { x: 7, y: 7, t: 8 }, derivative: projected }
