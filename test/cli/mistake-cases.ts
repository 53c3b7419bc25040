/** A scene whose set-up is `body`, from line 5. It has a 64 by 64 `texture`, two tags, and the package's names. */
export const program = (body, plugins = 'animation(), collisions(), text(), cameraControls()') =>
  `import { after, animation, box, Camera, cameraControls, Collider, collisions, createTexture, defineComponent, defineScene, euler, every, field, Flipbook, Follow, group, Hidden, Interactive, Light, LookAt, Material, Mesh, OnScreen, onCollision, play, pointerEvents, Sprite, sequence, Spin, Text, Transform, text, tween, Velocity } from 'windhover';
const Player = defineComponent('Player'), Coin = defineComponent('Coin'), Life = defineComponent('Health', { hp: 3 });
const texture = createTexture({ width: 64, height: 64, data: new Uint8Array(16384).fill(255) });
export default defineScene({ plugins: [${plugins}], setup(world) {
${body}
} });`;

const camera = (z, lens = '') =>
  `const eye = world.spawn(Transform({ position: [0, 0, ${z}] }), Camera({ projection: 'orthographic', ${lens} }));`;
const VIEW = camera(10);
const HERO = `${VIEW} const hero = world.spawn(Transform(), Sprite(), Life());`;
const MOVE = 'hero, Transform, { position: [1, 0, 0] }';
const each = (code) => `${HERO} world.addSystem('step', ({ time }) => { ${code} });`;
const HUD = "Transform({ position: [16, 60, 0] }), OnScreen({ anchor: [0, 0] }), Text({ text: 'Score' })";

