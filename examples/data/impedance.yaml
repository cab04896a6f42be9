# The impedance of a battery cell: a series resistance, an arc of charge transfer, and diffusion.
# Fit all five parameters to a spectrum, such as impedance.csv, and then drive the same circuit with a current.
model: transfer-function
parameters:
  R0: 0.01 # ohm
  R1: 0.03
  Q: 1 # the constant-phase element, 1/(Q*s^n)
  n: 0.9
  W: 0.005 # the Warburg element, W/sqrt(s)
transfer: R0 + parallel(R1, 1/(Q*s^n)) + W/sqrt(s)
# In time, y is the voltage drop under a pulse of 2 A.
time: [0, 3]
input: 2*(0.2 < t < 1.2)
