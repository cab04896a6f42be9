# The rough Heston model (El Euch and Rosenbaum, 2019). h solves its fractional Riccati equation, and phi is the
# characteristic function of the log price at the frequency u.
model: ode
complex: true
parameters:
  alpha: 0.6 # the Hurst exponent plus 1/2
  u: 5
  kappa: 0.3
  nu: 0.4
  rho: -0.7
  theta: 0.04
  V0: 0.04
equations:
  - D[alpha] h = -u*(u + i)/2 + (i*u*rho*nu - kappa)*h + (nu*h)^2/2
  - phi = exp(kappa*theta*I[1] h + V0*I[1 - alpha] h)
initial: { h: 0 }
time: [0, 2]
