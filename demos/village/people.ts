import {
  createSpriteSheet,
  type Entity,
  Flipbook,
  loadTexture,
  Sprite,
  type SpriteSheet,
  type Vec2,
  type Vec3,
  type World,
  worldPosition,
} from 'windhover';

/** A row of the sheet for each look: four frames of each walk, and four of standing. */
const LOOKS = 6;

export async function loadPeople(): Promise<SpriteSheet> {
  const rows = Array.from({ length: LOOKS }, (_, look) => {
    const first = 16 * look;
    const breath = [12, 12, 12, 13, 13, 14, 14, 13];
    return [
      [`down ${look}`, { from: first, to: first + 3, fps: 8 }],
      [`up ${look}`, { from: first + 4, to: first + 7, fps: 8 }],
      [`side ${look}`, { from: first + 8, to: first + 11, fps: 8 }],
      [`idle ${look}`, { frames: [...breath, ...breath, 12, 15].map((frame) => first + frame), fps: 6 }],
    ];
  });
  const texture = await loadTexture('assets/people.png', { filter: 'nearest' });
  return createSpriteSheet(texture, { width: 16, height: 24, animations: Object.fromEntries(rows.flat()) });
}

/** Someone who walks: the player or a villager. Their position is at their feet, which is what sorts them. */
export class Person {
  readonly entity: Entity;
  /** The points still to pass. */
  route: Vec3[] = [];
  private readonly world: World;
  private readonly sheet: SpriteSheet;
  private readonly look: number;

  constructor(world: World, entity: Entity, sheet: SpriteSheet, look: number) {
    this.world = world;
    this.entity = entity;
    this.sheet = sheet;
    this.look = look;
    world.add(entity, Sprite({ anchor: [0.5, 22 / 24] }), Flipbook(sheet.animation(`idle ${look}`)));
  }

  get position(): Vec3 {
    return worldPosition(this.world, this.entity);
  }

  /** The direction of the route's next point, or none at its end. */
  heading(): Vec2 {
    const [x, y] = this.position;
    for (; this.route.length > 0; this.route.shift()) {
      const [across, up] = [this.route[0][0] - x, this.route[0][1] - y];
      const distance = Math.sqrt(across * across + up * up);
      if (distance > 1.5) return [across / distance, up / distance];
    }
    return [0, 0];
  }

  animate([x, y]: Vec2): void {
    const walk = Math.abs(x) > 0.5 * Math.abs(y) ? 'side' : y > 0 ? 'up' : 'down';
    const name = x === 0 && y === 0 ? 'idle' : walk;
    this.world.set(this.entity, Flipbook, this.sheet.animation(`${name} ${this.look}`));
    this.world.set(this.entity, Sprite, { flipX: name === 'side' && x < 0 });
  }
}
