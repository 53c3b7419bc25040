import { Transform } from '../../components/transform.js';
import { checkFunction, checkKeys, checkNumber } from '../../engine/base/checks.js';
import { invalid, missingPlugin } from '../../engine/base/errors.js';
import type { Channel } from '../../engine/ecs/schema/channel.js';
import type { ComponentType } from '../../engine/ecs/schema/component.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import { ROUNDING } from '../../engine/math/cycle.js';
import { twistOf } from '../../engine/math/rotation.js';
import { defineResource, type Resource, type World } from '../../engine/world/world.js';
import { angleOf, TweenedAngles } from '../transform/angles.js';
import { Jumps } from '../transform/jumps.js';
import { Binding } from './binding.js';
import { JumpDetector } from './jump-detector.js';
import { Animation, type Context, type Seek } from './timeline.js';
import type { Lane } from './tweened-field.js';

/** An animation that has been started. */
export interface Playback {
  /** False once it has finished, been stopped, or lost all of its fields. */
  readonly playing: boolean;
  /** The speed multiplier; 0 pauses it. It can be assigned. */
  speed: number;
  /** Stops it, and leaves its fields at their current values. That does not count as finishing. */
  stop(): void;
}

/** What to do when a playback finishes. */
export interface PlayOptions {
  readonly onComplete?: () => unknown;
}

/** A playback's claim on one field. */
interface FieldClaim {
  readonly binding: Binding;
  readonly run: ActivePlayback;
  /** Shared by all of the playback's claims on this field. */
  readonly jumpDetector: JumpDetector;
  state: 'waiting' | 'writing' | 'lost';
  /** The numbers of the field that it still has, as bits. */
  parts: number;
  preset?: Float64Array;
}

class ActivePlayback implements Playback, Context {
  readonly claims: FieldClaim[] = [];
  readonly claimsByEntity = new Map<Entity, FieldClaim[]>();
  playing = true;
  rewinding = false;
  readonly instant: number;
  seek: Seek = () => {};
  /** The elapsed time, and the time of the last seek. */
  time = 0;
  lastSeekTime = -1;
  private rate = 1;
  readonly duration: number;
  readonly onComplete: PlayOptions['onComplete'];
  private readonly player: Player;

  constructor(player: Player, duration: number, onComplete: PlayOptions['onComplete']) {
    this.player = player;
    this.duration = duration;
    this.onComplete = onComplete;
    this.instant = player.instant;
  }

  get speed(): number {
    return this.rate;
  }

  set speed(speed: number) {
    this.rate = checkNumber("A playback's speed", speed, { min: 0 });
    this.player.world.invalidate();
  }

  stop(): void {
    this.player.stop(this);
  }

  lane(entity: Entity, channel: Channel, parts: number): Lane {
    return this.player.lane(this, entity, channel, parts);
  }
}

/** Runs a world's playbacks. Each number of a field has one writer: the playback that began to animate it last. */
export class Player {
  readonly world: World;
  /** Set by the plugin. */
  enabled = false;
  /** Half a step, in seconds. */
  readonly instant: number;
  private readonly runs = new Set<ActivePlayback>();
  private readonly claims = new Map<Entity, Set<FieldClaim>>();
  private readonly observed = new Set<ComponentType>();
  /** The fields that the current seek has changed instantly. */
  private readonly pendingJumps: JumpDetector[] = [];

  constructor(world: World) {
    this.world = world;
    this.instant = world.time.delta / 2;
  }

  play(animation: Animation, onComplete: PlayOptions['onComplete']): Playback {
    const run = new ActivePlayback(this, animation.duration, onComplete);
    // This throws for a dead entity or a missing component, before anything is registered.
    run.seek = animation.start(run, true);
    for (const claim of run.claims) {
      const { entity, channel } = claim.binding;
      this.claims.set(entity, (this.claims.get(entity) ?? new Set<FieldClaim>()).add(claim));
      if (claim.preset) {
        claim.jumpDetector.skipTo(claim.preset, claim.parts);
        claim.jumpDetector.flush();
        claim.binding.write(claim.preset, claim.parts);
      }
      if (this.observed.has(channel.component)) continue;
      this.observed.add(channel.component);
      this.world.observe(channel.component, {
        remove: (removed) => this.revoke(removed, (other) => other.binding.channel.component === channel.component),
      });
    }
    this.runs.add(run);
    this.world.invalidate();
    return run;
  }

  stop(run: ActivePlayback): void {
    run.playing = false;
    this.runs.delete(run);
    for (const claim of run.claims) this.drop(claim);
  }

  /** Whether a playback is writing a field. */
  animates(entity: Entity, component: ComponentType, key: string): boolean {
    for (const claim of this.claims.get(entity) ?? [])
      if (claim.state === 'writing' && targetsField(claim, component, key)) return true;
    return false;
  }

