# Wang, Huang and Li 2023, Example 3: variable coefficients and a reaction, with no known solution.
model: two-sided-diffusion
order: { weight: 2*exp(alpha), over: [0, 1], rule: gauss-legendre, points: 4 }
diffusion:
  x: { left: (1 - x^2*y*alpha)/2, right: (1 + x^2*y*alpha)/2 }
  y: { left: (1 - x*y^2*alpha)/2, right: (1 + x*y^2*alpha)/2 }
source: u*(1 + u)
domain: { x: [0, 1], y: [0, 1] }
initial: sin(1)*(x*(1 - x)*y*(1 - y))^3
time: [0, 1.5]
solver:
  space: { scheme: weighted-shifted-grunwald, cells: 40 }
  time: { scheme: crank-nicolson, steps: 300, adi: true }
output: { times: [0, 0.05, 0.1, 0.2] }
