import type { Reading } from '@fracsolve/plot/internal';
import type { Point } from '../protocol.js';
import { byId, create } from './dom.js';
import { MOST_VALUES, rounded } from './report.js';

const DIGITS = 5;
/** From the pointer to the box of values, which a finger must not cover. */
const GAP = 16;

function dot(color = ''): HTMLElement {
  const element = create('i');
  element.style.background = color;
  return element;
}

/** The values under the mouse or a finger. After a touch they stay until the next one. */
export class PlotPointer {
  private readonly stage = byId('plot');
  private readonly box = byId('reading');
  private readonly marks = byId('marks');
  /** In pixels from the upper left corner of the picture, which is drawn at the scale of the page. */
  private point?: Point;

  /** `probe` asks for the values at a point, which then come to {@link show}. */
  constructor(private readonly probe: (point: Point) => void) {
    for (const type of ['pointerdown', 'pointermove'] as const)
      this.stage.addEventListener(type, ({ clientX, clientY }) => {
        const { left, top } = this.stage.getBoundingClientRect();
        probe((this.point = [clientX - left, clientY - top]));
      });
    this.stage.addEventListener('pointerleave', ({ pointerType }) => pointerType !== 'touch' && this.hide());
    this.stage.addEventListener('pointercancel', () => this.hide());
    addEventListener('pointerdown', ({ target }) => this.stage.contains(target as Node) || this.hide());
    addEventListener('keydown', ({ key }) => key === 'Escape' && this.hide());
  }

  /** Reads a new picture at the same point. */
  refresh(): void {
    if (this.point) this.probe(this.point);
  }

  hide(): void {
    this.point = undefined;
    this.show();
  }

  show(reading?: Reading): void {
    const { box, marks, point } = this;
    box.hidden = marks.hidden = !reading || !point;
    if (!reading || !point) return;
    const rows = reading.values
      .slice(0, MOST_VALUES)
      .map(({ name, value, color }) =>
        create('div', {}, dot(color), create('span', {}, name), create('b', {}, rounded(value, DIGITS))),
      );
    box.replaceChildren(...rows);
    marks.replaceChildren(
      ...reading.marks.map(({ at: [x, y], color }) => {
        const mark = dot(color);
        mark.style.translate = `${x}px ${y}px`;
        return mark;
      }),
    );
    const [x, y] = point;
    const left = x + GAP + box.offsetWidth <= this.stage.clientWidth ? x + GAP : x - GAP - box.offsetWidth;
    const top = y - GAP - box.offsetHeight >= 0 ? y - GAP - box.offsetHeight : y + GAP;
    box.style.translate = `${Math.max(0, Math.round(left))}px ${Math.round(top)}px`;
  }
}
