import { Camera } from '../../../components/camera.js';
import { RenderTarget } from '../../../engine/assets/textures/render-target.js';
import type { Device } from '../../../engine/gpu/device/device.js';
import { drawIntoTexture, screenShader } from '../../../engine/gpu/passes/screen-pass.js';
import type { Plugin, World } from '../../../engine/world/world.js';
import { Cameras, sizeOf } from '../../camera/plugin.js';
import type { View } from '../../camera/view.js';
import { MATERIAL, STATE } from '../../drawables/layout.js';
import { Drawables } from '../../drawables/list.js';
import type { MaterialKey } from '../../drawables/material-keys.js';
import { Watched } from '../../drawables/watched.js';
import { clearColor, type Feature, type Renderer, Rendering } from '../../render/renderer.js';
import { Scratch } from '../../render/scratch.js';

/** Converts a rendered image to the format of every texture: premultiplied linear light, with its top row first. */
const STORE = /* @__PURE__ */ screenShader(
  'render target',
  `uniform sampler2D picture;
void main() {
  vec4 shown = texture(picture, vec2(vUv.x, 1.0 - vUv.y));
  fragment = vec4(fromDisplay(shown.rgb / max(shown.a, 1e-4)) * shown.a, shown.a);
}`,
);

/**
 * Draws render targets in dependency order. Each is drawn offscreen and then copied, so one that sees itself sees its
 * last frame.
 */
class RenderTargets implements Feature {
  private readonly world: World;
  private readonly renderer: Renderer;

  constructor(world: World, renderer: Renderer) {
    this.world = world;
    this.renderer = renderer;
  }

  beforeViews(device: Device): void {
    const { target } = this.world.store(Camera);
    const pending = new Set(this.world.query(Camera).flatMap((camera) => target[camera] ?? []));
    const visit = (next: RenderTarget): void => {
      if (!pending.delete(next)) return;
      if (pending.size > 0) for (const dependency of this.dependenciesOf(next)) visit(dependency);
      this.draw(device, next);
    };
    for (const next of pending) visit(next);
  }

  private viewsOf(target: RenderTarget): View[] {
    return this.world.resource(Cameras).drawnInto(target, sizeOf(this.renderer.submitter.textures.standalone(target)));
  }

  private dependenciesOf(target: RenderTarget): RenderTarget[] {
    const { table, materials } = this.world.resource(Drawables);
    return this.viewsOf(target).flatMap((view) => {
      const { slots, count } = this.renderer.cull(view);
      return [...new Set(slots.subarray(0, count).map((slot) => table.states[slot * STATE + MATERIAL]))]
        .map((id) => materials.pool.values[id] as MaterialKey)
        .flatMap(({ texture, maps }) => [texture, ...maps.map((map) => map.texture)])
        .filter((texture) => texture instanceof RenderTarget);
    });
  }

  private draw(device: Device, target: RenderTarget): void {
    const { world, renderer } = this;
    const { gl } = device;
    const views = this.viewsOf(target);
    world.resource(Watched).add(target);
    if (views.length === 0) return;
    const copy = renderer.submitter.textures.standalone(target);
    const { width, height } = copy;
    const pool = world.resource(Scratch)();
    const { samples } = target;
    const sceneTarget = pool.withDepth(width, height, gl.RGBA8, samples);
    const resolved = pool.texture(width, height, gl.RGBA8);
    const background = clearColor(target.background ?? world.background, target.coverage !== 'opaque');
    const area = { x: 0, y: 0, width, height };
    renderer.drawViews(views, { ...area, framebuffer: sceneTarget.framebuffer, samples, pixelRatio: 1, background });
    sceneTarget.resolve(resolved.framebuffer);
    drawIntoTexture(device, copy, target.mipmaps, STORE, { picture: resolved.texture });
    pool.release(sceneTarget, resolved);
    target.draws++;
  }
}

/** Lets cameras draw into textures from `createRenderTarget`. */
export function renderTargets(): Plugin {
  return (world) => {
    world.provide(Camera, 'renderTargets');
    world.resource(Rendering)?.add('targets', (renderer) => new RenderTargets(world, renderer));
  };
}
