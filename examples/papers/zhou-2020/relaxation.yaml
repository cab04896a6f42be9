# Zhou, Suzuki, Zhang and Zayernouri 2020, Case I: corrections for the powers of t in a Mittag-Leffler decay
model: ode
parameters: { a: 0.4 }
equations:
  - D[a] u = -0.2*u
initial: { u: 1 }
exact: { u: 'mittagLeffler(-0.2*t^a, a)' }
time: [0, 40]
solver:
  time: { scheme: imex, order: 2, steps: 800, corrections: [0.4, 0.8, 1.2, 1.6] }
