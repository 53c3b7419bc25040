import { Animator } from '../../components/animation/animator.js';
import { Flipbook } from '../../components/animation/flipbook.js';
import { FollowPath } from '../../components/animation/follow-path.js';
import { Spin } from '../../components/animation/spin.js';
import { Velocity } from '../../components/animation/velocity.js';
import type { Plugin } from '../../engine/world/world.js';
import { clips } from './clips/animators.js';
import { flipbooks } from './flipbooks.js';
import { moveSteadily } from './motion.js';
import { paths } from './paths.js';
import { Playbacks } from './player.js';
import { runTimers } from './timers.js';

/** Tweens, timers, keyframe clips, paths, flipbooks, Velocity and Spin. */
export function animation(): Plugin {
  return (world) => {
    const player = world.resource(Playbacks);
    if (player.enabled) return;
    player.enabled = true;
    for (const component of [Animator, Flipbook, FollowPath, Spin, Velocity]) world.provide(component);
    // Tweens come before the components that they may be steering.
    world.addSystem('animate', runTimers);
    world.addSystem('animate', clips(world));
    world.addSystem('animate', function playTweens({ time }) {
      player.step(time.delta);
    });
    world.addSystem('animate', moveSteadily);
    world.addSystem('animate', paths(world));
    world.addSystem('animate', flipbooks(world));
  };
}
