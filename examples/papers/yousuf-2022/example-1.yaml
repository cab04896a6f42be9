# Yousuf, Furati and Khaliq 2022, Example 1: a point source spreads under two Riesz orders at once.
model: riesz-diffusion
parameters: { low: 1.255, high: 1.75, length: 2 }
order:
  - { order: low, weight: length^(low - 2) }
  - { order: high, weight: length^(high - 2) }
domain: { x: [0, 1] }
initial: { point: 0.5 }
time: [0, 1]
solver:
  space: { scheme: fractional-centered, cells: 200 }
  time: { scheme: pade, steps: 200 }
output: { times: [0.02, 0.05, 0.1, 0.2, 0.5, 1] }
