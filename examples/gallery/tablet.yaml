# A drug leaves a round tablet through its coating. The matrix loosens as it empties.
model: pde
parameters:
  alpha: 0.75 # the order in time
  diffusion: 0.05 # in the empty matrix
  coating: 0.4 # its permeability
equations:
  - D[alpha] c = div(diffusion*exp(-c)*grad(c))
symmetry: spherical
domain: { x: [0, 1] }
initial: 1
boundary:
  right: { gradient: -coating*c*exp(c)/diffusion }
series:
  released: 1 - mean(c)
events:
  - { name: half is released, when: released = 0.5 }
time: [0, 12]
solver: { rtol: 1e-4 }
