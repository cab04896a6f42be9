import {
  dependsOn,
  InputError,
  type Block,
  type Delays,
  type Quantity,
  type StateFunction,
  type Switch,
  type System,
} from '@fracsolve/core';
import { checkDelay, formulasOf, quantitiesOf, switchThrough, wholeName } from '@fracsolve/core/internal';
import { nodeAt } from '../common/nodes.js';
import type { Equations } from './equations.js';
import type { FieldMesh } from './field-mesh.js';
import { Moment } from './formulas.js';

/** The highest order of a time derivative under which each field stands, in any equation. */
export function ordersOf({ mesh: { set }, groups }: Equations): number[] {
  const orders = set.fields.map(() => 0);
  for (const { derivative, members } of groups) {
    set.fields.forEach(({ terms }, row) => {
      for (const { operators, rest } of members[row].map((index) => terms[index])) {
        const read = (rest ? quantitiesOf(rest) : []).flatMap((each) => (each.kind === 'field' ? each.field : []));
        for (const field of operators.length ? [row, ...read] : read)
          orders[field] = Math.max(orders[field], derivative.order);
      }
    });
  }
  return orders;
}

/** The two parts of a complex field are one block, since one of them may be 0 but for rounding. */
function blocksOfFields(equations: Equations): Block[] {
  const orders = ordersOf(equations);
  const blocks: Block[] = [];
  equations.mesh.fields.forEach(({ field: { name, auxiliary }, start, size }, k) => {
    const [last, order] = [blocks.at(-1), orders[k]];
    const joins = last?.name === wholeName(name) && last.order === order;
    const range = [joins ? (blocks.pop() as Block).range[0] : start, start + size] as const;
    blocks.push({ name: wholeName(name), range, order, algebraic: order === 0, auxiliary });
  });
  return blocks;
}

function delaysOf({ mesh, formulas }: Equations, quantities: readonly Quantity[]): Delays | undefined {
  const readTimes = [...new Set(quantities.flatMap((each) => (each.kind === 'field' && each.readTime) || []))];
  if (readTimes.length === 0) return undefined;
  function refuse(reason: string): never {
    throw new InputError(reason, { path: ['equations'] });
  }
  return {
    readTimes,
    longest: Math.max(...readTimes.map((readTime, k) => checkDelay(readTime, mesh.set.time, `delay ${k + 1}`, refuse))),
    history(t, unknown) {
      const { field, own, start } = mesh.fields.findLast((each) => each.start <= unknown) ?? mesh.fields[0];
      return field.history?.(nodeAt(own.mesh.grid, unknown - start, t));
    },
    connect: (past) => void (formulas.past = past),
    weigh: (share) => void (formulas.share = share),
  };
}

function switchesOf({ set, fields }: FieldMesh, quantities: readonly Quantity[]): Switch[] {
  const ofFormulas = quantities.flatMap((quantity) => {
    if (quantity.kind === 'known') return quantity.f.switches ?? [];
    const readTime = quantity.kind === 'field' && quantity.readTime;
    if (!readTime) return [];
    const ofHistory = set.fields[quantity.field].history?.switches ?? [];
    const before = (t: number): number => Math.min(set.time[0], readTime(t));
    return [...(readTime.switches ?? []), ...ofHistory.map((change) => switchThrough(change, before))];
  });
  return [...new Set([...fields.flatMap(({ own }) => own.system.switches ?? []), ...ofFormulas])];
}

/** The system of a field set. That of a lone field with no formula is the assembler's own, with all its structure. */
export function systemOf(equations: Equations): System {
  const { mesh, formulas, initial, isAffine, rhs } = equations;
  const { set, fields, size } = mesh;
  const blocks = blocksOfFields(equations);
  const all = set.fields.flatMap(formulasOf);
  if (fields.length === 1 && all.length === 0) return { ...fields[0].own.system, initial, blocks };

  const quantities = all.flatMap(quantitiesOf);
  const linear = isAffine ? equations.jacobian(set.time[0], initial[0]) : equations.ownLinear();
  const [zero, product] = [new Float64Array(size), new Float64Array(size)];
  const source: StateFunction = (t, state, out) => {
    rhs(t, isAffine ? zero : state, out);
    if (isAffine) return;
    linear.apply(state, product);
    for (let i = 0; i < size; i++) out[i] -= product[i];
  };
  function explain(t: number, state: Float64Array): string | undefined {
    const moment = new Moment(t, state);
    const causes = fields.flatMap((each) => [
      each.own.system.explain?.(t, each.partOf(state))?.replace(', where u =', `, where ${each.field.name} =`),
      each.field.rest && formulas.explain(each.field.rest, moment),
    ]);
    return causes.find(Boolean);
  }
  const varies = quantities.some((each) => each.kind === 'known' && dependsOn(each.f, 't'));
  return {
    size,
    time: set.time,
    initial,
    blocks,
    terms: equations.groups.map((group) => equations.timeTerm(group)),
    rhs,
    linear,
    source,
    affine: isAffine,
    jacobian: (t, state) => [isAffine ? linear : equations.jacobian(t, state)],
    switches: switchesOf(mesh, quantities),
    delays: delaysOf(equations, quantities),
    roughStart: fields.some(({ own }) => own.system.roughStart),
    steadySupply: !varies && fields.every(({ own }) => own.system.steadySupply),
    explain,
    pathOf: () => ['equations'],
  };
}
