import type { Vec3 } from '../../../engine/math/vectors.js';
import { eachFace } from '../shapes/features.js';
import { gapAlong } from '../shapes/hull-separation.js';
import type { Shape } from '../shapes/shape.js';

/** The surface that several shapes make together, where a mover touches it. */
export interface Surface {
  readonly normal: Vec3;
  /** Whether that is the normal of a flat side of one of them. */
  readonly isFace: boolean;
}

/**
 * Mends ghost collisions. At a seam, the shape that was hit may report the normal of a side or corner that its neighbour buries.
 * The true surface is a plane which has the neighbours behind it too. So of the planes that part the mover from the shape within
 * `tolerance`, this takes the one with the most touching shapes behind it; then a flat side's; then the one least in the way.
 *
 * `touching` starts with the shape that was hit, and `found` is the normal that it gave.
 */
export function surfaceAt(
  mover: Shape,
  touching: readonly Shape[],
  found: Readonly<Vec3>,
  motion: Readonly<Vec3>,
  tolerance: number,
): Surface {
  const [hit] = touching;
  const flat = mover.is2d || hit.is2d;
  const isRay = mover.isSphere && mover.radius === 0;
  const best = { normal: [...found] as Vec3, isFace: false };
  let bestRank = 0;
  let leastClosing = Infinity;
  let isFace = true;
  let isFlatSide = true;

  const consider = (x: number, y: number, z: number): void => {
    if (gapAlong(hit, mover, x, y, z) <= -tolerance) return;
    // Two things with no thickness are parted on both sides at once, which says nothing of the side that the mover is on.
    const isThin = mover.extentAlong(x, y, z) < tolerance;
    const isTwoSided = (shape: Shape): boolean => isThin && gapAlong(shape, mover, -x, -y, -z) > -tolerance;
    let behind = 1;
    for (let i = 1; i < touching.length; i++)
      behind += Number(
        gapAlong(touching[i], mover, x, y, z) > -tolerance && (!isTwoSided(touching[i]) || isTwoSided(hit)),
      );
    const closing = -(x * motion[0] + y * motion[1] + z * motion[2]);
    if (closing < -1e-9 && (isRay || isTwoSided(hit))) return;
    // A thin mover would slip between two shapes where they join, unless both are on the same side of it.
    if (closing <= 1e-9 && isThin && (behind < touching.length || (isRay && (behind < 2 || !isFace)))) return;
    // So its own thin side is the last choice: it would lead its tip into the joint.
    const rank = isThin && !isFace ? 1 : 2 * behind + Number(isFlatSide);
    if (rank < bestRank || (rank === bestRank && closing >= leastClosing)) return;
    bestRank = rank;
    leastClosing = closing;
    best.normal = [x + 0, y + 0, z + 0];
    best.isFace = isFace;
  };

  for (const shape of touching) if (flat === (mover.is2d || shape.is2d)) eachFace(shape, flat, consider);
  isFace = false;
  eachFace(mover, flat, (x, y, z) => consider(-x, -y, -z));
  isFlatSide = false;
  consider(found[0], found[1], found[2]);
  return best;
}
