import { describe, expect, onTestFinished, test } from 'vitest';
import { createEngine, Name, Orbit, Spin, Text, Transform, worldPosition, worldToScreen } from 'windhover';
import { Brick } from '../../demos/breakout/court.js';
import breakout from '../../demos/breakout/scene.js';
import carousel from '../../demos/carousel/scene.js';
import { Coin } from '../../demos/hopper/level.js';
import hopper from '../../demos/hopper/scene.js';
import touch from '../../demos/touch/scene.js';
import { expectNear, finger, key, mouse, tap } from '../support/worlds.js';

async function open(scene) {
  const engine = createEngine();
  onTestFinished(() => engine.dispose());
  const world = await engine.load(scene);
  const sounds = new Set();
  world.on('sound', ({ sound }) => sounds.add(sound));
  const screen = () =>
    world
      .query(Text)
      .map((e) => world.get(e, Text).text)
      .join('\n');
  return {
    engine,
    world,
    sounds,
    screen,
    where: (name) =>
      worldPosition(
        world,
        world.query(Name).find((e) => world.get(e, Name).value === name),
      ),
    /** Injects what `player` returns before each step, until the game ends. */
    playOut(player) {
      for (let step = 0; step < 60 * 600 && !/You win|Game over/.test(screen()); step++) {
        world.input.inject(...player(step));
        engine.step();
      }
    },
  };
}

describe('breakout', () => {
  test.each(['keys', 'touch'])('is won with %s, and starts again', async (device) => {
    const { engine, world, sounds, screen, where, playOut } = await open(breakout);
    engine.advance(1);
    expect(screen()).toContain('Breakout');
    playOut((step) => {
      // Off centre by a changing amount, to send the ball all over the court.
      const aim = where('ball')[0] + 22 * Math.sin(step / 97);
      const off = aim - where('paddle')[0];
      if (device === 'touch') return [finger(1, ...worldToScreen(world, [aim, -100, 0]), step % 300 < 299)];
      return [key('ArrowLeft', off < -6), key('ArrowRight', off > 6), key('Space', step % 300 === 0)];
    });
    expect([screen(), world.storage.get('breakout.best'), sounds.size > 3]).toEqual([
      expect.stringMatching(/Score 1500.*You win/s),
      1500,
      true,
    ]);
    engine.advance(1);
    world.input.inject(...tap('Enter'));
    engine.advance(1);
    expect([screen(), world.query(Brick).length]).toEqual([expect.stringMatching(/Score 0\nBalls 3/), 50]);
  });

  test('is lost by a player who dodges the ball', async () => {
    const { screen, where, playOut } = await open(breakout);
    playOut((step) => [
      key('ArrowLeft', where('ball')[0] > 0),
      key('ArrowRight', where('ball')[0] <= 0),
      key('Space', step % 60 === 0),
    ]);
    expect(screen()).toMatch(/Balls 0\nGame over/);
  });
});

describe('hopper', () => {
  test.each(['keys', 'touch'])('is won with %s, and starts again', async (device) => {
    const { engine, world, sounds, screen, where, playOut } = await open(hopper);
    engine.advance(1);
    expect(screen()).toContain('Hopper');
    world.input.inject(...(device === 'keys' ? tap('Enter') : [finger(1, 100, 200, true)]));
    engine.step(2);
    playOut((step) => {
      const hero = where('hero');
      const coin =
        world
          .query(Coin)
          .map((e) => worldPosition(world, e))
          .filter(([, , z]) => z < hero[2] - 0.9)
          .sort((a, b) => b[2] - a[2])[0] ?? hero;
      const [x, z] = [coin[0] - hero[0], coin[2] - hero[2]];
      // It lines up with the next coin, runs at it, and jumps a little over a jump's length away.
      const jump = z < -3.4 && z > -4.3 && step % 2 === 0;
      const forward = z < 0 && (Math.abs(x) < 2.2 || z > -4.3);
      const across = Math.max(-1, Math.min(1, z > -4.9 || Math.abs(x) > 2.2 ? x * 0.8 : x / -z));
      if (device === 'touch') return [finger(1, 100 + 40 * across, 200 - 40 * forward), finger(2, 500, 200, jump)];
      return [
        key('ArrowLeft', across < -0.3),
        key('ArrowRight', across > 0.3),
        key('ArrowUp', forward),
        key('Space', jump),
      ];
    });
    expect([screen(), sounds.size > 2]).toEqual([expect.stringContaining('You win'), true]);
    world.input.inject({ type: 'blur' }, ...tap('Space'));
    engine.advance(1);
    expect(screen()).toContain('You win');
    world.input.inject(...tap('Enter'));
    engine.advance(1);
    expect([screen(), world.query(Coin).length]).toEqual([expect.stringMatching(/Coins 0\/6 +Lives 3/), 6]);
  });

  test('is lost by walking off the edge three times', async () => {
    const { screen, playOut } = await open(hopper);
    playOut((step) => [key('Enter', step === 0), key('ArrowDown', true)]);
    expect(screen()).toMatch(/Lives 0\nGame over/);
  });
});

test('touch: a drag turns the gem and brings the greeting, and the spin dies away', async () => {
  const { engine, world } = await open(touch);
  const [gem] = world.query(Spin);
  const before = world.get(gem, Transform).rotation;
  for (let i = 0; i <= 10; i++) {
    world.input.inject(finger(1, 100 + 9 * i, 300, i < 10));
    engine.step();
  }
  engine.advance(3);
  expect([world.get(gem, Transform).rotation, world.get(gem, Spin).speed]).toEqual([
    expect.not.arrayContaining(before),
    0,
  ]);
  expectNear(worldPosition(world, world.query(Text)[0]), [181, -236, 0], 0.01);
});

test('carousel: a click brings a picture round, and a fling that starts on one turns the ring', async () => {
  const { engine, world, screen } = await open(carousel);
  const yaw = () => world.get(world.query(Orbit)[0], Orbit).yaw;
  const [x, y] = worldToScreen(world, [3 * Math.sin(Math.PI / 5), 1, 3 * Math.cos(Math.PI / 5)]);
  world.input.inject(mouse(x, y, true), mouse(x, y, false));
  engine.advance(1);
  expect([yaw(), screen()]).toEqual([36, 'Afterglow']);
  for (let i = 0; i <= 10; i++) {
    world.input.inject(mouse(320 - 10 * i, y, i < 10));
    engine.step();
  }
  const released = yaw();
  engine.advance(1);
  expect([released, yaw() > released + 30]).toEqual([56, true]);
});
