import type { Choice, Offer, Study } from '../protocol.js';
import { offered } from '../study.js';
import { byId } from './dom.js';

const ONLY_SOLUTION: Offer = { studies: ['solution'], from: [], to: [] };

/** The choice between the solution, the equilibria and the response, with the settings of each. */
export class StudyPanel {
  private readonly buttons = [...byId('studies').querySelectorAll('input')];
  private readonly within = byId<HTMLInputElement>('within');
  private offers = ONLY_SOLUTION;
  /** What the user chose stays while the text does not offer it, as it may not in the middle of an edit. */
  private chosen?: Choice;
  /** The source that the list shows: the user's, or else the one that the worker has found. */
  private source?: string;

  constructor(onChange: () => void) {
    const listen = (control: HTMLInputElement | HTMLSelectElement, key: keyof Choice): void =>
      control.addEventListener('change', () => {
        this.chosen = { ...this.chosen, [key]: control.value };
        if (key === 'from') this.source = control.value;
        this.show();
        onChange();
      });
    for (const button of this.buttons) listen(button, 'study');
    for (const key of ['from', 'to', 'within'] as const) listen(byId<HTMLInputElement>(key), key);
  }

  get value(): Choice | undefined {
    return this.chosen;
  }

  /** The two ends of the response of a system, while that is what is shown. */
  get wave(): Pick<Choice, 'from' | 'to'> | undefined {
    const [from, to] = ['from', 'to'].map((id) => byId<HTMLSelectElement>(id).value);
    return byId('wave-choice').hidden ? undefined : { from, to };
  }

  /** Starts anew, for another problem. */
  reset(choice?: Choice): void {
    this.chosen = choice;
    this.source = choice?.from;
    this.within.value = choice?.within ?? '';
    this.offer(ONLY_SOLUTION);
  }

  offer(offer: Offer): void {
    this.offers = offer;
    for (const key of ['from', 'to'] as const)
      byId(key).replaceChildren(...offer[key].map((name) => new Option(name, name)));
    this.within.placeholder = `as in ${offer.to[0]}=-5:5`;
    this.show();
  }

  showSource(from?: string): void {
    this.source = from;
    this.show();
  }

  private show(): void {
    const { chosen, offers } = this;
    const { studies } = offers;
    const study = offered(studies, chosen?.study);
    byId('study').hidden = studies.every((each) => each === 'solution');
    for (const button of this.buttons) {
      (button.parentElement as HTMLElement).hidden = !studies.includes(button.value as Study);
      button.checked = button.value === study;
    }
    byId<HTMLSelectElement>('from').value = offered(offers.from, this.source) ?? '';
    byId<HTMLSelectElement>('to').value = offered(offers.to, chosen?.to) ?? '';
    byId('wave-choice').hidden = study !== 'response' || offers.from.length === 0;
    byId('box-choice').hidden = study !== 'equilibria';
    byId('comparison').hidden = study !== 'solution';
  }
}
