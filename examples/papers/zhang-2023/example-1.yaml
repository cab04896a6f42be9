# Zhang, Shen and Chen 2023, Example 1. The error is 1.3159e-4, and 1.1805e-3 without extrapolation.
# These are the paper's counts. The error is 1.7% of the solution, so the check warns.
model: riemann-liouville-diffusion
order: { weight: gamma(5 - alpha), over: [1, 2], rule: midpoint, points: 200 }
domain: { x: [0, 1], y: [0, 1] }
initial: (x*(1 - x)*y*(1 - y))^2
source: >-
  2*t*(x*(1 - x)*y*(1 - y))^2
  - 2*(t^2 + 1)*(y*(1 - y))^2
  * (2*(x - 1) + (6*x^2 - 11*x + 3)*log(x) + 2*(6*x^3 - 15*x^2 + 9*x - 1)*log(x)^2)/log(x)^3
  - 2*(t^2 + 1)*(x*(1 - x))^2
  * (2*(y - 1) + (6*y^2 - 11*y + 3)*log(y) + 2*(6*y^3 - 15*y^2 + 9*y - 1)*log(y)^2)/log(y)^3
exact: (t^2 + 1)*(x*(1 - x)*y*(1 - y))^2
time: [0, 1]
solver:
  space: { scheme: shifted-grunwald, cells: 50 }
  time: { scheme: implicit-euler, steps: 50, adi: true }
  extrapolate: true
output: { times: [1] }
