// Evaluates TeX as a person reads it on paper. It shares nothing with the printer, and throws at what has two readings.

/** Stands in for a derivative. It is not linear, so that the extent of its operand matters. */
export const derivative = (order: number, operand: number) => Math.atan(order + 2 * operand) + 3;

const TOKEN =
  /\{\}\^\{\\text\{C\}\}\\mathrm\{D\}_\{t\}|\\operatorname\{\w+\}|\\mathrm\{e\}|\\(?:left|right)(?:\\\w+|.)|\\mathopen\{\}|\\[a-z]+|\\,|[\d.]+|\S/g;
const ENDS_A_TERM = /^([-+<}]|\\right.*|)$/;

export function readTex(tex: string, values: Record<string, number>): number {
  const tokens = [...tex.match(TOKEN)!];
  const next = () => tokens[0] ?? '';
  const take = (...wanted: string[]) => wanted.includes(next()) && tokens.shift();
  function need(token: string) {
    if (!take(token)) throw new Error(`${token} is missing before ${tokens.join(' ')} in ${tex}`);
  }
  function within(open: string, close: string) {
    need(open);
    const value = sum();
    need(close);
    return value;
  }
  const group = () => within('{', '}');

  function sum(): number {
    let value = take('-') ? -term() : term();
    for (let sign; (sign = take('+', '-'));) value += sign === '+' ? term() : -term();
    return value;
  }

  /** An operator acts on all the factors that follow it. */
  function term(): number {
    if (next().startsWith('{}') && tokens.shift()) return (need('^'), derivative(group(), term()));
    let value = factor();
    while (!ENDS_A_TERM.test(next())) {
      const isMarked = take('\\cdot', '\\times', '\\,');
      const isNumber = /^[\d.]/.test(next()) || (next() === '\\frac' && /^\d/.test(tokens[2]));
      if (isNumber && (!isMarked || isMarked === '\\,'))
        throw new Error(`a number follows a factor with no sign in ${tex}`);
      value *= next().startsWith('{}') ? term() : factor();
    }
    return value;
  }

  function factor(): number {
    if (take('\\frac')) return group() / group();
    if (take('\\sqrt')) return Math.sqrt(group());
    const name = /^\\operatorname\{(\w+)\}|^\\(exp)$/.exec(next());
    if (name && tokens.shift()) return (need('\\mathopen{}'), Math[name[1] ?? name[2]](within('\\left(', '\\right)')));
    const base = symbol();
    return take('^') ? base ** group() : base;
  }

  function symbol(): number {
    if (next() === '\\left(') return within('\\left(', '\\right)');
    if (next() === '\\left\\lvert') return Math.abs(within('\\left\\lvert', '\\right\\rvert'));
    if (next() === '\\left[') {
      const [left, right] = [within('\\left[', '<'), sum()];
      return (need('\\right]'), Number(left < right));
    }
    const token = tokens.shift() ?? '';
    const value = token === '\\mathrm{e}' ? Math.E : (values[token.replace('\\', '')] ?? parseFloat(token));
    if (Number.isNaN(value)) throw new Error(`${token} is no value in ${tex}`);
    return value;
  }

  const value = sum();
  if (tokens.length) throw new Error(`${tokens.join(' ')} is left over in ${tex}`);
  return value;
}