/** By name: a set-up, its one warning, and its plugins if they are not the usual. */
export const TWELVE = {
  'a 2D camera at z = 0': [`${camera(0)} world.spawn(Transform(), Sprite());`, /at z = 0.*position: \[0, 0, 10\]/],
  'a sprite that overfills the view': [`${VIEW} world.spawn(Sprite({ texture }));`, /64 units high.*only 10.*size/],
  'a changed copy': [
    each('const t = world.get(hero, Transform);\nt.position[0] += time.delta;'),
    /^main.ts:6: world.get returns a copy.*world.set\(entity, Transform, \{ position \}\)/,
  ],
  'a tween that is never played': [`${HERO}\ntween(${MOVE});`, /^main.ts:6: .*play\(world, tween/],
  milliseconds: [`${HERO} play(world, tween(${MOVE}, { duration: 500 }));`, /500 seconds.*write 0.5\./],
  "an event's name": [`${HERO} world.on('collisionStart', () => {});`, /Did you mean 'collisionstart'/],
  "'click' without its plugin": [`${HERO} world.on('click', () => {});`, /'click'. Add pointerEvents\(\)/],
  'onCollision with no Collider': [
    `${VIEW} world.spawn(Transform(), Sprite(), Player); world.spawn(Transform(), Coin); onCollision(world, Player, Coin, () => {});`,
    /no entity with Player has a Collider/,
  ],
  'a HUD off the screen': [
    `const score = world.spawn(${HUD}); every(world, 1, () => world.set(score, Text, { text: 'More' }));`,
    /off the \d+x\d+ canvas.*\+Y up.*\[16, -60, 0\]/,
  ],
  'Velocity with no Transform': [`${VIEW} world.spawn(Sprite(), Velocity());`, /Velocity but no Transform/],
  'a Material on a Sprite': [`${VIEW} world.spawn(Sprite(), Material({ color: 'red' }));`, /Sprite\(\{ color/],
  "a font's path": [
    "world.spawn(OnScreen(), Text({ text: 'Hi', font: 'assets/a.woff2' }));",
    /await loadFont\('assets\/a.woff2'\)/,
  ],
};

const LAMP = "world.spawn(Light({ type: 'ambient' }));";

export const RELATIVES = {
  'a camera with no Transform': ['world.spawn(Camera()); world.spawn(Sprite());', /at z = 0/],
  'a camera behind the scene': [`${camera(-10)} world.spawn(Sprite());`, /everything is behind it.*\[0, 0, 10\]/],
  'a camera inside a cube': [`${LAMP} world.spawn(Camera()); world.spawn(Mesh({ geometry: box() }));`, /inside/],
  'sprites sized in pixels': [
    `${VIEW} for (const x of [0, 100]) world.spawn(Transform({ position: [x, 0, 0] }), Sprite({ size: [32, 32] }));`,
    /32 units high/,
  ],
  'text sized in pixels': [`${VIEW} world.spawn(Text({ text: 'Hi' }));`, /Add OnScreen\(\)/],
  'a copy changed at once': [`${HERO} world.get(hero, Sprite).color = 'red';`, /Sprite, \{ color \}/],
  'a vector given an x': [each('world.get(hero, Transform).position.x += 1;'), /returns a copy/],
  'a copy that is kept and clamped': [
    `${HERO} const { position: at } = world.get(hero, Transform); every(world, 1, () => { at[0]++; if (at[0] > 5) at[0] = 0; });`,
    /returns a copy/,
  ],
  'a count that is lowered and tested': [
    each('const life = world.get(hero, Life); life.hp -= 1; if (life.hp <= 0) world.despawn(hero);'),
    /Health, \{ hp \}/,
  ],
  'a tween in an unused variable': [`${HERO} const slide = tween(${MOVE});`, /never played/],
  'a tween that a callback returns': [`${HERO} after(world, 1, () => tween(${MOVE}));`, /never played/],
  "a function's tween": [`${HERO} function hop() { return tween(${MOVE}); } if (hero) hop();`, /play\(world, hop/],
  'a sequence that is never played': [`${HERO} sequence([tween(${MOVE}), 1]);`, /play\(world, sequence/],
  'a timer in milliseconds': ['every(world, 1000, () => {});', /every\(\) is 1000 seconds.*write 1\./],
  'a wait in milliseconds': ['play(world, sequence([300, () => {}]));', /write 0.3, and for 5 minutes 5 \* 60/],
  'a lag in milliseconds': ['world.spawn(Transform(), Follow({ lag: 200 }));', /Follow.lag is 200/],
  radians: ['world.spawn(Transform({ rotation: euler(0, -Math.PI / 2, 0) }));', /euler takes degrees/],
  'a key event': ["world.on('keydown', () => {});", /input.pressed/],
  "a slip in the scene's own event": [
    "world.on('gameover', () => {}); after(world, 9, () => world.emit('gameOver'));",
    /Did you mean 'gameOver'/,
  ],
  "'click' with nothing Interactive": ["world.on('click', () => {});", /Give .*Interactive\(\)/, 'pointerEvents()'],
  "'collisionstart' without its plugin": ["world.on('collisionstart', () => {});", /Add collisions\(\)/, ''],
  'an anchor in pixels': ['world.spawn(OnScreen({ anchor: [16, 16] }), Sprite());', /in shares of the canvas/],
  'a panel off the screen, beside one that slides': [
    `const panel = world.spawn(Transform({ position: [600, 20, 0] }), OnScreen()); world.spawn(Transform({ parent: panel }), Sprite());
    const banner = world.spawn(${HUD}); after(world, 9, () => world.set(banner, Transform, { position: [16, -16, 0] }));`,
    /Entity 1 .*For the top left/,
  ],
  'text centred on a corner': [
    "world.spawn(Transform({ position: [8, -8, 0] }), OnScreen({ anchor: [0, 0] }), Text({ text: 'High score 0' }));",
    /Text\(\{ anchor: \[0, 0\] \}\)/,
  ],
  'Spin on an entity spawned later': ['after(world, 0.5, () => world.spawn(Spin()));', /Spin but no Transform/],
  'a Flipbook with no Sprite': ['world.spawn(Flipbook({ frames: [texture] }));', /no Sprite or Material/],
  'a Material on Text': ["world.spawn(OnScreen(), Text({ text: 'Hi' }), Material());", /Text\(\{ color/],
};

/** Correct programs that look like those above. */
export const LOOKALIKES = {
  'a camera whose near plane is behind it': `${camera(0, 'near: -10')} world.spawn(Sprite());`,
  'a camera at z = 0 with sprites beyond': `${camera(0)} world.spawn(Transform({ position: [0, 0, -5] }), Sprite());`,
  'a camera that a system places': `${camera(0)} world.spawn(Sprite()); world.addSystem('step', () => world.set(eye, Transform, { position: [0, 0, 9] }));`,
  'a camera that each frame places': `${camera(0)} world.spawn(Sprite()); world.addSystem('frame', () => world.set(eye, Transform, { position: [0, 0, 9] }));`,
  'parts that a function adds': `const ghost = world.spawn(Velocity()); const give = (part) => world.add(ghost, part); after(world, 99, () => give(Transform()));`,
  'a camera that zooms out': `${VIEW} world.spawn(Sprite({ texture })); play(world, tween(eye, Camera, { height: 300 }, { duration: 5 }));`,
  'a camera inside a sky box':
    "world.spawn(Camera()); world.spawn(Mesh({ geometry: box() }), Material({ side: 'back', shading: 'unlit' }));",
  'a backdrop that was given a size': `${VIEW} world.spawn(Sprite({ texture, size: [1000, 1000] }));`,
  'a backdrop behind a hero': `${HERO} world.spawn(Transform({ position: [0, 0, -1] }), Sprite({ texture }));`,
  'a map larger than a view in pixels': `${camera(10, 'height: 180')} world.spawn(Transform({ scale: [32, 32, 1] }), Sprite({ texture }));`,
  'copies that are used': each(`
    const a = world.get(hero, Transform); a.position[0] += 1; world.set(hero, Transform, a);
    const { position } = world.get(hero, Transform); position[1] += 1; world.set(hero, Transform, { position });
    const b = world.get(hero, Transform); b.position[1] += 1; world.despawn(world.spawn(Transform({ ...b })));
    const c = world.get(hero, Transform).position; c[1] -= 1; if (c[1] < 0) world.emit('edge');
    const d = world.get(hero, Life); d.hp--; world.set(hero, Life, { hp: d.hp });
    const e = world.get(hero, Life); e.hp--; if (e.hp === 0) world.emit('last');
    const f = world.get(hero, Life); f.hp *= 2; world.emit('label', \`\${f.hp} left\`);
    const g = world.get(hero, Life); const all = [g]; g.hp = 9; world.emit('all', all);
    world.set(hero, Life, { hp: ++world.get(hero, Life).hp });
    let { hp } = world.get(hero, Life); hp -= 1; world.set(hero, Life, { hp });
    structuredClone(world.get(hero, Transform));`),
  'an object that a component holds': `const Bag = defineComponent('Bag', { items: field.object() });
    const bag = world.spawn(Bag({ items: [] })); world.get(bag, Bag).items[0] = 'key'; const { items } = world.get(bag, Bag); items.length = 0;`,
  'tweens that are kept': `${HERO} const later = tween(${MOVE}); after(world, 99, () => play(world, later));
    const moves = { hop: tween(${MOVE}) }; world.on('hop', () => play(world, moves.hop));
    const make = () => tween(${MOVE}); play(world, group([1, 2].map(() => tween(${MOVE}))));
    play(world, sequence([make(), hero ? tween(${MOVE}) : tween(${MOVE})])); world.emit('say', '; tween(a);');`,
  'long times': `${HERO} after(world, 300, () => {}); every(world, 600, () => {}); every(world, 3600, () => {}); after(world, 25 * 60, () => {});
    play(world, tween(${MOVE}, { duration: 600, repeat: Infinity })); play(world, tween(${MOVE}, { duration: 120 })); play(world, tween(${MOVE}, { duration: 5 * 60 }));`,
  "a scene's own events": `world.on('score', () => {}); world.on('level2', () => {}); world.on('round', () => {}); world.on('click', () => {}); world.on('collision', () => {});
    after(world, 99, () => { world.emit('click'); world.emit('level1'); world.emit('collision'); });`,
  'own events whose names are worked out':
    "world.on('paused', () => {}); world.on('resumed', () => {}); after(world, 99, () => world.emit(world.time.scale ? 'resumed' : 'paused'));",
  'colliders spawned later': `world.spawn(Transform(), Player, Collider({ radius: 1 })); world.spawn(Coin); onCollision(world, Player, Coin, () => {}); onCollision(world, Player, Life, () => {});
    after(world, 99, () => world.spawn(Transform(), Coin, Collider()));`,
  'components added later': `const ghost = world.spawn(Player, Velocity()); onCollision(world, Player, Coin, () => {});
    after(world, 99, () => world.add(ghost, Transform(), Collider()));`,
  'a HUD that slides in': `const menu = world.spawn(${HUD}); after(world, 99, () => play(world, tween(menu, Transform, { position: [16, -16, 0] })));`,
  'a HUD that a system scrolls': `world.spawn(${HUD}, Coin); after(world, 99, () => { for (const e of world.query(Coin)) world.store(Transform).position[e * 3 + 1] -= 99; });`,
  'a HUD that drifts in, or is hidden': `world.spawn(${HUD}, Velocity({ linear: [0, -1, 0] })); world.spawn(${HUD}, Hidden);`,
  'families of fonts': `for (const font of ['Press Start 2P', '"A/B", serif', 'monospace']) world.spawn(OnScreen(), Text({ text: 'Hi', font }));`,
  'a Mesh and a Sprite on one entity': `${VIEW} world.spawn(Sprite(), Mesh({ geometry: box() }), Material({ shading: 'unlit' }));`,
  'degrees from radians':
    'world.spawn(Transform({ rotation: euler(0, Math.atan2(1, 2) * 180 / Math.PI, 180 / Math.PI) }));',
};
