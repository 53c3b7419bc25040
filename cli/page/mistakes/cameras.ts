import { cameraView } from '../../../harness.js';
import * as W from '../../../index.js';
import { type Inspection, rounded } from './inspection.js';
import { cornersOf, rangeOf } from './shapes.js';

/** How many entities of each kind are looked at. */
const SAMPLE = 64;

/** World units. A 2D view that is less high than this was not sized in pixels. */
const LOW_VIEW = 32;

/** What moves a camera. */
const MOVERS = [W.Orbit, W.FirstPerson, W.FollowPath, W.Velocity];

type View = ReturnType<typeof cameraView>;

/** A drawable's bounds in view space: its ranges to the right of the camera, above it, and ahead of it. */
interface Drawable {
  readonly entity: W.Entity;
  readonly kind: W.ComponentType;
  readonly horizontal: readonly number[];
  readonly vertical: readonly number[];
  readonly depth: readonly number[];
  /** The height of the view at its depth, and how many times it fills that. */
  readonly shown: number;
  readonly fill: number;
}

/**
 * Checks the opening view of a scene with one camera, and returns whether the check is done. Later views may be anything,
 * since cameras zoom and fly through things.
 */
export function checkCamera(inspection: Inspection, tweened: ReadonlySet<W.Entity>): boolean {
  const { world } = inspection;
  const { active, target } = world.store(W.Camera);
  const cameras = inspection.find(16, [W.Camera]).filter((camera) => active[camera] && !target[camera]);
  const [camera] = cameras;
  if (cameras.length !== 1) return cameras.length > 1;
  if (tweened.has(camera) || MOVERS.some((mover) => inspection.has(camera, mover))) return true;
  const view = cameraView(world, camera);
  const kinds = [W.Sprite, W.Text, W.Mesh].map((kind) => ({ kind, entities: inspection.find(SAMPLE, [kind]) }));
  const drawables = kinds.flatMap(({ kind, entities }) =>
    entities.flatMap((entity) => measure(view, entity, kind, cornersOf(world, entity, view.layers))),
  );
  if (drawables.length === 0 || !view.valid) return false;
  const complete = kinds.every(({ entities }) => entities.length < SAMPLE);
  const message = tooClose(inspection, view, drawables, complete) ?? tooLow(inspection, view, drawables);
  if (message) inspection.warn('camera', message);
  return true;
}

function measure(view: View, entity: W.Entity, kind: W.ComponentType, corners: readonly W.Vec3[]): Drawable[] {
  if (corners.length === 0) return [];
  const points = corners.map(
    (corner) =>
      [view.right, view.up, view.forward].map((axis) =>
        axis.reduce((sum, part, i) => sum + part * (corner[i] - view.eye[i]), 0),
      ) as W.Vec3,
  );
  const [horizontal, vertical, depth] = [0, 1, 2].map((axis) => rangeOf(points, axis));
  const shown = 2 * (view.half + Math.max(0, depth[0]) * view.slope);
  return [{ entity, kind, horizontal, vertical, depth, shown, fill: (vertical[1] - vertical[0]) / shown }];
}

/** `complete` says that `drawables` is the whole scene, and not a sample. */
function tooClose(
  { world, notes }: Inspection,
  view: View,
  drawables: readonly Drawable[],
  complete: boolean,
): string | undefined {
  if (view.forward[2] > -0.9999) return undefined;
  const [x, y, z] = view.eye.map(rounded);
  const camera = `The camera (entity ${view.camera}) is at z = ${z}`;
  const back = (drawable: Drawable): string =>
    `Move it back: Transform({ position: [${x}, ${y}, ${rounded(z - drawable.depth[0] + 10)}] }).`;
  const clipped = ({ depth }: Drawable): boolean => depth[1] < view.near;
  const level = drawables.find((drawable) => clipped(drawable) && Math.abs(drawable.depth[0]) < 1e-4);
  if (level && (view.slope === 0 || drawables.every(clipped)))
    return `${camera}, level with what it should show, and sees only what is further down -Z. ${back(level)}`;
  // Particles and a sky are drawn too, but have no bounds here.
  if (!complete || notes.mentioned.includes('Emitter') || notes.mentioned.includes('Sky')) return undefined;
  if (drawables.every(clipped)) return `${camera} and looks down -Z, so everything is behind it. ${back(drawables[0])}`;
  const surrounds = ({ entity, kind, horizontal, vertical, depth }: Drawable): boolean => {
    const material = kind === W.Mesh && world.has(entity, W.Material) ? world.get(entity, W.Material) : undefined;
    const seenInside = material && (material.side !== 'front' || material.wireframe || material.shader);
    const centred = [horizontal, vertical, depth].every(
      ([min, max]) => Math.abs(min + max) < 1e-4 && max > 0 && max <= 2,
    );
    return centred && !seenInside && world.get(entity, W.Mesh).geometry?.mode === 'triangles';
  };
  if (drawables.every(surrounds)) return `${camera}, inside the mesh that it should show. ${back(drawables[0])}`;
  return undefined;
}

function tooLow({ world, notes }: Inspection, view: View, drawables: readonly Drawable[]): string | undefined {
  // It may open on a close-up, and zoom out.
  if (notes.written.includes('Camera')) return undefined;
  const flat = drawables.filter(
    ({ depth, shown }) => depth[0] >= view.near && depth[1] - depth[0] < 1e-3 && shown < LOW_VIEW,
  );
  const { texture, size } = world.store(W.Sprite);
  const inTexels = ({ entity, kind, vertical }: Drawable): boolean =>
    kind === W.Sprite &&
    size[entity * 2 + 1] === texture[entity]?.height &&
    vertical[1] - vertical[0] >= size[entity * 2 + 1] - 1e-3;
  const large = flat.filter(({ kind, fill }) => kind === W.Sprite && fill >= 3).sort((a, b) => a.fill - b.fill);
  // A backdrop lies behind something that was sized for this view.
  const isBackdrop = ({ depth, entity }: Drawable): boolean =>
    drawables.some(
      (other) =>
        other.fill < 1 &&
        !inTexels(other) &&
        (other.depth[0] < depth[0] ||
          (other.depth[0] === depth[0] && world.spawnOrder(other.entity) > world.spawnOrder(entity))),
    );
  // Sprites that were given sizes are taken at their word, unless they are laid out side by side and none fits.
  const apart = large.some(
    ({ horizontal }) => horizontal[0] > large[0].horizontal[1] || horizontal[1] < large[0].horizontal[0],
  );
  const sprite =
    large.find((drawable) => inTexels(drawable) && !isBackdrop(drawable)) ??
    (apart && large.length === drawables.length ? large[0] : undefined);
  const shows = ({ shown }: Drawable): string => `the camera shows only ${rounded(shown)}`;
  if (sprite) {
    const high = rounded(sprite.fill * sprite.shown);
    const lens = `Camera({ projection: 'orthographic', height: ${Math.max(360, Math.ceil(high))} })`;
    return `The Sprite of entity ${sprite.entity} is ${high} units high, and ${shows(sprite)}. A sprite takes one unit a texel: give it a smaller size, or show more with ${lens}.`;
  }
  const text = flat.find(
    ({ kind, entity, fill }) => kind === W.Text && fill > 1 && world.store(W.Text).size[entity] >= 12,
  );
  return (
    text &&
    `The Text of entity ${text.entity} is ${rounded(text.fill * text.shown)} units high, and ${shows(text)}. Add OnScreen() to size it in pixels, or give it a smaller size.`
  );
}
