# Zayernouri and Matzavinos 2016, section 3.4: the fractional Adams methods on y = t^(1 + tau)
model: ode
parameters: { tau: 0.5 }
equations:
  - D[tau] y = gamma(2 + tau)*t
initial: { y: 0 }
exact: { y: t^(1 + tau) }
time: [0, 1]
solver:
  time: { scheme: adams-moulton, order: 2, steps: 128 }
