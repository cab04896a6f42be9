# Zhou, Suzuki, Zhang and Zayernouri 2020, Case II, all steps at once. The source starts as t^0.5, and the solution as t.
model: ode
parameters: { a: 0.5 }
equations:
  - >-
    D[a] u = -u - 0.1*u^2 + (1 + t + t^2 + t^3 + t^4) + 0.1*(1 + t + t^2 + t^3 + t^4)^2
    + t^(1 - a)/gamma(2 - a) + 2*t^(2 - a)/gamma(3 - a) + 6*t^(3 - a)/gamma(4 - a) + 24*t^(4 - a)/gamma(5 - a)
initial: { u: 1 }
exact: { u: 1 + t + t^2 + t^3 + t^4 }
time: [0, 1]
solver:
  time: { scheme: imex, order: 2, steps: 256, corrections: { solution: [1], source: [0.5, 1] }, iteration: picard }
