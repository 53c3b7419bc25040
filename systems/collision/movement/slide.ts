import { vec3 } from 'gl-matrix';
import { Transform } from '../../../components/transform.js';
import type { ComponentType } from '../../../engine/ecs/schema/component.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import type { Vec3 } from '../../../engine/math/vectors.js';
import { Body } from './body.js';
import { level, liftOff, Steps } from './steps.js';
import type { Impact, MoveHit, Sweep } from './sweep.js';

/** The options of a move, checked. `maxSlope` is in radians. */
export interface SlideRules {
  readonly bounce: number;
  readonly maxSlope: number;
  readonly snap: number;
  readonly stepHeight: number;
  readonly push: ComponentType | undefined;
}

const MAX_HITS = 8;

/** One move of a body at a velocity, sliding along or bouncing off what it hits. */
export class Slide {
  /** What is left of the velocity. */
  readonly velocity: Vec3;
  readonly hits: MoveHit[] = [];
  private readonly body: Body;
  private readonly sweep: Sweep;
  private readonly rules: SlideRules;
  private readonly minGroundNormalY: number;
  private readonly steps: Steps | undefined;
  /** The vertical speed that it started with. */
  private readonly rising: number;
  /** The normals of the hits that turned it. */
  private readonly planes: Vec3[] = [];
  private readonly pushed: Entity[] = [];
  /** Whether the ground is just below it, and it has yet to meet a steep slope. */
  private isBraced = false;

  constructor(body: Body, velocity: Vec3, rules: SlideRules) {
    this.body = body;
    this.sweep = body.sweep;
    this.velocity = velocity;
    this.rising = velocity[1];
    this.rules = rules;
    this.minGroundNormalY = Math.cos(rules.maxSlope) - 1e-6;
    if (rules.stepHeight > 0 && rules.bounce === 0)
      this.steps = new Steps(body.colliders, body.sweep, rules.stepHeight, this.minGroundNormalY);
  }

  /** Moves the body for a time, and returns the ground that it ends on. */
  run(seconds: number): MoveHit | undefined {
    const { sweep, velocity, rising, rules } = this;
    if (sweep.mover.isEmpty) {
      if (seconds > 0) vec3.scaleAndAdd(this.body.centre, this.body.centre, velocity, seconds);
      return undefined;
    }
    this.pushOut(seconds);
    const falling = rising < 0 && rules.bounce === 0;
    const probe = ((this.steps ? 12 : 3) * sweep.skin) / this.minGroundNormalY + rules.snap;
    const wasGrounded = (falling || sweep.drop?.isAsked === true) && this.isOverGround(probe);
    this.isBraced = wasGrounded && sweep.seamless;
    this.advance(seconds);
    if (falling) this.snapDown(probe, wasGrounded);
    const ground = this.hits.findLast(this.isGround);
    // The rise of a slope is not kept, or stopping on one would be a hop.
    if (ground && rules.bounce === 0) velocity[1] = Math.max(0, Math.min(rising, velocity[1]));
    return ground;
  }

  private readonly isGround = (hit: MoveHit): boolean => hit.normal[1] >= this.minGroundNormalY;

  /** Leaves whatever has moved into it. */
  private pushOut(seconds: number): void {
    const { sweep, hits } = this;
    const motion = scaled(this.velocity, seconds);
    while (hits.length < MAX_HITS / 2) {
      const inside = sweep.deepest(motion, this.body.world);
      if (!inside) return;
      // Swept too, so that being crushed does not put it through the floor.
      const out = scaled(inside.normal, inside.depth + sweep.skin);
      const blocked = sweep.first(out, true);
      this.travel(out, blocked);
      this.deflect(inside);
      if (blocked) return;
    }
  }

  private isOverGround(distance: number): boolean {
    const down: Vec3 = [0, -distance, 0];
    const below = this.sweep.first(down);
    return below !== undefined && this.groundAt(below, down) !== undefined;
  }

  private advance(time: number): void {
    const { sweep, velocity, steps } = this;
    const { centre } = this.body;
    // Each stride up a step takes a turn.
    let turns = (steps ? 3 * MAX_HITS : MAX_HITS) - this.hits.length;
    for (let seconds = time; seconds > 0 && turns > 0; turns--) {
      const motion = scaled(velocity, seconds);
      const hit = sweep.first(motion);
      const ground = hit && this.groundAt(hit, motion);
      vec3.scaleAndAdd(centre, centre, motion, hit?.fraction ?? 1);
      if (!hit) return;
      seconds *= 1 - hit.fraction;
      if (this.push(hit, seconds)) continue;
      const climb = ground === hit || hit.stuck ? undefined : steps?.climb(hit, scaled(velocity, seconds));
      if (climb) {
        seconds *= 1 - climb.fraction;
        if (climb.ground) this.land(climb.ground);
      } else if (ground && ground !== hit && vec3.dot(velocity, level(hit.normal)) >= 0) {
        liftOff(sweep, hit);
        this.land(ground);
      } else {
        this.backOff(hit);
        this.deflect(hit);
      }
    }
  }

