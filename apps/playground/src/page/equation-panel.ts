import { ParseError, render } from 'katex';
import type { Equations } from '../protocol.js';
import { byId, create } from './dom.js';

/** KaTeX builds elements, and with `trust` off it makes no link, image or attribute of its input. */
function typeset(tag: 'div' | 'span', tex: string): HTMLElement {
  const element = create(tag);
  render(tex, element, { strict: 'ignore', trust: false });
  return element;
}

function partsOf({ lines, leftOut, legend }: Equations): HTMLElement[] {
  const meanings = legend.map(([sign, meaning]) => create('span', {}, typeset('span', sign), `: ${meaning}`));
  return [
    ...lines.map((line) => typeset('div', `\\displaystyle ${line}`)),
    ...(leftOut ? [create('p', { className: 'hint' }, `… and ${leftOut.toLocaleString('en')} more`)] : []),
    ...(meanings.length ? [create('p', { className: 'hint legend' }, ...meanings)] : []),
  ];
}

/** The equations above the plot. */
export class EquationPanel {
  private readonly element = byId('equations');
  private shown?: string;

  /** Equations that have not changed stay as they are, and so keep their scrolling. */
  show(equations?: Equations): void {
    if (JSON.stringify(equations) === this.shown) return;
    this.shown = JSON.stringify(equations);
    try {
      this.element.replaceChildren(...(equations ? partsOf(equations) : []));
    } catch (error) {
      // A name may have a mark that KaTeX cannot set.
      if (!(error instanceof ParseError)) throw error;
      this.element.replaceChildren();
    }
  }
}
