# The complex modulus of a polymer, as a fractional Zener solid. G' and G'' are its real and imaginary parts.
# All four parameters can be fitted to a frequency sweep, such as rheometer.csv.
model: transfer-function
parameters:
  G0: 5000 # Pa, when it has relaxed
  G1: 2e5 # Pa, at once
  tau: 0.1 # s
  alpha: 0.5
transfer: (G0 + G1*(tau*s)^alpha)/(1 + (tau*s)^alpha)
# In time, y is the stress after a step of strain: the relaxation modulus.
time: [0, 100]
