# Heydari, Rashid and Jarad 2023, Example 1. Without "derivative: projected", the derivative is exact at the nodes.
model: sobolev
order: { weight: gamma(4 - alpha), over: [0, 1], rule: gauss-lobatto, points: 26 }
lambda: 1
sigma: 1
domain: { x: [0, 1], y: [0, 1] }
initial: 0
boundary: t^3*sin(x)*cos(y)
source: (6*t^2*(t - 1)/log(t) + 2*t^3 + 6*t^2)*sin(x)*cos(y)
exact: t^3*sin(x)*cos(y)
time: [0, 1]
solver:
  spaceTime: { scheme: bernoulli-collocation, degree: { x: 8, y: 7, t: 7 }, derivative: projected }
