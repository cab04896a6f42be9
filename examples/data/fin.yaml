# The steady temperature along a fin that is heated at its foot and cooled by the air. fin.csv has it at twelve places.
model: pde
parameters: { cooling: 1, foot: 50 }
equations:
  - T_xx = cooling*(T - 20)
domain: { x: [0, 1] }
boundary: { left: foot, right: { gradient: 0 } }
series: { efficiency: (mean(T) - 20)/(foot - 20) }
