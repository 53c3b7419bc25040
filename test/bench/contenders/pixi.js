import { Container, Particle, ParticleContainer, Rectangle, Sprite, Texture } from 'pixi.js';
import { createRenderer } from './pixi-view.js';
import { offer, spritePositions, TEXTURES, tile } from './workload.js';

function packedByHand() {
  const sheet = Object.assign(document.createElement('canvas'), { width: 32 * TEXTURES, height: 32 });
  for (let i = 0; i < TEXTURES; i++) sheet.getContext('2d').drawImage(tile(i), i * 32, 0);
  const { source } = Texture.from(sheet);
  return Array.from({ length: TEXTURES }, (_, i) => new Texture({ source, frame: new Rectangle(i * 32, 0, 32, 32) }));
}

// mode: loose for 64 separate textures, atlas for one packed by hand, or particles for that and a ParticleContainer.
window.setUp = async (n, mode) => {
  const renderer = await createRenderer();
  const textures =
    mode === 'loose' ? Array.from({ length: TEXTURES }, (_, i) => Texture.from(tile(i))) : packedByHand();
  const stage =
    mode === 'particles'
      ? new ParticleContainer({ dynamicProperties: { position: true, rotation: true } })
      : new Container();
  const sprites = spritePositions(n).map(([x, y], i) => {
    const texture = textures[i % TEXTURES];
    return mode === 'particles'
      ? stage.addParticle(new Particle({ texture, x, y, anchorX: 0.5, anchorY: 0.5, scaleX: 1 / 8, scaleY: 1 / 8 }))
      : stage.addChild(new Sprite({ texture, x, y, anchor: 0.5, scale: 1 / 8 }));
  });
  return offer(renderer.gl, (seconds) => {
    for (let i = 0; i < n; i++) sprites[i].rotation = seconds + i;
    renderer.render(stage);
  });
};
