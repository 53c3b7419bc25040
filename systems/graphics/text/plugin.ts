import { Text } from '../../../components/graphics/text.js';
import type { Plugin } from '../../../engine/world/world.js';
import { QuadGroups } from '../../drawables/quad-groups.js';
import { Rendering } from '../../render/renderer.js';
import { snapToPixels } from '../sprite/snapping.js';
import { TextBlock, TextContext } from './block.js';

/** Draws Text components. */
export function text(): Plugin {
  return (world) => {
    world.provide(Text);
    const context = new TextContext(world);
    const { cache } = context;
    const groups = world.resource(QuadGroups);
    world.observe(Text, {
      values: false,
      add: (entity) => groups.set(entity, new TextBlock(context, entity)),
      remove: (entity) => groups.set(entity, null),
    });
    world.addSystem('afterDraw', function forgetGlyphs() {
      cache.tick();
    });
    world.addSystem('beforeStep', function checkFonts() {
      cache.pageFonts.check();
    });
    world.resource(Rendering)?.add('fonts', () => ({ refresh: cache.pageFonts.check }));
    snapToPixels(world);
  };
}
