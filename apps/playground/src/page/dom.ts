export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

/** A new element. Strings among the children become text, never markup. */
export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function createTable(headings: readonly string[], rows: readonly (readonly string[])[]): HTMLElement {
  return create(
    'table',
    {},
    create('thead', {}, create('tr', {}, ...headings.map((text) => create('th', { scope: 'col' }, text)))),
    create('tbody', {}, ...rows.map((row) => create('tr', {}, ...row.map((text) => create('td', {}, text))))),
  );
}

/** Lists names in a select, and keeps its choice where that is still there. */
export function offerNames(select: HTMLSelectElement, names: readonly string[], fallback: number): void {
  if (Array.from(select.options, ({ value }) => value).join() === names.join()) return;
  const { value } = select;
  select.replaceChildren(...names.map((name) => new Option(name, name)));
  select.value = names.includes(value) ? value : (names[fallback] ?? '');
}

/** Shows a text, or hides the element when there is none. */
export function showText(element: HTMLElement, text = ''): void {
  element.textContent = text;
  element.hidden = text === '';
}

export function download(file: Blob, name: string): void {
  const href = URL.createObjectURL(file);
  create('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
