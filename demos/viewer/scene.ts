import {
  Animator,
  animation,
  Camera,
  cameraControls,
  defineScene,
  Environment,
  Flipbook,
  loadHdr,
  loadModel,
  loadSpriteSheet,
  type ModelSource,
  Orbit,
  Sky,
  Sprite,
  type SpriteSheet,
  showModel,
  sky,
  type Texture,
  Transform,
  type World,
} from 'windhover';
import { createCaption, onDropped } from './page.js';

interface Exhibit {
  readonly entities: number[];
  readonly about: string[];
  readonly clips: string[];
  play(clip: string): void;
}

function exhibitModel(world: World, source: ModelSource): Exhibit {
  const { model, camera, distance } = showModel(world, source);
  world.add(camera, Orbit({ distance, yaw: 32, minDistance: distance / 20, maxDistance: distance * 8 }));
  world.add(model, Animator());
  return {
    entities: [model, camera],
    about: [`${source.triangles.toLocaleString('en')} triangles`, ...source.warnings],
    clips: [...source.clips.keys()],
    play: (clip) => world.set(model, Animator, { clip }),
  };
}

function exhibitSheet(world: World, sheet: SpriteSheet): Exhibit {
  const sprite = world.spawn(Transform(), Sprite({ texture: sheet.frames[0] }), Flipbook(sheet.animation()));
  const height = 2.5 * Math.max(...world.get(sprite, Sprite).size);
  return {
    entities: [sprite, world.spawn(Transform({ position: [0, 0, 5] }), Camera({ projection: 'orthographic', height }))],
    about: [`Frames: ${sheet.frames.length}`],
    clips: sheet.animationNames,
    play: (clip) => world.set(sprite, Flipbook, sheet.animation(clip)),
  };
}

function setEnvironment(world: World, texture: Texture): void {
  for (const old of [...world.query(Environment)]) world.despawn(old);
  world.spawn(Sky({ texture }), Environment());
}

export default defineScene({
  title: 'Viewer',
  background: '#323a49',
  plugins: [cameraControls(), animation(), sky()],
  async setup(world) {
    const { signal } = world;
    const say = createCaption(signal);
    let shown = exhibitModel(world, await loadModel('assets/lighthouse.obj', { signal }));
    let panorama: Texture | undefined;
    let latest: File[] = [];
    let autoRotate = true;

    function playNext(): void {
      const { clips, about } = shown;
      const clip = clips.shift();
      if (clip !== undefined) {
        shown.play(clip);
        clips.push(clip);
      }
      say([...about, clips.length > 1 ? `Playing ${clip}. Space plays the next.` : ''].join('\n'));
    }

    async function open(files: File[]): Promise<void> {
      const named = (pattern: RegExp): File | undefined => files.find(({ name }) => pattern.test(name));
      const [isModel, hdr] = [named(/\.(gltf|glb|obj|stl)$/i), named(/\.hdr$/i)];
      const sheet = !isModel && named(/\.json$/i) && (await loadSpriteSheet(files, { signal, filter: 'nearest' }));
      const model = (isModel || !(sheet || hdr)) && (await loadModel(files, { signal }));
      const light = hdr && (await loadHdr(hdr, { signal }));
      if (files !== latest) return;
      // The new one goes in first, so that a failure leaves the old one.
      const next = model ? exhibitModel(world, model) : sheet && exhibitSheet(world, sheet);
      if (next) {
        for (const entity of shown.entities) world.despawn(entity);
        [shown, autoRotate] = [next, true];
        playNext();
      } else say(shown.about.join('\n'));
      panorama = light ?? panorama;
      if (panorama) setEnvironment(world, panorama);
    }

    onDropped(signal, (files) => {
      latest = files;
      say('Loading…');
      open(files).catch((error: Error) => files === latest && say(error.message));
    });

    const { yaw } = world.store(Orbit);
    world.addSystem('step', function turnUntilTouched({ input, time }) {
      if (shown.clips.length > 1 && input.pressed('Space')) playNext();
      if (input.pointer.down) autoRotate = false;
      if (autoRotate) for (const camera of world.query(Orbit)) yaw[camera] += 12 * time.delta;
    });
  },
});
