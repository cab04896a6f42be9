# A population that grows and spreads with memory: the time-fractional Fisher equation.
# The source depends on u, and a front travels to the right.
model: time-fractional-diffusion
parameters: { alpha: 0.85, growth: 1 }
derivative: { type: caputo, order: alpha }
diffusion: 1
source: growth*u*(1 - u)
domain: { x: [0, 40] }
initial: exp(-x^2/8)
boundary: { left: { gradient: 0 }, right: { gradient: 0 } }
time: [0, 16]
solver: { rtol: 1e-4 } # enough for a picture
