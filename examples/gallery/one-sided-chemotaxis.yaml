# The chemotaxis of Zayernouri and Matzavinos (2016), in which every derivative in space looks to the left alone.
# Its attractant is a potential, not a concentration: it starts flat from 0 at the left end, and falls wherever there are cells.
# So it is negative, only its slope matters, and the cells crowd to the left.
model: keller-segel
parameters:
  alpha: 0.8 # the order in time
  m: 0.9 # the order of a gradient
  K: 0.05 # the diffusivity
  chi: 2 # the attraction
derivative: { type: caputo, order: alpha }
# A flux of an order below 1 also takes cells from where there are none, and the density can then turn negative.
orders: { flux: 1, gradient: m, diffusion: 2*m, attractant: 2*m }
diffusion: K
chemotaxis: chi
domain: { x: [-1, 1] }
initial: (1 - x^2)^4
time: [0, 0.3]
solver: { rtol: 1e-4 }
