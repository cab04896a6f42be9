# Mackey and Glass's model of blood cells. Their production answers to the count of tau days ago.
model: ode
parameters:
  alpha: 0.97
  tau: 17
  production: 0.2
  loss: 0.1
equations:
  - D[alpha] cells = production*earlier/(1 + earlier^10) - loss*cells
  - earlier = cells(t - tau)
history: { cells: 1.2 }
time: [0, 500]
output: { times: { count: 1001 } }
