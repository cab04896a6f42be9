# An American put with strike 1, at the price x and the time t before expiry. A penalty keeps V from falling below the payoff.
model: pde
parameters:
  alpha: 0.8 # the order in time
  volatility: 0.3
  rate: 0.06
  penalty: 1000
equations:
  - D[alpha] V = volatility^2*x^2/2*V_xx + rate*(x*V_x - V) + penalty*max(1 - x - V, 0)
domain: { x: [0.4, 2.5] }
initial: max(1 - x, 0)
boundary: { left: { gradient: -1 }, right: 0 }
series:
  atTheMoney: at(V, 1)
time: [0, 1]
solver: { rtol: 1e-3 }
