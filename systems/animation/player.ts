import { checkFunction, checkKeys, checkNumber } from '../../engine/base/checks.js';
import { invalid, missingPlugin } from '../../engine/base/errors.js';
import type { Channel } from '../../engine/ecs/schema/channel.js';
import type { ComponentType } from '../../engine/ecs/schema/component.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import { ROUNDING } from '../../engine/math/cycle.js';
import { defineResource, type Resource, type World } from '../../engine/world/world.js';
import { Jumps } from '../transform/jumps.js';
import { Binding } from './binding.js';
import { Continuity } from './continuity.js';
import { Animation, type Context, type Lane, type Seek } from './timeline.js';

/** An animation that has been started. */
export interface Playback {
  /** False once it has finished, been stopped, or lost all of its fields. */
  readonly playing: boolean;
  /** A multiple of its speed; 0 holds it. It can be assigned. */
  speed: number;
  /** Leaves its fields where they are. It does not count as finishing. */
  stop(): void;
}

/** What to do when a playback finishes. */
export interface PlayOptions {
  readonly onComplete?: () => unknown;
}

/** A playback's hold on one field. */
interface Hold {
  readonly binding: Binding;
  readonly run: Run;
  /** Shared by all of the playback's holds on this field. */
  readonly continuity: Continuity;
  state: 'waiting' | 'writing' | 'lost';
  preset?: Float64Array;
}

class Run implements Playback, Context {
  readonly holds: Hold[] = [];
  readonly holdsOf = new Map<Entity, Hold[]>();
  playing = true;
  rewinding = false;
  readonly instant: number;
  seek: Seek = () => {};
  /** The time that it has played for, and the time that it was last moved to. */
  time = 0;
  shown = -1;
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

  lane(entity: Entity, channel: Channel): Lane {
    return this.player.lane(this, entity, channel);
  }
}

/** Runs a world's playbacks. A field has one writer: the playback that began to animate it last. */
export class Player {
  readonly world: World;
  /** Set by the plugin. */
  enabled = false;
  /** Half a step, in seconds. */
  readonly instant: number;
  private readonly runs = new Set<Run>();
  private readonly holds = new Map<Entity, Set<Hold>>();
  private readonly observed = new Set<ComponentType>();
  /** The fields that the running seek has changed in no time. */
  private readonly unsettled: Continuity[] = [];

  constructor(world: World) {
    this.world = world;
    this.instant = world.time.delta / 2;
  }

  play(animation: Animation, onComplete: PlayOptions['onComplete']): Playback {
    const run = new Run(this, animation.duration, onComplete);
    // This throws for a dead entity or a missing component, before anything is registered.
    run.seek = animation.start(run, true);
    for (const hold of run.holds) {
      const { entity, channel } = hold.binding;
      this.holds.set(entity, (this.holds.get(entity) ?? new Set<Hold>()).add(hold));
      if (hold.preset) {
        hold.continuity.skipTo(hold.preset);
        hold.continuity.settle();
        hold.binding.write(hold.preset);
      }
      if (this.observed.has(channel.component)) continue;
      this.observed.add(channel.component);
      this.world.observe(channel.component, {
        remove: (gone) => this.revoke(gone, (other) => other.binding.channel.component === channel.component),
      });
    }
    this.runs.add(run);
    this.world.invalidate();
    return run;
  }

  stop(run: Run): void {
    run.playing = false;
    this.runs.delete(run);
    for (const hold of run.holds) this.drop(hold);
  }

  /** Whether a playback is writing a field. */
  animates(entity: Entity, component: ComponentType, key: string): boolean {
    for (const hold of this.holds.get(entity) ?? [])
      if (hold.state === 'writing' && isOn(hold, component, key)) return true;
    return false;
  }

  /** Takes fields of an entity away from playbacks. One that is left with none stops. */
  revoke(entity: Entity, matches: (hold: Hold) => boolean): void {
    for (const hold of this.holds.get(entity) ?? []) {
      if (!matches(hold)) continue;
      this.drop(hold);
      if (hold.run.holds.every(({ state }) => state === 'lost')) this.stop(hold.run);
    }
  }

  step(delta: number): void {
    // A copy, so that what a callback starts begins in the next step.
    for (const run of [...this.runs]) {
      if (!run.playing || run.speed === 0) continue;
      this.world.keepAwake();
      run.time += delta * run.speed;
      const finished = run.time >= run.duration - ROUNDING;
      const from = run.shown;
      run.shown = finished ? run.duration : run.time;
      run.seek(from, run.shown);
      while (this.unsettled.length > 0) this.unsettled.pop()?.settle();
      if (!finished || !run.playing) continue;
      this.stop(run);
      run.onComplete?.();
      this.world.emit('animationend', { kind: 'playback', playback: run });
    }
  }

  lane(run: Run, entity: Entity, channel: Channel): Lane {
    const binding = new Binding(this.world, entity, channel);
    const same = (other: Hold): boolean => isOn(other, channel.component, channel.key);
    const siblings = run.holdsOf.get(entity) ?? [];
    const continuity = siblings.find(same)?.continuity ?? new Continuity(binding, this.world.resource(Jumps));
    const hold: Hold = { binding, run, continuity, state: 'waiting' };
    siblings.push(hold);
    run.holdsOf.set(entity, siblings);
    run.holds.push(hold);
    return {
      claim: () => {
        if (hold.state === 'waiting') {
          // A rival loses the field for the later parts of its sequence too.
          const rivals = [...(this.holds.get(entity) ?? [])].filter(
            (other) => other.run !== run && other.state === 'writing' && same(other),
          );
          this.revoke(entity, (other) => same(other) && rivals.some((rival) => rival.run === other.run));
          hold.state = 'writing';
        }
        return binding.read();
      },
      preset(value) {
        hold.preset = value;
        return binding.read();
      },
      skipTo: (value) => {
        if (hold.state !== 'writing') return;
        continuity.skipTo(value);
        this.unsettled.push(continuity);
      },
      write(value, atOnce) {
        if (hold.state !== 'writing') return;
        if (atOnce) this.skipTo(value);
        else continuity.settle();
        binding.write(value);
      },
    };
  }

  private drop(hold: Hold): void {
    const { entity } = hold.binding;
    const holds = this.holds.get(entity);
    hold.state = 'lost';
    if (holds?.delete(hold) && holds.size === 0) this.holds.delete(entity);
  }
}

function isOn({ binding: { channel } }: Hold, component: ComponentType, key: string): boolean {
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