  /** Takes fields of an entity away from playbacks. One that is left with none stops. */
  revoke(entity: Entity, matches: (claim: FieldClaim) => boolean): void {
    for (const claim of this.claims.get(entity) ?? []) {
      if (!matches(claim)) continue;
      this.drop(claim);
      if (claim.run.claims.every(({ state }) => state === 'lost')) this.stop(claim.run);
    }
  }

  step(delta: number): void {
    // A copy, so that what a callback starts begins in the next step.
    for (const run of [...this.runs]) {
      if (!run.playing || run.speed === 0) continue;
      this.world.keepAwake();
      run.time += delta * run.speed;
      const finished = run.time >= run.duration - ROUNDING;
      const from = run.lastSeekTime;
      run.lastSeekTime = finished ? run.duration : run.time;
      run.seek(from, run.lastSeekTime);
      while (this.pendingJumps.length > 0) this.pendingJumps.pop()?.flush();
      if (!finished || !run.playing) continue;
      this.stop(run);
      run.onComplete?.();
      this.world.emit('animationend', { kind: 'playback', playback: run });
    }
  }

  lane(run: ActivePlayback, entity: Entity, channel: Channel, parts: number): Lane {
    const { world } = this;
    const binding = new Binding(world, entity, channel);
    const same = (other: FieldClaim): boolean => targetsField(other, channel.component, channel.key);
    const siblings = run.claimsByEntity.get(entity) ?? [];
    const jumpDetector = siblings.find(same)?.jumpDetector ?? new JumpDetector(binding, this.world.resource(Jumps));
    const claim: FieldClaim = { binding, run, jumpDetector, state: 'waiting', parts };
    siblings.push(claim);
    run.claimsByEntity.set(entity, siblings);
    run.claims.push(claim);
    const isTransform = channel.component === Transform;
    return {
      read: () => binding.read(),
      angle() {
        const [, , z, w] = binding.read();
        return isTransform && claim.state !== 'lost' ? angleOf(world, entity) : twistOf(z, w);
      },
      claim: () => claim.state === 'waiting' && this.takeOver(claim),
      preset(value) {
        claim.preset = value;
      },
      skipTo: (value) => {
        if (claim.state !== 'writing') return;
        jumpDetector.skipTo(value, claim.parts);
        this.pendingJumps.push(jumpDetector);
      },
      write(value, atOnce, angle) {
        if (claim.state !== 'writing') return;
        if (atOnce) this.skipTo(value);
        else jumpDetector.flush();
        if (angle !== undefined && isTransform) world.resource(TweenedAngles).set(entity, angle);
        binding.write(value, claim.parts);
      },
    };
  }

  /** A conflicting playback loses the claimed parts of the field, for the rest of its sequence too. */
  private takeOver(claim: FieldClaim): void {
    const { entity, channel } = claim.binding;
    const rivals = [...(this.claims.get(entity) ?? [])].filter(
      (other) =>
        other.run !== claim.run && other.parts & claim.parts && targetsField(other, channel.component, channel.key),
    );
    const losers = rivals.filter(({ state }) => state === 'writing').map(({ run }) => run);
    for (const rival of rivals) if (losers.includes(rival.run)) rival.parts &= ~claim.parts;
    this.revoke(entity, ({ parts }) => parts === 0);
    claim.state = 'writing';
  }

  private drop(claim: FieldClaim): void {
    const { entity } = claim.binding;
    const claims = this.claims.get(entity);
    claim.state = 'lost';
    if (claims?.delete(claim) && claims.size === 0) this.claims.delete(entity);
  }
}

function targetsField({ binding: { channel } }: FieldClaim, component: ComponentType, key: string): boolean {
  return channel.component === component && channel.key === key;
}

/** A world's playbacks. */
export const Playbacks: Resource<Player> = defineResource('Playbacks', (world) => new Player(world));

/** Throws unless the scene has the animation plugin. */
export function requireAnimation(world: World, user: string): void {
  if (!world.resource(Playbacks).enabled) throw missingPlugin(user, 'animation');
}

/** Starts a tween, a sequence or a group. It takes over any fields that an earlier playback is animating. */
export function play(world: World, animation: Animation, options: PlayOptions = {}): Playback {
  requireAnimation(world, 'play');
  if (!(animation instanceof Animation)) throw invalid('What is played', 'a tween, a sequence or a group', animation);
  checkKeys('play', options, ['onComplete']);
  if (options.onComplete !== undefined) checkFunction('onComplete', options.onComplete);
  return world.resource(Playbacks).play(animation, options.onComplete);
}
