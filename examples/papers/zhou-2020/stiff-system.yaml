# Zhou, Suzuki, Zhang and Zayernouri 2020: a stiff linear system, for the order 0.3, with a source that fits `exact`.
# All linear terms are found and taken implicitly. The paper leaves the smallest of them explicit.
model: ode
equations:
  - >-
    D[0.3] u = -1.006*(u - 1 - 0.5*t^0.3 - 0.8*t^0.6) + 0.003*(w - 1 - t^2 - t^2.3)
    + 0.5*gamma(1.3) + 0.8*gamma(1.6)/gamma(1.3)*t^0.3
  - >-
    D[0.3] v = -0.0015*(u - 1 - 0.5*t^0.3 - 0.8*t^0.6) - 0.0028*(v - 1 - t^1.3 - t^1.5) - 0.0002*(w - 1 - t^2 - t^2.3)
    + gamma(2.3)*t + gamma(2.5)/gamma(2.2)*t^1.2
  - >-
    D[0.3] w = 0.001*(u - 1 - 0.5*t^0.3 - 0.8*t^0.6) - 0.005*(v - 1 - t^1.3 - t^1.5) - 0.009*(w - 1 - t^2 - t^2.3)
    + 2/gamma(2.7)*t^1.7 + gamma(3.3)/2*t^2
initial: { u: 1, v: 1, w: 1 }
exact: { u: 1 + 0.5*t^0.3 + 0.8*t^0.6, v: 1 + t^1.3 + t^1.5, w: 1 + t^2 + t^2.3 }
time: [0, 10]
solver:
  time: { scheme: imex, order: 2, steps: 1280, corrections: [0.3, 0.6, 1.3] }
