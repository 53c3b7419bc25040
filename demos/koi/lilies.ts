import { Layers, Sprite, setEuler, Transform, type Vec2, type Vec3, type World } from 'windhover';
import { paintLily, paintPad, paintPadShadow } from './art.js';

/** The layer of what floats, which has a camera of its own and so is not bent by the water. */
export const AFLOAT = 2;

/**
 * Clumps: each is a position from -1 to 1 across the pond, and then its pads' offsets, sizes and whether they flower.
 */
// biome-ignore format: a table
const CLUMPS: [Vec2, number[][]][] = [
  [[-0.86, -0.72], [[0, 0, 2.3], [1.75, -0.75, 1.5], [-0.55, 1.8, 1.45], [1.2, 1.15, 0.95], [2.95, -0.25, 0.7], [0.75, -0.2, 1.25, 1]]],
  [[0.88, 0.74], [[0, 0, 2], [-1.7, 0.6, 1.4], [0.5, -1.65, 1.25], [-1.05, -1.05, 0.8], [-0.75, 0.3, 1, 1]]],
  [[0.62, -0.9], [[0, 0, 1.3], [1.1, 0.45, 0.8]]],
  [[-0.42, 0.93], [[0, 0, 1.05], [-0.9, -0.25, 0.6]]],
];

/** Spawns the lily pads, and returns the function that positions, sways and lights them. */
export function plantLilies(world: World): (half: Vec2, light: Vec3, shown: boolean) => void {
  const pads = [96, 112, 128].map((hue) => paintPad(hue, world.random));
  const [lily, shade] = [paintLily(), paintPadShadow()];
  const all = CLUMPS.flatMap(([corner, members]) =>
    members.map(([x, y, size, flowers], i) => {
      const sprite = Sprite({ texture: flowers ? lily : pads[i % 3], size: [size, size] });
      const top = world.spawn(Transform({ position: [0, 0, 3] }), sprite, Layers({ mask: AFLOAT }));
      const shadow = world.spawn(
        Transform({ position: [0, 0, 2.5] }),
        Sprite({ texture: shade, size: [1.2 * size, 1.2 * size] }),
      );
      return { corner, x, y, top, shadow, turn: 360 * world.random() };
    }),
  );
  const { position, rotation } = world.store(Transform);
  const { color, opacity } = world.store(Sprite);
  return (half, light, shown) => {
    for (const { corner, x, y, top, shadow, turn } of all) {
      const sway = 0.35 * world.time.elapsed + turn;
      const at = [
        corner[0] * half[0] + x + 0.04 * Math.sin(sway),
        corner[1] * half[1] + y + 0.04 * Math.cos(0.8 * sway),
      ];
      position.set(at, top * 3);
      position.set([at[0] + 0.22, at[1] - 0.3], shadow * 3);
      setEuler(rotation, top, 0, 0, turn + 4 * Math.sin(0.5 * sway));
      color.set(light, top * 3);
      opacity[top] = Number(shown);
      opacity[shadow] = shown ? 0.42 : 0;
    }
  };
}
