import { type MapSource, pictureBox, type Rect, union } from '../../harness.js';
import {
  Camera,
  DrawOrder,
  defineScene,
  type Entity,
  Hidden,
  loadTileMap,
  ParallaxLayer,
  type Scene,
  type Settings,
  Static,
  screenToWorld,
  TileMap,
  Transform,
  teleport,
  text,
  tileMaps,
  type Vec2,
  type World,
} from '../../index.js';
import type { SceneModule } from './scene-module.js';

/** The level setting that shows a whole LDtk world. */
const ALL = '(all)';

const OUTSIDE = /outside the folder that is served/;
const ROOT_HINT = 'To serve a wider folder, name it with --root.';

/** In pixels. What lies half way between two pixels goes right and down, as it does in Tiled. */
const BIAS = 1 / 64;

/** A map or a level, and where its origin lies in the picture, with +y down. */
interface Placed {
  readonly source: MapSource;
  readonly x: number;
  readonly y: number;
}

/** Stands in for a scene module when the command is given a tile map. */
export async function mapModule(url: string, title: string): Promise<SceneModule> {
  const first = (await loadTileMap(url).catch((error: Error) => {
    throw Object.assign(error, { message: error.message + (OUTSIDE.test(error.message) ? ` ${ROOT_HINT}` : '') });
  })) as MapSource;
  const levels = /\.ldtkl$/i.test(url) || first.levels.length < 2 ? [] : first.levels;
  const names = [...new Set(levels.map(({ name }) => name))];
  /** The size of a canvas that shows a part of the picture at one pixel a texel. Without it, the whole is fitted. */
  let part: Readonly<Vec2> | undefined;

  const load = async (level: unknown): Promise<Placed[]> => {
    if (levels.length === 0) return [{ source: first, x: 0, y: 0 }];
    const alone = levels.find(({ name }) => name === level);
    const shown = alone ? [alone] : levels.filter(({ world }) => world === levels[0].world);
    const placed: Placed[] = [];
    for (const each of shown) {
      const source = (await loadTileMap(url, { level: levels.indexOf(each) })) as MapSource;
      placed.push({ source, x: each.position[0], y: -each.position[1] });
    }
    return placed;
  };

  // A map is measured before it is shown, and each level's load reads the whole project.
  const chosen = new Map<unknown, Promise<Placed[]>>();
  const choose = (level: unknown = ALL): Promise<Placed[]> => {
    const placed = chosen.get(level) ?? load(level);
    chosen.set(level, placed);
    return placed;
  };

  const scene: Scene = defineScene<unknown, Settings>({
    title,
    antialias: false,
    capacity: Math.min(2 ** 21, levels.length > 0 ? 2 ** 18 : first.entities + 16),
    plugins: [tileMaps(), text()],
    settings: {
      objects: { type: 'choice', options: ['show', 'hide', 'auto'], default: 'show' },
      background: { type: 'boolean', default: true },
      ...(names.length > 0 && { level: { type: 'choice', options: [ALL, ...names], default: ALL } }),
    },
    async setup(world) {
      const placed = await choose(world.settings.level);
      const box = boxAround(placed);
      world.background = world.settings.background ? (placed[0].source.background ?? '#454c59') : 'transparent';
      for (const each of placed) show(world, { ...each, x: each.x - box.x, y: each.y - box.y });
      const [width, height] = part ?? [box.width, box.height];
      const camera = world.spawn(
        Transform({ position: [width / 2 - BIAS, BIAS - height / 2, 10] }),
        Camera({ projection: 'orthographic', width, height, fit: 'contain' }),
      );
      world.addSystem('step', () => panAndZoom(world, camera));
      world.on('settings', () => void world.load(scene));
    },
  });

  return {
    default: scene,
    windhoverMap: {
      async measure(level) {
        const { width, height } = boxAround(await choose(level));
        return [width, height];
      },
      showPart(size) {
        part = size;
      },
      moveTo(world, [x, y]) {
        const [camera] = world.query(Camera);
        const { width, height } = world.get(camera, Camera);
        world.set(camera, Transform, { position: [x + width / 2 - BIAS, BIAS - y - height / 2] });
      },
    },
  };
}

function boxAround(placed: readonly Placed[]): Rect {
  const boxes = placed.map(({ source, x, y }) => {
    const box = pictureBox(source);
    return { ...box, x: box.x + x, y: box.y + y };
  });
  return boxes.reduce(union);
}

/** Shows a map as its editor exports it: with no parallax, and with objects in the order of their own Y. */
function show(world: World, { source, x, y }: Placed): void {
  const map = world.spawn(Transform({ position: [x, -y] }), Static, TileMap({ source }));
  for (const entity of world.query(ParallaxLayer)) world.remove(entity, ParallaxLayer);
  for (const entity of world.query(DrawOrder)) world.remove(entity, DrawOrder);

  if (source.warnings.some((warning) => OUTSIDE.test(warning))) world.warn(ROOT_HINT);

  const { objects } = world.settings;
  const { allLayers } = source;
  const hasTiles = allLayers.some((layer) => layer.kind === 'tiles' && source.surveyOf(layer).cells.size > 0);
  if (objects === 'show' || (objects === 'auto' && (!hasTiles || source.level !== ''))) return;
  const hide = (parent: Entity, layers: MapSource['allLayers']): void => {
    const children = world
      .referrers(parent, Transform, 'parent')
      .sort((a, b) => world.spawnOrder(a) - world.spawnOrder(b));
    for (const [i, layer] of layers.entries())
      if (layer.kind === 'group') hide(children[i], layer.layers);
      else if (layer.kind === 'objects') world.add(children[i], Hidden);
  };
  hide(map, source.data.layers);
  const drawn = allLayers
    .flatMap((layer) => (layer.kind === 'objects' && layer.visible ? layer.objects : []))
    .filter((object) => object.visible && (object.tile !== 0 || object.text));
  if (objects === 'auto' && drawn.length > 0)
    world.warn(
      `The map's object layers are hidden. Add --set objects=show to draw their ${drawn.length} tiles and texts.`,
    );
}

/** Dragging pans, and the wheel zooms about the pointer. */
function panAndZoom(world: World, camera: Entity): void {
  const { pointer, wheel } = world.input;
  const dragged = pointer.down && !pointer.pressed;
  if (!dragged && wheel.y === 0) return;
  const held = screenToWorld(world, pointer.x - (dragged ? pointer.dx : 0), pointer.y - (dragged ? pointer.dy : 0));
  const zoom = world.get(camera, Camera).zoom * 2 ** (-wheel.y / 400);
  world.set(camera, Camera, { zoom: Math.min(Math.max(zoom, 1 / 4), 2 ** 12) });
  const under = screenToWorld(world, pointer.x, pointer.y);
  const [x, y] = world.get(camera, Transform).position;
  if (!held || !under) return;
  world.set(camera, Transform, { position: [x + held[0] - under[0], y + held[1] - under[1]] });
  // A zoom is not interpolated, so the move that goes with it must not be.
  teleport(world, camera);
}
