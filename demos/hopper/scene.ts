import fredoka from '@fontsource/fredoka/files/fredoka-latin-600-normal.woff2';
import {
  after,
  animation,
  audio,
  Camera,
  Collider,
  cameraControls,
  collisions,
  createTone,
  defineScene,
  euler,
  Follow,
  loadFont,
  OnScreen,
  onCollision,
  play,
  playSound,
  Sprite,
  Text,
  Transform,
  text,
  tween,
  worldPosition,
} from 'windhover';
import { Hero, Player, readControls } from './hero.js';
import { buildLevel, Coin, placeCoins } from './level.js';

const SOUNDS = {
  coin: createTone({ notes: [988, 1319], duration: 0.22, wave: 'square', volume: 0.18 }),
  fall: createTone({ notes: [600], duration: 0.6, wave: 'sine', slide: 0.2 }),
  lose: createTone({ notes: [330, 311, 294, 220], duration: 1.2 }),
  win: createTone({ notes: [523, 659, 784, 0, 659, 1047], duration: 1 }),
};

export default defineScene({
  title: 'Hopper',
  background: '#8fcdf7',
  plugins: [animation(), collisions(), cameraControls(), text(), audio()],
  async setup(world) {
    const font = await loadFont(fredoka);
    const islands = buildLevel(world);
    const hero = new Hero(world);
    const game = { state: 'title' as 'title' | 'playing' | 'ending' | 'over', coins: 0, lives: 3, seconds: 0 };
    const goal = islands.length - 1;

    const status = world.spawn(
      Transform({ position: [16, -12, 0] }),
      OnScreen({ anchor: [0, 0] }),
      Text({ font, size: 22, anchor: [0, 0], color: '#1d3a5f' }),
    );
    const banner = world.spawn(Transform(), OnScreen({ anchor: [0.5, 1] }));
    world.spawn(
      Transform({ parent: banner }),
      Sprite({ size: [9000, 104], anchor: [0.5, 1], color: '#1d3a5f', opacity: 0.82 }),
    );
    const headline = world.spawn(Transform({ parent: banner, position: [0, 68, 0] }), Text({ font, size: 44 }));
    const hint = world.spawn(
      Transform({ parent: banner, position: [0, 26, 0] }),
      Text({ font, size: 16, color: '#ffe28a' }),
    );

    function announce(title: string, advice: string): void {
      world.set(headline, Text, { text: title });
      world.set(hint, Text, { text: advice, maxWidth: Math.max(0, world.viewport.width - 24), lineHeight: 1 });
      play(
        world,
        tween(banner, Transform, { position: [0, 0, 0] }, { from: { position: [0, -104, 0] }, ease: 'outCubic' }),
      );
    }

    function reset(): void {
      Object.assign(game, { state: 'title', coins: 0, lives: 3, seconds: 0 });
      placeCoins(world, islands);
      hero.land(islands[0]);
      announce('Hopper', 'Get every coin: arrows and Space, or drag on the left and tap on the right');
    }

    function finish(won: boolean): void {
      game.state = 'ending';
      // A last jump must not wipe the result away.
      after(world, 0.8, () => Object.assign(game, { state: 'over' }));
      playSound(world, won ? SOUNDS.win : SOUNDS.lose);
      announce(
        won ? 'You win!' : 'Game over',
        `${won ? `${game.seconds.toFixed(1)} seconds. ` : ''}Space or tap to play again`,
      );
    }

    world.input.bind({
      left: ['ArrowLeft', 'KeyA', 'GamepadLeftStickLeft'],
      right: ['ArrowRight', 'KeyD', 'GamepadLeftStickRight'],
      forward: ['ArrowUp', 'KeyW', 'GamepadLeftStickUp'],
      back: ['ArrowDown', 'KeyS', 'GamepadLeftStickDown'],
      jump: ['Space', 'GamepadA'],
      start: ['Space', 'Enter', 'Pointer', 'GamepadA'],
    });

    world.addSystem('step', function run({ input, time, viewport }) {
      const playing = game.state === 'playing';
      hero.step(playing ? readControls(input, viewport.width) : { x: 0, z: 0, jump: false });
      if (playing) game.seconds += time.delta;
      else if (input.pressed('start') && game.state === 'over') reset();
      else if (input.pressed('start') && game.state === 'title') {
        game.state = 'playing';
        play(world, tween(banner, Transform, { position: [0, -110, 0] }, { ease: 'inCubic' }));
      }

      if (worldPosition(world, hero.entity)[1] < -7) {
        hero.land(hero.island);
        if (playing) playSound(world, SOUNDS.fall);
        if (playing && --game.lives === 0) finish(false);
      }
      world.set(status, Text, { text: `Coins ${game.coins}/${goal}     Lives ${game.lives}` });
    });

    onCollision(world, Player, Coin, ({ b: coin }) => {
      world.remove(coin, Collider);
      play(
        world,
        tween(coin, Transform, { position: [0, 3, 0], scale: [0, 0, 0] }, { duration: 0.4, ease: 'inBack' }),
        { onComplete: () => world.despawn(coin) },
      );
      playSound(world, SOUNDS.coin, { pitch: 1 + game.coins * 0.06 });
      if (++game.coins === goal) finish(true);
    });

    reset();
    world.spawn(
      Transform({ rotation: euler(-25, 0, 0) }),
      Camera({ fov: 50, fit: 'contain' }),
      Follow({ target: hero.entity, offset: [0, 5.4, 9], lag: 0.25 }),
    );
  },
});