  /** What stood on the ground follows it down any slope that counts as ground, and down steps. */
  private snapDown(probe: number, wasGrounded: boolean): void {
    const { sweep, rules } = this;
    const { centre, start } = this.body;
    const landed = this.hits.some(this.isGround);
    const run = Math.hypot(centre[0] - start[0], centre[2] - start[2]);
    // It may have met the ground and then run on over a crest.
    if (landed && !(sweep.seamless && run > 0)) return;
    const follows = wasGrounded || landed;
    const rise = landed ? Math.max(0, centre[1] - start[1]) : 0;
    const extra = follows ? run * Math.tan(rules.maxSlope) + rules.stepHeight + rise : 0;
    const down: Vec3 = [0, -probe - extra, 0];
    const below = sweep.first(down);
    const ground = below && this.groundAt(below, down);
    if (!below || !ground) return;
    if (ground === below) this.travel(down, below);
    else {
      centre[1] += down[1] * below.fraction;
      liftOff(sweep, below);
    }
    if (sweep.seamless) this.land(ground);
    else this.deflect(ground);
  }

  /** The ground that a hit along `motion` is, if any. */
  private groundAt(hit: Impact, motion: Vec3): MoveHit | undefined {
    const { steps } = this;
    if (!steps) return this.isGround(hit) ? hit : undefined;
    const ground = this.rising <= 0 || this.isGround(hit) ? steps.groundAt(hit, motion) : undefined;
    // An edge that it only walks into is not yet underfoot.
    if (ground === hit || (ground && motion[0] === 0 && motion[2] === 0)) steps.standOn(hit, motion);
    return ground;
  }

  /** Shoves what it has reached out of the rest of its way, if that is to be pushed, and returns whether it did. */
  private push({ entity, normal }: Impact, seconds: number): boolean {
    const { world, colliders, entity: pusher } = this.body;
    const { push, maxSlope } = this.rules;
    if (!push || !world.has(entity, push) || !world.has(entity, Transform) || this.pushed.includes(entity))
      return false;
    // Where there is ground, things are pushed along it, and not by standing on them or jumping into them.
    const away = maxSlope > 0 ? level(normal) : normal;
    const isUpright = maxSlope === 0 || Math.abs(normal[1]) < this.minGroundNormalY;
    if (!isUpright || vec3.dot(this.velocity, away) >= 0) return false;
    const shove = scaled(away, (vec3.dot(this.velocity, normal) * seconds - this.sweep.skin) / vec3.dot(away, normal));
    // Falling ever so little keeps it on a slope that goes down.
    if (maxSlope > 0) shove[1] = -Number.MIN_VALUE;
    const crate = new Body(world, colliders, entity, true, (other) => other === pusher, true);
    new Slide(crate, shove, { bounce: 0, maxSlope, snap: 0, stepHeight: 0, push: undefined }).run(1);
    crate.commit();
    colliders.prepare();
    this.pushed.push(entity);
    this.hits.push({ entity, normal });
    return true;
  }

  /** Goes along a motion as far as a hit, or all the way. */
  private travel(motion: Vec3, hit: Impact | undefined): void {
    vec3.scaleAndAdd(this.body.centre, this.body.centre, motion, hit?.fraction ?? 1);
    if (hit) this.backOff(hit);
  }

  private backOff(hit: Impact): void {
    const { sweep } = this;
    const { normal } = hit;
    // Off the ground it is lifted straight up, or it would creep downhill by a skin in every step.
    if (!hit.stuck) sweep.backOff(normal, this.isGround(hit) ? [0, sweep.skin / normal[1], 0] : undefined);
  }

  /** Comes to stand on the ground, keeping its run. */
  private land({ entity, normal }: MoveHit): void {
    this.velocity[1] = Math.max(0, this.rising);
    this.planes.length = 0;
    const last = this.hits.findLast(this.isGround);
    if (last?.entity !== entity || !vec3.equals(last.normal, normal)) this.hits.push({ entity, normal });
  }

  private deflect(hit: MoveHit): void {
    const { velocity, planes, hits } = this;
    const { bounce, maxSlope } = this.rules;
    const { seamless } = this.sweep;
    const { entity, normal } = hit;
    const cancel = (along: Vec3, fraction: number): unknown =>
      vec3.scaleAndAdd(velocity, velocity, along, -fraction * Math.min(0, vec3.dot(velocity, along)));
    // On ground only the vertical speed gives way, so that gravity does not drag it down a slope.
    if (bounce === 0 && this.isGround(hit)) velocity[1] -= Math.min(0, vec3.dot(velocity, normal)) / normal[1];
    else {
      // The rise that a slope gave it must not take it up a wall.
      if (seamless && bounce === 0 && maxSlope > 0 && hits.some(this.isGround))
        velocity[1] = Math.min(velocity[1], Math.max(0, this.rising));
      // A slope too steep for ground stops a run as a wall does, or the run would turn into a climb.
      const isSteep = bounce === 0 && normal[1] > 0 && maxSlope > 0;
      if (isSteep) cancel(level(normal), 1);
      // At its foot the ground takes the weight, which would otherwise slide it back.
      if (isSteep && this.isBraced) this.isBraced = false;
      else cancel(normal, 1 + bounce);
    }
    // Wedged between two surfaces, it can go only along their crease. Two pieces of one surface have none.
    const isWedge = (earlier: Vec3): boolean =>
      vec3.dot(velocity, earlier) < -1e-9 && !(seamless && vec3.dot(earlier, normal) > 0.999);
    const wedge = bounce === 0 ? planes.find(isWedge) : undefined;
    if (wedge) {
      const crease = vec3.normalize([0, 0, 0], vec3.cross([0, 0, 0], wedge, normal));
      vec3.scale(velocity, crease, vec3.dot(velocity, crease));
    }
    planes.push(normal);
    if (!this.pushed.includes(entity)) hits.push({ entity, normal });
  }
}

function scaled(vector: Readonly<Vec3>, by: number): Vec3 {
  return vec3.scale([0, 0, 0], vector, by) as Vec3;
}
