# A route to chaos: Rössler's system with memory.
# As the order rises, a cycle is born near 0.87, doubles near 0.89, and turns chaotic near 0.9. From 0.99 the solution runs away.
model: ode
parameters:
  alpha: 0.893 # the order of all three derivatives
  a: 0.4
  b: 0.2
  c: 10
equations:
  - D[alpha] x = -y - z
  - D[alpha] y = x + a*y
  - D[alpha] z = b + z*(x - c)
initial: { x: 5, y: 0, z: 0 }
time: [0, 500]
