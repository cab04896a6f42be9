# Superdiffusion from a point: a Riesz derivative of order below 2 gives the heavy tails of a Levy flight.
# What jumps out of the domain is lost.
model: riesz-diffusion
parameters: { alpha: 1.5 }
order: alpha
diffusion: 1
domain: { x: [-5, 5] }
initial: { point: 0 } # a unit mass
time: [0, 2]
solver: { rtol: 1e-3 } # enough for a picture
output:
  times: { count: 40, from: 0.05 }
