# A leaky integrate-and-fire neuron whose membrane has memory. The time is in ms, and the potential in mV.
model: ode
parameters:
  alpha: 0.85
  tau: 10
  drive: 30 # the input current times the resistance of the membrane
equations:
  - tau^alpha*D[alpha] v = drive*(t > 10) - (v + 70)
initial: { v: -70 }
events:
  - { name: spike, when: v > -50, set: { v: -70 } }
time: [0, 150]
output: { times: { count: 1501 } }
