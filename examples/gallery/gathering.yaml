# Keller and Segel's chemotaxis, with memory. Cells make an attractant and climb its gradient, while diffusion spreads them out.
# Above an attraction of about 2.6 the slight ripple grows, and the cells gather in two clumps. None leaves the dish.
model: pde
parameters:
  alpha: 0.8 # the order in time
  chi: 4 # the attraction
equations:
  - D[alpha] cells = div(grad(cells) - chi*cells*grad(attractant))
  # The attractant spreads and decays so fast that it is always in balance.
  - 0 = laplacian(attractant) + cells - attractant
domain: { x: [0, 10] }
boundary: { left: { gradient: 0 }, right: { gradient: 0 } }
initial: { cells: 1 - 0.1*cos(0.4*pi*x) }
time: [0, 4]
solver: { rtol: 1e-3 }
