import type { Style } from '../drawables/appearance.js';
import { isOrdered } from '../drawables/layout.js';
import type { DrawPlan, Run } from './plan.js';

/** The Material field for each style flag whose name differs. */
const FIELDS: Partial<Record<keyof Style, string>> = {
  lit: 'shading',
  flat: 'flatShading',
  casts: 'castShadow',
  receives: 'receiveShadow',
  fogged: 'fog',
  translucent: 'alpha',
  reach: 'shader',
  quad: 'geometry',
};

/** A view may have thousands of kinds of draw, and each is compared with this many before it. */
const LOOK_BACK = 256;

/** For each draw call of a plan but the first: why it could not join the earlier one that is most like it. */
export function splitReasons({ runs, runCount }: DrawPlan): string[] {
  const kinds = new Map<string, Run>();
  return runs.slice(0, runCount).flatMap((draw) => {
    const kind = `${draw.batch.id} ${draw.pass} ${draw.mirrored}`;
    if (draw.joined) {
      kinds.set(kind, draw);
      return [];
    }
    if (kinds.has(kind)) return isOrdered(draw.pass) ? 'another blended object lies between' : 'batching is off';
    const [fewest] = [...kinds.values()]
      .slice(-LOOK_BACK)
      .map((other) => differences(draw, other))
      .sort((a, b) => a.length - b.length);
    kinds.set(kind, draw);
    return fewest ? `another ${fewest.join(' and ')}` : [];
  });
}

function differences({ batch: a, ...one }: Run, { batch: b, ...other }: Run): string[] {
  const names = (list: readonly { name: string }[]): string => list.map(({ name }) => name).join();
  const sameMaps = names(a.maps) === names(b.maps) && a.maps.every(({ texture }, i) => texture === b.maps[i].texture);
  const switches = (Object.keys(a.style) as (keyof Style)[]).filter((key) => a.style[key] !== b.style[key]);
  const found = [
    a.geometry !== b.geometry && 'geometry',
    a.texture !== b.texture && 'texture outside the atlas',
    !sameMaps && 'set of maps',
    names([...a.parts, ...a.reshapings]) !== names([...b.parts, ...b.reshapings]) && 'shader',
    one.pass !== other.pass && 'alpha',
    one.mirrored !== other.mirrored && 'sign of scale',
    ...switches.map((key) => FIELDS[key] ?? key),
  ];
  return [...new Set(found.filter((name) => name !== false))];
}
