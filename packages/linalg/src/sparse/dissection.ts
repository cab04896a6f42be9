// Nested dissection (George and Liu, 1978): an order of elimination in which the LU of a sparse matrix stays sparse.
// A few unknowns cut the graph in two. They are eliminated last, and each half is cut in the same way.
import { spend } from '@fracsolve/core/internal';
import type { Graph } from './graph.js';

/** Unknowns that are eliminated together, as one dense block. */
export interface Front {
  readonly pivots: Int32Array;
  /** The unknowns, still to be eliminated, whose equations that changes. */
  readonly border: Int32Array;
  /** The earlier fronts whose borders lie in this one, as places in the list of all. */
  readonly children: readonly number[];
}

/** A part with no more unknowns than this is quicker as one block. */
const LEAF = 24;
/** A cut is made only if the smaller side has this share of the part, and this many times the unknowns of the cut. */
const SMALLER_SIDE = { share: 0.1, perCut: 2 };

class Dissection {
  readonly fronts: Front[] = [];
  /** True for an unknown that is in a cut or a front. Searches do not pass it. */
  private readonly isTaken: Uint8Array;
  private readonly isEliminated: Uint8Array;
  /** The last search that met each unknown, and its distance from the start of that search. */
  private readonly marks: Int32Array;
  private readonly levels: Int32Array;
  private mark = 0;

  constructor(private readonly graph: Graph) {
    [this.isTaken, this.isEliminated] = [0, 0].map(() => new Uint8Array(graph.length));
    [this.marks, this.levels] = [0, 0].map(() => new Int32Array(graph.length));
  }

  /** Eliminates the nodes that are not taken. Returns the last front of each connected part. */
  eliminate(nodes: Iterable<number>): number[] {
    const roots: number[] = [];
    for (const start of nodes) {
      if (this.isTaken[start]) continue;
      // From the far end of a part, the levels are many and short.
      const part = this.search(this.search(start).at(-1) as number);
      const pivots = (part.length > LEAF && this.cutOf(part)) || part;
      for (const node of pivots) this.isTaken[node] = 1;
      roots.push(this.addFront(pivots, this.eliminate(part)));
    }
    return roots;
  }

  /** The connected part round a node, in order of the distance from it. */
  private search(start: number): number[] {
    const { graph, isTaken, marks, levels } = this;
    const mark = (marks[start] = ++this.mark);
    levels[start] = 0;
    const found = [start];
    for (const node of found) {
      spend(graph[node].length);
      for (const other of graph[node]) {
        if (isTaken[other] || marks[other] === mark) continue;
        marks[other] = mark;
        levels[other] = levels[node] + 1;
        found.push(other);
      }
    }
    return found;
  }

  /** The nodes of a level that touch the next one cut the part. The best such cut is short, and has two large sides. */
  private cutOf(part: readonly number[]): number[] | undefined {
    const { graph, isTaken, levels } = this;
    let best: number[] | undefined;
    let bestRatio = SMALLER_SIDE.perCut;
    let cut: number[] = [];
    part.forEach((node, k) => {
      if (graph[node].some((other) => !isTaken[other] && levels[other] > levels[node])) cut.push(node);
      if (k + 1 === part.length || levels[part[k + 1]] === levels[node]) return;
      const smaller = Math.min(k + 1 - cut.length, part.length - k - 1);
      if (smaller >= SMALLER_SIDE.share * part.length && smaller > bestRatio * cut.length)
        [best, bestRatio] = [cut, smaller / cut.length];
      cut = [];
    });
    return best;
  }

  private addFront(pivots: readonly number[], children: readonly number[]): number {
    const { graph, fronts, isEliminated, marks } = this;
    for (const node of pivots) isEliminated[node] = 1;
    const mark = ++this.mark;
    const border: number[] = [];
    for (const touched of [...pivots.map((node) => graph[node]), ...children.map((child) => fronts[child].border)]) {
      for (const node of touched) {
        if (!isEliminated[node] && marks[node] !== mark) border.push(node);
        marks[node] = mark;
      }
    }
    return fronts.push({ pivots: new Int32Array(pivots), border: new Int32Array(border), children }) - 1;
  }
}

/** The fronts, in the order of their elimination. */
export function dissect(graph: Graph): Front[] {
  const dissection = new Dissection(graph);
  dissection.eliminate(graph.keys());
  return dissection.fronts;
}
