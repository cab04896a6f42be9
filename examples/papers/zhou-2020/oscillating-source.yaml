# Zhou, Suzuki, Zhang and Zayernouri 2020, Case III: fifty periods of a source, with a cubic term
model: ode
equations:
  - D[0.7] u = -u + 0.01*u*(1 - u^2) + 2*cos(2*pi*t)
initial: { u: 1 }
time: [0, 50]
solver:
  time: { scheme: imex, order: 2, steps: 6400, corrections: auto }
output: { times: { count: 1601 } }
