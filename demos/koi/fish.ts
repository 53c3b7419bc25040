import {
  defineShader,
  type Entity,
  Material,
  Mesh,
  plane,
  setEuler,
  Transform,
  type Vec2,
  type World,
} from 'windhover';
import { paintKoi, paintKoiShadow, VARIETIES } from './art.js';

/** A wave runs down the body and grows towards the tail, and the whole curls into a turn. */
const swimming = defineShader('Swimming', {
  uniforms: { stroke: [0, 0, 0] },
  reach: 0.6,
  vertex: `
    void moveVertex(inout Vertex v) {
      float back = 0.5 - 0.5 * v.position.x;
      v.position.y += uniforms.stroke.y * (0.12 + back * back) * sin(uniforms.stroke.x - 5.0 * back);
      v.position.y += uniforms.stroke.z * (back - 0.35) * (back - 0.35);
    }`,
});

interface Fish {
  readonly body: Entity;
  readonly shadow: Entity;
  /** From 0 at the surface to 1 at the bed. */
  readonly depth: number;
  readonly pace: number;
  x: number;
  y: number;
  heading: number;
  turning: number;
  speed: number;
  beat: number;
  wander: number;
}

const TAU = 2 * Math.PI;

/** Boids: fish that flock, keep their distance, stay in the pond, and flee. */
export class School {
  readonly fish: Fish[] = [];
  private readonly world: World;
  private readonly skins;
  private readonly shade = paintKoiShadow();

  constructor(world: World) {
    this.world = world;
    this.skins = [...VARIETIES, ...VARIETIES].map((colors) => paintKoi(colors, world.random));
  }

  /** Adds or takes away fish. `half` is half of the pond's size. */
  stock(count: number, half: Vec2): void {
    const { world, fish, skins } = this;
    const { random } = world;
    for (const { body, shadow } of fish.splice(count)) for (const part of [body, shadow]) world.despawn(part);
    while (fish.length < count) {
      const [depth, size] = [(fish.length * 0.618) % 1, 0.8 + 0.3 * random()];
      const part = (z: number, material: Parameters<typeof Material>[0]): Entity =>
        world.spawn(
          Transform({ position: [0, 0, z], scale: [size * (1.1 - 0.3 * depth), size * (1.1 - 0.3 * depth), 1] }),
          Mesh({ geometry: plane({ width: 2, height: 1, columns: 20 }) }),
          Material({ shading: 'unlit', shader: swimming, depthWrite: false, ...material }),
          swimming.Uniforms(),
        );
      const murk = `rgb(${255 - 105 * depth ** 2} ${255 - 60 * depth ** 2} ${255 - 62 * depth ** 2})`;
      fish.push({
        body: part(2 - depth, { texture: skins[fish.length % skins.length], color: murk }),
        shadow: part(0, { texture: this.shade, opacity: 0.3 + 0.15 * depth }),
        ...{ depth, pace: 0.42 + 0.22 * random(), speed: 0.5, turning: 0, wander: 0, beat: TAU * random() },
        ...{ x: half[0] * 1.3 * (random() - 0.5), y: half[1] * 1.3 * (random() - 0.5), heading: TAU * random() },
      });
    }
    this.show();
  }

  swim(seconds: number, half: Vec2, threat: Vec2 | undefined): void {
    for (const one of this.fish) {
      one.wander += -0.3 * one.wander * seconds + 1.6 * (this.world.random() - 0.5) * Math.sqrt(seconds);
      const direction: Vec2 = [Math.cos(one.heading + one.wander), Math.sin(one.heading + one.wander)];
      const pull = (x: number, y: number, weight: number): void => {
        direction[0] += x * weight;
        direction[1] += y * weight;
      };
      for (const other of this.fish) {
        const [x, y] = [other.x - one.x, other.y - one.y];
        const gap = Math.hypot(x, y);
        if (gap === 0 || gap > 3.5) continue;
        pull(x / gap, y / gap, 0.06 - 3 * Math.max(0, 1 - gap / 2.1));
        pull(Math.cos(other.heading), Math.sin(other.heading), 0.2);
      }
      const [across, up] = [one.x / half[0], one.y / half[1]];
      pull(-(across ** 5), -(up ** 5), 5);
      const from: Vec2 = threat ? [one.x - threat[0], one.y - threat[1]] : [9, 9];
      const fright = Math.max(0, 1 - Math.hypot(...from) / 2.6);
      pull(from[0], from[1], 30 * fright);

      const off = Math.atan2(direction[1], direction[0]) - one.heading;
      const maxTurnRate = 0.55 + 0.7 * one.speed + 3 * fright;
      const wanted = Math.max(-maxTurnRate, Math.min(maxTurnRate, Math.atan2(Math.sin(off), Math.cos(off))));
      one.turning += (wanted - one.turning) * (2 + 8 * fright) * seconds;
      one.speed += (one.pace + 5 * fright - one.speed) * (fright > 0 ? 3 : 0.8) * seconds;
      // Angles wrap, so they are as fine after a month as at first.
      one.heading = (one.heading + one.turning * seconds) % TAU;
      one.beat = (one.beat + (1.6 + 4 * one.speed) * seconds) % TAU;
      one.x += one.speed * Math.cos(one.heading) * seconds;
      one.y += one.speed * Math.sin(one.heading) * seconds;
    }
    this.show();
  }

  private show(): void {
    const { position, rotation } = this.world.store(Transform);
    const { stroke } = this.world.store(swimming.Uniforms);
    for (const { body, shadow, x, y, depth, heading, beat, speed, turning } of this.fish) {
      position.set([x, y], body * 3);
      position.set([x + 0.3 * (1.3 - depth), y - 0.42 * (1.3 - depth)], shadow * 3);
      for (const part of [body, shadow]) {
        setEuler(rotation, part, 0, 0, (heading * 360) / TAU);
        stroke.set([beat, Math.min(0.08 + 0.06 * speed, 0.2), Math.tanh(turning) * 0.75], part * 3);
      }
    }
  }
}
