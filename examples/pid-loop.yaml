# A fractional PID controller around a fractional plant with dead time, under a step in the set point.
# With lambda = 1 and mu = 1 the controller is an ordinary PID.
model: transfer-function
parameters:
  kp: 2.5
  ki: 1.2
  kd: 1.5
  lambda: 1.05 # the order of the integral
  mu: 0.8 # the order of the derivative
  delay: 0.2
blocks:
  plant: exp(-delay*s)/(2*s^1.8 + 1.5*s^0.9 + 1)
  controller: kp + ki/s^lambda + kd*s^mu
transfer: feedback(controller*plant)
time: [0, 15]
