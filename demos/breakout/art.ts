import { createTone, drawTexture, type Texture } from 'windhover';

/** A rounded, shaded bar in white, for sprites to tint. It is drawn at four texels a unit. */
export function bar(width: number, height: number, radius: number): Texture {
  return drawTexture(width * 4, height * 4, (context) => {
    const shade = context.createLinearGradient(0, 0, 0, height * 4);
    for (const [at, color] of [
      [0, '#fff'],
      [0.2, '#ededed'],
      [0.8, '#dcdcdc'],
      [1, '#a5a5b5'],
    ] as const)
      shade.addColorStop(at, color);
    context.fillStyle = shade;
    context.roundRect(0, 0, width * 4, height * 4, radius * 4);
    context.fill();
  });
}

/** A soft spot of light. */
export function glow(): Texture {
  return drawTexture(128, 128, (context) => {
    const light = context.createRadialGradient(64, 64, 0, 64, 64, 64);
    for (let i = 0; i <= 10; i++) light.addColorStop(i / 10, `rgb(255 255 255 / ${(1 - i / 10) ** 2})`);
    context.fillStyle = light;
    context.fillRect(0, 0, 128, 128);
  });
}

export const SOUNDS = {
  wall: createTone({ notes: [220], duration: 0.06 }),
  paddle: createTone({ notes: [330], duration: 0.12, slide: 1.3 }),
  brick: createTone({ notes: [523], duration: 0.16, wave: 'sine' }),
  miss: createTone({ notes: [260], duration: 0.5, wave: 'square', slide: 0.3, volume: 0.2 }),
  lose: createTone({ notes: [392, 330, 262, 196], duration: 1 }),
  win: createTone({ notes: [523, 659, 784, 1047, 784, 1047], duration: 0.9 }),
};
