import { readdirSync, readFileSync } from 'node:fs';
import { builtIns } from '@fracsolve/expressions/internal';
import { createDefaultSolver, readProblem, sobolevModel } from 'fracsolve';
import { renderToString } from 'katex';
import { expect, it } from 'vitest';
import { typesetProblem } from '../src/typeset/problem.js';
import { symbolOf } from '../src/typeset/symbols.js';

const solver = createDefaultSolver();
const tables = () => ({ times: [-1e3, 1e3], values: [0, 1] });
const read = (text: string) => readProblem(text, { solver, tables });

/** KaTeX must take every line and every sign. */
function typeset(text: string) {
  const equations = typesetProblem(solver, read(text))!;
  for (const tex of [...equations.lines, ...equations.legend.map(([sign]) => sign)])
    renderToString(tex, { strict: 'ignore' });
  return equations;
}

/** The lines without the TeX that only sets the type, and with no spaces. */
const plainLines = (text: string) =>
  typeset(text).lines.map((tex) =>
    tex
      .replace(/\\(left|right|mathopen\{\}|,)|\{\}|\s/g, '')
      .replace(/\\(?:text|textit|mathrm|operatorname)\{([^{}]*)\}/g, '$1')
      .replaceAll('\\cdot', '·')
      .replaceAll('\\partial', '∂')
      .replaceAll('\\', ''),
  );

const ode = (equation: string, keys = '') =>
  `model: ode\nequations: ["${equation}"]\ninitial: 1\ntime: [0, 1]\n${keys}`;
const FIELD = 'domain: { x: [0, 1] }\ninitial: x^2*(1 - x)^2\ntime: [0, 0.1]\nsolver: { rtol: 1e-4 }';
const pde = (equation: string, keys = '') => `model: pde\nequations: ["${equation}"]\n${FIELD}\n${keys}`;

it.each([
  ['alpha', '\\alpha'],
  ['Ω', 'Ω'],
  ['k₁', 'k_{\\text{1}}'],
  ['tau_max', '\\tau_{\\text{max}}'],
  ['alphaX', '\\alpha_{X}'],
  ['betas', '\\textit{betas}'],
  ['_a_', '\\textit{\\_a\\_}'],
])('prints the name %s', (name, tex) => expect(symbolOf(name)).toBe(tex));

it.each([
  ['dy/dt = -y(t - 1)', '', "y'=-y(t-1)"],
  ["y' = y*(t - 1)", '', "y'=y·(t-1)"],
  ["y' = dy/dt", 'parameters: { dy: 1, dt: 2 }', "y'=frac{dy}{dt}"],
  ["y' = y'(t - 1)/2 + D[0.5] y(t - 1)", '', "y'=frac{y'(t-1)}{2}+^{C}D_{t}^{0.5}(y(t-1))"],
  ['D[0.6 + t/4] y = I[0.5](1 - y)*y', '', '^{C}D_{t}^{0.6+frac{t}{4}}y=(I_{t}^{0.5}(1-y))y'],
  ['D[m] y = 0', 'derivatives: { m: { type: tempered, order: 0.5, rate: 2 } }', '^{T}D_{t;rate=2}^{0.5}y=0'],
  [
    'D[m] y*2 = 0',
    'derivatives: { m: [{ order: 0.3, weight: 2 }, { order: 0.8 }] }',
    '(2·^{C}D_{t}^{0.3}y+^{C}D_{t}^{0.8}y)·2=0',
  ],
  [
    'D[m] y = alpha',
    'parameters: { alpha: 1 }\nderivatives: { m: { weight: 1 + alpha, over: [0, alpha] } }',
    'int_{0}^{alpha}(1+nu)·^{C}D_{t}^{nu}ydnu=alpha',
  ],
  ["y' = i*conj(y)", 'complex: true', "y'=ioverline{y}"],
  ["y' = (0 < t <= 1) + (0 < t)*(t < 1)", '', "y'=[0<tle1]+[0<t][t<1]"],
  ["y' = if(t > 1, y, 2)", '', "y'=(begin{cases}y&ift>12&otherwiseend{cases})"],
  ["y' = γ*gamma(t + 1)", 'parameters: { γ: 1 }', "y'=gammaGamma(t+1)"],
  ["y' = Gamma*(1 + y) - gamma(1 + y)", 'parameters: { Gamma: 1 }', "y'=Gamma·(1+y)-Gamma(1+y)"],
  ["y' = Delta*y", 'parameters: { Delta: 1 }', "y'=Delta·y"],
  ["y' = e^t - exp(t)", 'parameters: { e: 3 }', "y'=e^{t}-exp(t)"],
  ["y' = k1 - k_1", 'parameters: { k1: 1, k_1: 2 }', "y'=texttt{k1}-texttt{k_1}"],
])('shows %s', (equation, keys, line) => expect(plainLines(ode(equation, keys))).toEqual([line]));

it("tells the constants e and i from the user's own names, and names an input", () => {
  expect(typeset(ode("y' = e*i", 'complex: true')).lines).toEqual(["y' = \\mathrm{e} \\, \\mathrm{i}"]);
  const { lines, legend } = typeset(ode("y' = e*i", 'parameters: { e: 1 }\ninputs: { i: { file: i.csv } }'));
  expect([lines, legend]).toEqual([["y' = e \\, i"], [['i', 'measured input']]]);
});

it('tells a derivative in space from a parameter with a subscript', () => {
  expect(plainLines(pde('u_t = k_x*u_xx + u_xxt - dx(u^2)', 'parameters: { k_x: 1 }'))).toEqual([
    'frac{∂u}{∂t}=k_{x}frac{∂^{2}u}{∂x^{2}}+frac{∂^{3}u}{∂x^{2}∂t}-frac{∂}{∂x}(u^{2})',
  ]);
});

