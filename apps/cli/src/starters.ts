import { modelKeys, type Model } from 'fracsolve';

const ODE = `# A system of fractional differential equations: predators and prey with memory.
model: ode

# Names for numbers. Try another value with: --set parameters.alpha=0.8
parameters: { alpha: 0.95, growth: 1, death: 0.8 }

# D[order] is the Caputo derivative, of any positive order. Each unknown may have its own.
equations:
  - D[alpha] prey = growth*prey - prey*predators
  - D[alpha] predators = prey*predators - death*predators

# An order above 1 needs a list, [y(0), y'(0)].
initial: { prey: 2, predators: 0.5 }

# The memory starts at the start of the span.
time: [0, 20]

# The solver chooses its own steps to meet the tolerance.
solver: { rtol: 1e-6 }

# A result file has 201 evenly spaced times. For others, give a list or a count:
# output: { times: { count: 401 } }
`;

const TRANSFER_FUNCTION = `# A linear system as an expression in s: a fractional PI controller around a plant with dead time.
model: transfer-function

# Names for numbers. Try another value with: --set parameters.lambda=0.9
parameters: { kp: 1.2, ki: 0.7, lambda: 1.1 }

# Named parts. A dead time of L is exp(-L*s).
blocks:
  plant: exp(-0.2*s)/(1 + 2*s^1.2)
  controller: kp + ki/s^lambda

# feedback(G, H) is G/(1 + G*H), with H = 1 by default. For circuits, parallel(a, b) is 1/(1/a + 1/b).
transfer: feedback(controller*plant)

# With a span, "fracsolve solve" finds the output y, from rest. A fit to a spectrum needs none.
time: [0, 20]

# The input, in t. For a step, the rise time, the overshoot and the settling time are reported.
input: 1
`;

const PDE = `# Your own equations for fields: a solute c that diffuses in from the left, and binds to the medium as s.
model: pde

# Names for numbers. Try another value with: --set parameters.alpha=0.6
parameters: { alpha: 0.8, binding: 2, release: 1 }

# In time: c_t, c_tt or D[order] c. In space: c_x, c_xx, laplacian(c), div(k*grad(c)), riesz(c, order) and more.
equations:
  - D[alpha] c = 0.2*c_xx - binding*c*(1 - s) + release*s
  - s_t = binding*c*(1 - s) - release*s

# Add y: [0, 1] for a rectangle, or the key symmetry: spherical to make x a radius.
domain: { x: [0, 1] }

# An order above 1 needs a list, [c, c_t].
initial: { c: 0, s: 0 }

# For each field: a value, periodic, or for each side a value, { gradient } or { robin: [a, b], value }.
boundary:
  c: { left: 1 - exp(-5*t), right: { gradient: 0 } }

# Numbers that follow the fields in time, by mean, integral and at. "fracsolve fit" matches columns to them.
series:
  uptake: integral(c + s)
  far: at(c, 1)

# With no time and no derivative in time, the problem is steady.
time: [0, 5]

# The solver chooses its own grid and steps to meet the tolerance.
solver: { rtol: 1e-4 }
`;

const TIME_FRACTIONAL_DIFFUSION = `# Subdiffusion: D u = div(diffusion grad u) - velocity . grad u + source
model: time-fractional-diffusion

# Names for numbers. Try another value with: --set parameters.order=0.9
parameters: { order: 0.7 }

# The memory in time. "fracsolve list" shows the other types.
derivative: { type: caputo, order: order }
diffusion: 0.1
velocity: 0.5

# An expression in x, t and u, and on a rectangle also in y.
source: 0

# Add y: [0, 1] for a rectangle.
domain: { x: [0, 1] }
initial: sin(pi*x)^2

# A value, periodic, or for each side a value, { gradient } or { robin: [a, b], value }.
boundary: { left: 0, right: { gradient: 0 } }
time: [0, 1]
`;

const RAYLEIGH_STOKES = `# The flow of a second-grade fluid: u_t = viscosity laplacian(u) + memory D laplacian(u) + source
model: rayleigh-stokes

# The order of the Riemann-Liouville derivative D, in (0, 1].
order: 0.5
viscosity: 0.1
memory: 0.1

# Add y: [0, 1] for a rectangle.
domain: { x: [0, 1] }
initial: 0

# The left wall begins to move, and the right one stands still.
boundary: { left: sin(pi*t)^2, right: 0 }
time: [0, 1]
`;

