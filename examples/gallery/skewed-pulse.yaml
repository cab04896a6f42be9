# A pulse spreads by long jumps, more of them to the right than to the left.
model: two-sided-diffusion
parameters:
  alpha: 0.7 # the order of the flux
  rightward: 0.8 # the share of the jumps
order: alpha
diffusion: { left: rightward, right: 1 - rightward }
domain: { x: [0, 1] }
initial: exp(-200*(x - 0.4)^2)
time: [0, 0.03]
solver: { rtol: 1e-3 } # enough for a picture
