# A well pumps water into fissured rock. The pressure is held at 0 along the edges.
model: sobolev
parameters:
  alpha: 0.6
  lag: 0.05 # of the blocks behind the fissures
  permeability: 0.1
  place: 0.35
order: alpha
lambda: lag
sigma: permeability
source: 20*exp(-60*((x - place)^2 + (y - 0.6)^2))
domain: { x: [0, 1], y: [0, 1] }
initial: 0
time: [0, 1]
solver: { rtol: 1e-3 } # enough for a picture