const SOBOLEV = `# A Sobolev equation: D u - lambda laplacian(u_t) - sigma laplacian(u) = source
model: sobolev

# The order of the Caputo derivative D: a number in (0, 1], a list of { order, weight }, or a distribution.
order: { weight: 6*alpha*(1 - alpha), over: [0, 1] }
lambda: 0.1
sigma: 0.1

# An expression in x, t and u, and on a rectangle also in y.
source: 0

# Add y: [0, 1] for a rectangle.
domain: { x: [0, 1] }
initial: sin(pi*x) + sin(3*pi*x)/2
boundary: 0
time: [0, 2]
`;

const KELLER_SEGEL = `# Cells u that follow an attractant C:
#   D u = -chemotaxis D^flux(u D^gradient C) + diffusion D^diffusion u + source
#   attractantDiffusion D^attractant C = -u
model: keller-segel

# The memory in time, and the orders in space: flux and gradient in (0, 1], the others in (1, 2].
derivative: { type: caputo, order: 0.8 }
orders: { flux: 0.9, gradient: 0.9, diffusion: 1.8, attractant: 1.8 }
diffusion: 0.1
chemotaxis: 0.2
attractantDiffusion: 1

# This model lives on an interval, and u is 0 at both ends.
domain: { x: [-1, 1] }
initial: (1 - x^2)^4
time: [0, 1]
`;

const RIESZ_DIFFUSION = `# Symmetric superdiffusion: u_t = diffusion d^alpha u / d|x|^alpha + source
model: riesz-diffusion

# The order in space: a number in (0, 2], a list of { order, weight }, or { weight, over }.
order: 1.5
diffusion: 0.1

# Add y: [-1, 1] for a rectangle. Outside the domain u is 0.
domain: { x: [-1, 1] }

# An expression, or { point: 0 } for a unit mass.
initial: (1 - x^2)^8
time: [0, 2]

# The grid. "fracsolve converge" shows whether it is fine enough.
solver:
  space: { scheme: fractional-centered, cells: 100 }
`;

const TWO_SIDED_DIFFUSION = `# Skewed superdiffusion: u_t = d/dx (left D+^alpha u - right D-^alpha u) + source
model: two-sided-diffusion

# The order of the fluxes: a number in (0, 1], a list of { order, weight }, or { weight, over }.
order: 0.6

# Expressions in x and alpha, and on a rectangle also in y.
diffusion:
  x: { left: 0.04, right: 0.01 }

# On the boundary u is 0.
domain: { x: [0, 1] }
initial: (4*x*(1 - x))^6
time: [0, 1]

# The grid. "fracsolve converge" shows whether it is fine enough.
solver:
  space: { scheme: weighted-shifted-grunwald, cells: 100 }
`;

const RIEMANN_LIOUVILLE_DIFFUSION = `# One-sided superdiffusion: u_t = integral of weight diffusion D+^alpha u over alpha + source
model: riemann-liouville-diffusion

# The order in space: a number in (1, 2], a list of { order, weight }, or a distribution.
order: { weight: 2*(alpha - 1), over: [1, 2] }
diffusion: 0.05

# Add y: [0, 1] for a rectangle. On the boundary u is 0.
domain: { x: [0, 1] }
initial: (4*x*(1 - x))^6
time: [0, 1]

# The grid. "fracsolve converge" shows whether it is fine enough.
solver:
  space: { scheme: shifted-grunwald, cells: 100 }
`;

/** A commented problem file for each built-in model. */
export const STARTERS: Readonly<Record<string, string>> = {
  ode: ODE,
  pde: PDE,
  'transfer-function': TRANSFER_FUNCTION,
  'time-fractional-diffusion': TIME_FRACTIONAL_DIFFUSION,
  'rayleigh-stokes': RAYLEIGH_STOKES,
  sobolev: SOBOLEV,
  'keller-segel': KELLER_SEGEL,
  'riesz-diffusion': RIESZ_DIFFUSION,
  'two-sided-diffusion': TWO_SIDED_DIFFUSION,
  'riemann-liouville-diffusion': RIEMANN_LIOUVILLE_DIFFUSION,
};

const comment = (text: string): string => text.trim().replace(/^/gm, '# ');

/** The starter of a plugin's model, from its schema: the keys to fill in, and the optional ones as comments. */
export function outlineOf(model: Model): string {
  const keys = Object.entries(modelKeys(model).keys ?? {}).map(
    ([key, { description = '', expected, optional, fallback }]) => {
      const entry = fallback === undefined ? `${key}:` : `${key}: ${JSON.stringify(fallback)}`;
      return `${comment(`${description} Give ${expected}.`)}\n${optional ? comment(entry) : entry}\n`;
    },
  );
  return [`${comment(`${model.summary}\n${model.equation}`)}\nmodel: ${model.name}\n`, ...keys].join('\n');
}
