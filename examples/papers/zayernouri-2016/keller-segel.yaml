# Zayernouri and Matzavinos (2016), the problem of Table 6: chemotaxis by IMEX splitting.
# The source makes `exact` the solution. Its first factor is the Caputo derivative of sin(t^3.5), as a series.
# Its 20 terms are good to 3e-5 up to t = 2. A longer span needs more, or the source is wrong.
# The steps are those of a row of the table. Their error is about 5% of the solution, so the check warns.
model: keller-segel
parameters: { a: 0.5, m: 4/7, p: 13/3, q: 9/2, c: 2^(1/6), K: 1e-3, Kc: 1e-4 }
derivative: { type: caputo, order: a }
orders: { flux: m, gradient: m, diffusion: 1 + m, attractant: 1 + m }
diffusion: K
chemotaxis: Kc
attractantDiffusion: 1
domain: { x: [-1, 1] }
initial: 0
source: >-
  (gamma(4.5)/gamma(4.5 - a)*t^(3.5 - a) - gamma(11.5)/gamma(11.5 - a)*t^(10.5 - a)/gamma(4)
  + gamma(18.5)/gamma(18.5 - a)*t^(17.5 - a)/gamma(6) - gamma(25.5)/gamma(25.5 - a)*t^(24.5 - a)/gamma(8)
  + gamma(32.5)/gamma(32.5 - a)*t^(31.5 - a)/gamma(10) - gamma(39.5)/gamma(39.5 - a)*t^(38.5 - a)/gamma(12)
  + gamma(46.5)/gamma(46.5 - a)*t^(45.5 - a)/gamma(14) - gamma(53.5)/gamma(53.5 - a)*t^(52.5 - a)/gamma(16)
  + gamma(60.5)/gamma(60.5 - a)*t^(59.5 - a)/gamma(18) - gamma(67.5)/gamma(67.5 - a)*t^(66.5 - a)/gamma(20)
  + gamma(74.5)/gamma(74.5 - a)*t^(73.5 - a)/gamma(22) - gamma(81.5)/gamma(81.5 - a)*t^(80.5 - a)/gamma(24)
  + gamma(88.5)/gamma(88.5 - a)*t^(87.5 - a)/gamma(26) - gamma(95.5)/gamma(95.5 - a)*t^(94.5 - a)/gamma(28)
  + gamma(102.5)/gamma(102.5 - a)*t^(101.5 - a)/gamma(30) - gamma(109.5)/gamma(109.5 - a)*t^(108.5 - a)/gamma(32)
  + gamma(116.5)/gamma(116.5 - a)*t^(115.5 - a)/gamma(34) - gamma(123.5)/gamma(123.5 - a)*t^(122.5 - a)/gamma(36)
  + gamma(130.5)/gamma(130.5 - a)*t^(129.5 - a)/gamma(38) - gamma(137.5)/gamma(137.5 - a)*t^(136.5 - a)/gamma(40))
  * (c*(1 + x)^p - (1 + x)^q)
  - K*sin(t^3.5)*(c*gamma(p + 1)/gamma(p - m)*(1 + x)^(p - 1 - m) - gamma(q + 1)/gamma(q - m)*(1 + x)^(q - 1 - m))
  - Kc*sin(t^3.5)^2*(c^2/(p + 1)*gamma(2*p + 2)/gamma(2*p + 2 - m)*(1 + x)^(2*p + 1 - m)
  - c*(1/(p + 1) + 1/(q + 1))*gamma(p + q + 2)/gamma(p + q + 2 - m)*(1 + x)^(p + q + 1 - m)
  + 1/(q + 1)*gamma(2*q + 2)/gamma(2*q + 2 - m)*(1 + x)^(2*q + 1 - m))
exact: sin(t^3.5)*(c*(1 + x)^p - (1 + x)^q)
time: [0, 2]
solver:
  space: { scheme: fractional-collocation, points: 16, exponent: m }
  time: { scheme: imex-adams, order: 2, steps: 128 }
