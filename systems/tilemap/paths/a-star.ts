import { WindhoverError } from '../../../engine/base/errors.js';
import type { Vec2 } from '../../../engine/math/vectors.js';
import { Grid } from '../data/grid.js';

/** A grid in axial coordinates. */
export interface SearchSpace {
  readonly neighbors: 4 | 6 | 8;
  /** The cost of entering a cell; Infinity if it is blocked. It is asked once for each cell. */
  cost(u: number, v: number): number;
  /** No cell costs less. */
  readonly leastCost: number;
}

const SIDES = [1, 0, 0, 1, -1, 0, 0, -1];
const STEPS = { 4: SIDES, 6: [...SIDES, 1, -1, -1, 1], 8: [...SIDES, 1, 1, -1, 1, -1, -1, 1, -1] };

/** The most cells that one search may look at. */
const MAX_SEARCHED = 2 ** 22;

/** A binary heap of nodes, by the least estimate. Of equal ones, the last to be added comes first, as it is nearest the goal. */
class OpenList {
  private readonly nodes: number[] = [];
  private readonly estimates: number[] = [];

  push(node: number, estimate: number): void {
    const { nodes, estimates } = this;
    let at = nodes.length;
    for (let above = (at - 1) >> 1; at > 0 && estimates[above] >= estimate; at = above, above = (at - 1) >> 1) {
      nodes[at] = nodes[above];
      estimates[at] = estimates[above];
    }
    nodes[at] = node;
    estimates[at] = estimate;
  }

  pop(): number | undefined {
    const { nodes, estimates } = this;
    const [first] = nodes;
    const node = nodes.pop() as number;
    const estimate = estimates.pop() as number;
    let at = 0;
    for (let below = 1; below < nodes.length; at = below, below = 2 * at + 1) {
      if (below + 1 < nodes.length && estimates[below + 1] < estimates[below]) below++;
      if (estimates[below] > estimate) break;
      nodes[at] = nodes[below];
      estimates[at] = estimates[below];
    }
    if (nodes.length > 0) {
      nodes[at] = node;
      estimates[at] = estimate;
    }
    return first;
  }
}

/** The cheapest way between two cells by A*, without the first; null if there is none. A diagonal step never cuts a blocked corner. */
export function aStar({ neighbors, cost, leastCost }: SearchSpace, start: Vec2, [goalU, goalV]: Vec2): Vec2[] | null {
  // Nodes count from 1, and are made as the search meets them, so a short search on a large map is cheap.
  const index = new Grid();
  const [us, vs, costs, reached, parents, closed] = [[0], [0], [0], [0], [0], [false]];
  const nodeAt = (u: number, v: number): number => {
    const known = index.get(u - start[0], v - start[1]);
    if (known !== 0) return known;
    if (us.length > MAX_SEARCHED)
      throw new WindhoverError(
        'invalid-value',
        `findPath looked at ${MAX_SEARCHED} cells and found no way. Give it a nearer goal.`,
      );
    index.set(u - start[0], v - start[1], us.length);
    us.push(u);
    vs.push(v);
    costs.push(cost(u, v));
    reached.push(Infinity);
    parents.push(0);
    return closed.push(false) - 1;
  };
  const distance = (u: number, v: number): number => {
    const [across, down] = [Math.abs(goalU - u), Math.abs(goalV - v)];
    if (neighbors === 6) return (across + down + Math.abs(goalU - u + goalV - v)) / 2;
    return across + down - (neighbors === 8 ? (2 - Math.SQRT2) * Math.min(across, down) : 0);
  };

  const [first, goal] = [nodeAt(...start), nodeAt(goalU, goalV)];
  if (goal !== first && costs[goal] === Infinity) return null;
  const steps = STEPS[neighbors];
  const open = new OpenList();
  reached[first] = 0;
  for (let node: number | undefined = first; node !== goal; node = open.pop()) {
    if (node === undefined) return null;
    if (closed[node]) continue;
    closed[node] = true;
    for (let i = 0; i < steps.length; i += 2) {
      const u = us[node] + steps[i];
      const v = vs[node] + steps[i + 1];
      const diagonal = neighbors === 8 && i >= SIDES.length;
      if (diagonal && costs[nodeAt(u, vs[node])] + costs[nodeAt(us[node], v)] === Infinity) continue;
      const next = nodeAt(u, v);
      const total = reached[node] + costs[next] * (diagonal ? Math.SQRT2 : 1);
      if (closed[next] || total >= reached[next]) continue;
      reached[next] = total;
      parents[next] = node;
      open.push(next, total + leastCost * distance(u, v));
    }
  }
  const path: Vec2[] = [];
  for (let node = goal; node !== first; node = parents[node]) path.push([us[node], vs[node]]);
  return path.reverse();
}
