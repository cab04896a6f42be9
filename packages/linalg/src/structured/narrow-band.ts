// Fields that are stored one after the other couple unknowns that lie far apart. In the order of their places along an
// interval they form a narrow band, and a search through the entries finds that order (Cuthill and McKee, 1969).
import type { LinearOperator, ScaledOperator } from '@fracsolve/core';
import { graphOf, type Graph } from '../sparse/graph.js';
import type { BandShape } from './band-shape.js';
import { forEachEntry } from './entries.js';

/** An order that was found for one sum serves for the next, until the band is this many times wider. */
const WIDENING = 1.5;

/** Under the first operator of a sum, which in a solve is a mass that stays the same. */
const known = /* @__PURE__ */ new WeakMap<LinearOperator, BandShape>();

/** The unknowns that can be reached from one, nearest first. Among equals, those with few neighbours come first. */
function searchFrom(graph: Graph, first: number): number[] {
  const seen = new Set([first]);
  const order = [first];
  for (const node of order) {
    const fresh = graph[node].filter((other) => !seen.has(other)).sort((a, b) => graph[a].length - graph[b].length);
    for (const other of fresh) {
      seen.add(other);
      order.push(other);
    }
  }
  return order;
}

function placesIn(graph: Graph): Int32Array {
  const places = new Int32Array(graph.length).fill(-1);
  for (let node = 0, next = 0; node < graph.length; node++) {
    if (places[node] >= 0) continue;
    // The unknown that a search reaches last lies at an end, from where the levels are narrowest.
    for (const each of searchFrom(graph, searchFrom(graph, node).at(-1) as number)) places[each] = next++;
  }
  return places;
}

function shapeIn(places: Int32Array, operators: readonly LinearOperator[]): BandShape {
  let [lower, upper] = [0, 0];
  for (const operator of operators) {
    forEachEntry(operator, (i, j) => {
      lower = Math.max(lower, places[i] - places[j]);
      upper = Math.max(upper, places[j] - places[i]);
    });
  }
  return { size: places.length, lower, upper, places };
}

/** The band of a sum of sparse operators, in an order that makes it narrow. */
export function narrowBand(size: number, terms: readonly ScaledOperator[]): BandShape {
  const operators = terms.map(({ operator }) => operator);
  const last = known.get(operators[0]);
  const again = last?.places && shapeIn(last.places, operators);
  if (again && again.lower + again.upper <= WIDENING * (last.lower + last.upper)) return again;
  const shape = shapeIn(placesIn(graphOf(size, operators)), operators);
  known.set(operators[0], shape);
  return shape;
}
