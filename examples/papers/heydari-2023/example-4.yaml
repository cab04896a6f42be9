# Heydari, Rashid and Jarad 2023, Example 4. Without "derivative: projected", the derivative is exact at the nodes.
model: sobolev
order: { weight: gamma(6 - alpha), over: [0, 1], rule: gauss-lobatto, points: 26 }
lambda: 0.5
sigma: 0.5
domain: { x: [0, 1], y: [0, 1] }
initial: 0
boundary: t^5*exp(-x)*sin(y)
source: 120*t^4*(t - 1)/log(t)*exp(-x)*sin(y)
exact: t^5*exp(-x)*sin(y)
time: [0, 2]
solver:
  spaceTime: { scheme: bernoulli-collocation, degree: { x: 8, y: 8, t: 9 }, derivative: projected }
