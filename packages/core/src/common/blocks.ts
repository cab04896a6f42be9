import type { Block, System } from '../contracts/system.js';
import { InputError } from './errors.js';
import { hasStructure } from './operators.js';

/** The highest order under which each entry of the state stands. A mass of unknown pattern counts for every entry. */
function ordersOfEntries({ size, terms }: Pick<System, 'size' | 'terms'>): Float64Array {
  const orders = new Float64Array(size);
  for (const { derivative, mass } of terms) {
    const raise = (entry: number, weight: number): void => {
      if (weight !== 0) orders[entry] = Math.max(orders[entry], derivative.order);
    };
    if (hasStructure(mass, 'sparse')) mass.values.forEach((weight, k) => raise(mass.columns[k], weight));
    else if (hasStructure(mass, 'diagonal') || hasStructure(mass, 'dense'))
      mass.values.forEach((weight, k) => raise(k % size, weight));
    else for (let entry = 0; entry < size; entry++) raise(entry, 1);
  }
  return orders;
}

/** The blocks of a system. One that states none has a block for each of its `names`, or else is the one field `u`. */
export function blocksOf(system: Pick<System, 'size' | 'terms' | 'names' | 'blocks'>): readonly Block[] {
  const { size, names, terms, blocks } = system;
  // A plugin that knows nothing of blocks may copy a system and add unknowns to it. The copied blocks then end too soon.
  if (blocks?.at(-1)?.range[1] === size) return blocks;
  const block = (name: string, start: number, end: number, order: number): Block => ({
    name,
    range: [start, end],
    order,
    algebraic: order === 0,
  });
  if (!names) return [block('u', 0, size, Math.max(0, ...terms.map(({ derivative }) => derivative.order)))];
  return Array.from(ordersOfEntries(system), (order, i) => block(names[i], i, i + 1, order));
}

/** Refuses blocks that leave a gap or overlap, as some entries would then be measured against no scale or a wrong one. */
export function checkBlocks({ blocks = [] }: System, plugin: string): void {
  blocks.forEach(({ name, range: [start, end] }, k) => {
    const expected = k ? blocks[k - 1].range[1] : 0;
    if (start === expected && Number.isInteger(end) && end > start) return;
    const remedy = `It must start at ${expected} and hold at least one entry. Mend the plugin.`;
    throw new InputError(`The block ${name} of the plugin ${plugin} has the range [${start}, ${end}]. ${remedy}`);
  });
}
