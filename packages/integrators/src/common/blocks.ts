import { blocksOf, type Block, type System } from '@fracsolve/core';
import { excerpt, listWords } from '@fracsolve/core/internal';

/** A list of names in a message is cut at this many characters. */
const LONGEST_LIST = 120;

/** The block that holds an entry of the state. */
export function blockAt(system: System, index: number): Block {
  const blocks = blocksOf(system);
  return blocks.length === system.size ? blocks[index] : (blocks.find(({ range }) => index < range[1]) as Block);
}

/** The blocks that hold these entries, each once, as in "x and y". */
export function namesAt(system: System, indices: readonly number[]): string {
  return excerpt(listWords([...new Set(indices.map((i) => blockAt(system, i).name))], 'and'), LONGEST_LIST);
}

/** The blocks that an equation fixes at each moment: the algebraic ones or, with a bounded kernel, perhaps all. */
export function implicitBlocks(system: System): Block[] {
  const isBounded = system.terms.some(({ derivative }) => derivative.boundedKernel);
  return blocksOf(system).filter(({ algebraic }) => algebraic || isBounded);
}