it('keeps the two vectors of a dot product together', () => {
  const [line] = plainLines(pde('u_t = u_xx + div(grad(u)*dot(grad(u), grad(u)))'));
  expect(line).toContain('(nablau)((nablau)·nablau)');
});

it('writes out the connections and the blocks of a transfer function', () => {
  const text = 'model: transfer-function\nblocks:\n  G: parallel(2, 1/s, s)\ntransfer: feedback(G, 1 + s)';
  expect(plainLines(text)).toEqual(['H(s)=frac{G}{1+G(1+s)}', 'G=(frac{1}{2}+s+frac{1}{s})^{-1}']);
});

it.each([
  [
    'time-fractional-diffusion',
    'derivative: 0.6\ndiffusion: 1 + x\nvelocity: -2\nsource: 1 - u',
    'D[0.6] u = dx((1 + x)*u_x) - -2*u_x + 1 - u',
  ],
  ['rayleigh-stokes', 'order: 0.4\nviscosity: 0.5\nmemory: 1 + x', 'u_t = 0.5*u_xx + D[rl](dx((1 + x)*u_x))'],
  ['sobolev', 'order: 0.6\nlambda: 0.1\nsigma: 2\nsource: x', 'D[0.6] u - 0.1*u_xxt - 2*u_xx = x'],
  ['riesz-diffusion', 'order: 1.5\ndiffusion: alpha + x', 'u_t = (1.5 + x)*riesz(u, 1.5)'],
  [
    'riemann-liouville-diffusion',
    'order: [{ order: 1.5, weight: 2 }, { order: 1.8 }]\nderivative: 0.7',
    'D[0.7] u = 2*leftDerivative(u, 1.5) + leftDerivative(u, 1.8)',
  ],
  [
    'two-sided-diffusion',
    'order: 0.7\ndiffusion: { left: 1 + x, right: 0.2 }',
    'u_t = dx((1 + x)*leftDerivative(u, 0.7) - 0.2*rightDerivative(u, 0.7))',
  ],
])('shows for %s an equation that has the same solution', (model, keys, equation) => {
  const texts = [
    `model: ${model}\n${FIELD}\n${keys}`,
    pde(equation, 'derivatives: { rl: { type: riemann-liouville, order: 0.4 } }'),
  ];
  expect(typeset(texts[0]).lines).toEqual(typeset(texts[1]).lines);
  const [named, written] = texts
    .map(read)
    .map(({ problem, options }) => solver.solve(problem, options).value({ t: 0.1, x: 0.3 }));
  expect(named / written).toBeCloseTo(1, 2);
});

it('shows both equations of keller-segel', () => {
  const keys =
    'derivative: 1\norders: { flux: 0.7, gradient: 0.4, diffusion: 1.6, attractant: 1.9 }\ndiffusion: 2\nchemotaxis: 3\nattractantDiffusion: 4';
  expect(plainLines(`model: keller-segel\n${FIELD}\n${keys}`)).toEqual([
    'frac{∂u}{∂t}=-3D_{x+}^{0.7}(uD_{x+}^{0.4}C)+2D_{x+}^{1.6}u',
    '4D_{x+}^{1.9}C=-u',
  ]);
});

it('gives each axis its own order, and lets a parameter hide the order in a coefficient', () => {
  const keys =
    'parameters: { alpha: 2 }\norder: { x: { weight: alpha, over: [1, 2] }, y: 1.5 }\ndiffusion: { x: alpha, y: 1 }';
  expect(
    plainLines(`model: riemann-liouville-diffusion\n${FIELD.replace('1] }', '1], y: [0, 1] }')}\n${keys}`),
  ).toEqual(['frac{∂u}{∂t}=int_{1}^{2}nualphaD_{x+}^{nu}udnu+D_{y+}^{1.5}u']);
});

it('sets every built-in function', () => {
  for (const [name, { parameters }] of builtIns()) {
    const [line] = typeset(ode(`y' = ${name}(${parameters.map(() => 'y').join(', ')})`)).lines;
    expect(line, name).not.toContain('undefined');
  }
});

it('sets every example', () => {
  const folder = new URL('../../../examples/', import.meta.url);
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) =>
    /^(?!l1-plugin|node_modules).*\.yaml$/.test(file),
  );
  expect(files.length).toBeGreaterThan(50);
  for (const file of files)
    expect(typeset(readFileSync(new URL(file, folder), 'utf8')).lines[0], file).toMatch(/ = |too long/);
});

it('shows a few lines of a large system, and no line that is too long', () => {
  const names = Array.from({ length: 500 }, (_, k) => `y${k}`);
  const equations = names.map((name, k) => `${name}' = ${k === 1 ? names.join(' + ') : 0}`);
  const initial = Object.fromEntries(names.map((name) => [name, 0]));
  const { lines, leftOut } = typeset(JSON.stringify({ model: 'ode', equations, initial, time: [0, 1] }));
  expect([lines.length, leftOut]).toEqual([12, 488]);
  expect(lines.slice(0, 2)).toEqual(["y_{\\text{0}}' = 0", expect.stringContaining('too long')]);
});

it('gives up on loops within loops, whose text doubles at each level', () => {
  const text = `model: transfer-function\ntransfer: ${'feedback('.repeat(45)}s${')'.repeat(45)}`;
  expect(typeset(text).lines).toEqual([expect.stringContaining('too long')]);
});

it.each(['mine', 'pde'])("shows nothing for a plugin's model named %s", (name) => {
  const own = createDefaultSolver().use({ ...sobolevModel, name });
  expect(typesetProblem(own, readProblem(`model: ${name}\norder: 0.5\n${FIELD}`, { solver: own }))).toBeUndefined();
});
