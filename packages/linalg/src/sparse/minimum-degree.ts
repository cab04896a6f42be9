// An order of elimination in which the LU of a sparse matrix stays sparse: always take an unknown with the fewest neighbours.
// Eliminating one joins all its neighbours in a clique. Cliques are kept as lists of members, and degrees are bounded from
// their sizes (Amestoy, Davis and Duff, 1996). A chain or a tree gets no new entries at all.
import { spend } from '@fracsolve/core/internal';
import type { Graph } from './graph.js';

export interface Elimination {
  /** The unknowns, in the order of their elimination. */
  readonly order: Int32Array;
  /** For each unknown, the later ones that share an entry of L or U with it. */
  readonly later: readonly ArrayLike<number>[];
  /** The entries of both factors, and the multiplications that it takes to find them. */
  readonly entries: number;
  readonly work: number;
}

/** An unknown with over this many times √size neighbours is a hub. It goes last, since to keep its lists would take size² steps. */
const HUB = 4;
/** What the visit to one member of a clique costs, in multiplications. */
const VISIT_WORK = 30;

export function hubDegree(size: number): number {
  return HUB * Math.sqrt(size);
}

/** Keeps the items that pass, in place. */
function prune(list: number[], keeps: (item: number) => boolean): void {
  let count = 0;
  for (let k = 0; k < list.length; k++) if (keeps(list[k])) list[count++] = list[k];
  while (list.length > count) list.pop();
}

/** Nothing, where the factors would be past one of the bounds. */
export function minimumDegree(graph: Graph, most: Pick<Elimination, 'entries' | 'work'>): Elimination | undefined {
  const size = graph.length;
  const isHub = (node: number): boolean => graph[node].length > hubDegree(size);
  const hubs = [...graph.keys()].filter(isHub);
  const neighbours = graph.map((list) => [...list]);
  /** The cliques that each unknown is in, and the members of each clique. A clique goes by the unknown that made it. */
  const cliques = graph.map((): number[] => []);
  const members = new Array<number[]>(size).fill([]);
  const isMerged = new Uint8Array(size);
  /** The last pivot that met each unknown and each clique, and how many members of a clique lie outside that pivot's. */
  const [metNode, metClique, outside] = [0, 0, 0].map(() => new Int32Array(size).fill(-1));
  /** The unknowns by degree. An entry is stale once its unknown has another degree, or -1 for an eliminated one. */
  const waiting: number[][] = [];
  const degrees = new Int32Array(size);
  let [lowest, pivot, entries, work] = [0, -1, hubs.length ** 2, hubs.length ** 3 / 3];

  function enqueue(node: number, degree: number): void {
    degrees[node] = degree;
    while (waiting.length <= degree) waiting.push([]);
    waiting[degree].push(node);
    lowest = Math.min(lowest, degree);
  }

  function dequeue(): number {
    for (;;) {
      const node = waiting[lowest].pop();
      if (node === undefined) lowest++;
      else if (degrees[node] === lowest) return node;
    }
  }

  const isUnmet = (node: number): boolean => metNode[node] !== pivot;
  const isLive = (clique: number): boolean => !isMerged[clique] && outside[clique] > 0;

  function join(clique: number[], nodes: readonly number[]): void {
    for (const node of nodes) {
      if (isUnmet(node)) clique.push(node);
      metNode[node] = pivot;
    }
  }

  function updateDegrees(clique: readonly number[]): void {
    for (const node of clique) {
      for (const other of cliques[node]) {
        if (metClique[other] !== pivot) outside[other] = members[other].length;
        metClique[other] = pivot;
        outside[other]--;
      }
    }
    for (const node of clique) {
      if (isHub(node)) continue;
      prune(neighbours[node], isUnmet);
      prune(cliques[node], isLive);
      let degree = neighbours[node].length + clique.length - 1;
      for (const other of cliques[node]) degree += outside[other];
      cliques[node].push(pivot);
      enqueue(node, Math.min(degree, size));
    }
  }

  const order = new Int32Array(size);
  for (let node = size - 1; node >= 0; node--) if (!isHub(node)) enqueue(node, graph[node].length);
  for (let k = 0; k < size - hubs.length && entries <= most.entries && work <= most.work; k++) {
    order[k] = pivot = dequeue();
    degrees[pivot] = -1;
    metNode[pivot] = pivot;
    const clique: number[] = (members[pivot] = []);
    join(clique, neighbours[pivot]);
    for (const other of cliques[pivot]) {
      join(clique, members[other]);
      isMerged[other] = 1;
    }
    updateDegrees(clique);
    entries += 2 * clique.length + 1;
    work += clique.length ** 2;
    spend(VISIT_WORK * clique.length);
  }
  if (entries > most.entries || work > most.work) return undefined;
  order.set(hubs, size - hubs.length);
  hubs.forEach((hub, k) => (members[hub] = hubs.slice(k + 1)));
  return { order, later: members, entries, work };
}
