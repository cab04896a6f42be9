// The address bar, and the link that is shared.
import { byId, showText } from './dom.js';
import { encodeLink, type Shared } from './share-link.js';

/** Browsers limit how often the address may change. */
const ADDRESS_MILLISECONDS = 600;

let timer: number | undefined;

/** Shows a message above the page, or removes it. */
export function notify(message?: string): void {
  showText(byId('notice'), message);
  byId('link').hidden = true;
}

/** Drops an update of the address that is under way. */
export function holdAddress(): void {
  clearTimeout(timer);
  timer = undefined;
}

/** Keeps the problem in the address, so that a reload loses nothing of it. */
export function updateAddress(shared: () => Shared): void {
  notify();
  holdAddress();
  const own = window.setTimeout(async () => {
    const fragment = await encodeLink(shared()).catch(() => '#');
    if (own === timer) history.replaceState(null, '', fragment);
  }, ADDRESS_MILLISECONDS);
  timer = own;
}

/** `tables` are the dropped tables that the page uses. A link never holds them. */
export async function shareLink(shared: Shared, tables: readonly string[]): Promise<void> {
  const link = byId<HTMLInputElement>('link');
  try {
    link.value = new URL(await encodeLink(shared), location.href).href;
  } catch (error) {
    return notify((error as Error).message);
  }
  const holds = tables.length
    ? `It holds the problem, but no table: send ${tables.join(' and ')} with it.`
    : 'It holds the whole problem.';
  try {
    await navigator.clipboard.writeText(link.value);
    notify(`The link is copied. ${holds}`);
  } catch {
    notify(`Copy this link. ${holds}`);
  }
  link.hidden = false;
  link.focus();
  link.select();
}
