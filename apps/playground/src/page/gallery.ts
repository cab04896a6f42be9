import { byId, create } from './dom.js';

export interface Example {
  readonly name: string;
  readonly title: string;
  readonly model: string;
  readonly text: string;
  /** Opens with its phase plane. */
  readonly phase?: boolean;
}

/** The build fills this in from gallery.json and the files that it names. */
declare const GALLERY: readonly Example[];

export const examples = GALLERY;

export const exampleFragment = ({ name }: Example): string => `#example=${name}`;

/** Lists the examples by model. On a narrow screen the list is folded away. */
export function buildGallery(onChoose: (example: Example) => void): void {
  const details = byId<HTMLDetailsElement>('gallery');
  const wide = matchMedia('(min-width: 1180px)');
  const fold = (): void => void (details.open = wide.matches);
  wide.addEventListener('change', fold);
  fold();
  function entry(example: Example): HTMLElement {
    const button = create('button', { type: 'button', value: example.name, tabIndex: -1 }, example.title);
    button.addEventListener('click', () => {
      onChoose(example);
      if (!wide.matches) details.querySelector('summary')?.focus();
      fold();
    });
    return button;
  }
  const groups = [...new Set(examples.map(({ model }) => model))].map((model) =>
    create('div', {}, create('h3', {}, model), ...examples.filter((each) => each.model === model).map(entry)),
  );
  byId('examples').replaceChildren(...groups);
  byId('examples').addEventListener('keydown', moveFocus);
}

const buttons = (): HTMLButtonElement[] => [...byId('examples').querySelectorAll('button')];

/** The whole list is one stop of the Tab key, and the arrow keys move within it. */
function setTabStop(stop: HTMLButtonElement): void {
  for (const button of buttons()) button.tabIndex = button === stop ? 0 : -1;
}

function moveFocus(event: KeyboardEvent): void {
  const all = buttons();
  const at = all.indexOf(event.target as HTMLButtonElement);
  const places = { ArrowDown: at + 1, ArrowRight: at + 1, ArrowUp: at - 1, ArrowLeft: at - 1, Home: 0, End: -1 };
  if (!Object.hasOwn(places, event.key) || event.altKey || event.metaKey) return;
  event.preventDefault();
  const next = all.at(places[event.key as keyof typeof places] % all.length) as HTMLButtonElement;
  setTabStop(next);
  next.focus();
}

export function markExample(example?: Example): void {
  const all = buttons();
  const chosen = all.find(({ value }) => value === example?.name);
  for (const button of all) button.ariaCurrent = button === chosen ? 'true' : null;
  setTabStop(chosen ?? all[0]);
}
