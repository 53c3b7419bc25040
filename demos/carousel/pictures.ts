import { drawTexture, type Texture } from 'windhover';

/** Each picture's title, the hues of its sky at the top and at the horizon, and how light it is. */
// biome-ignore format: a table
export const PICTURES = [
  ['Sundown', 320, 420, 0.62], ['Afterglow', 280, 380, 0.5], ['Moonrise', 275, 240, 0.3], ['Northern night', 260, 165, 0.32],
  ['First light', 250, 350, 0.58], ['Morning mist', 220, 110, 0.78], ['High summer', 245, 200, 0.7], ['Green hills', 200, 120, 0.72],
  ['Dry season', 50, 90, 0.72], ['Harvest', 15, 75, 0.62],
] as const;

/** Paints a sky, a sun and five ranges of hills. */
export function paint([, top, horizon, light]: (typeof PICTURES)[number], random: () => number): Texture {
  return drawTexture(384, 512, (context) => {
    context.roundRect(2, 2, 380, 508, 22);
    context.clip();
    const sky = context.createLinearGradient(0, 0, 0, 330);
    for (let i = 0; i <= 8; i++)
      sky.addColorStop(i / 8, `oklch(${light + i * 0.028} 0.13 ${top + ((horizon - top) * i) / 8})`);
    context.fillStyle = sky;
    context.fillRect(0, 0, 384, 512);
    context.fillStyle = '#fffbea';
    for (let i = 0; i < 60 && light < 0.4; i++) context.fillRect(random() * 384, random() * 280, 1.6, 1.6);
    context.beginPath();
    context.arc(90 + random() * 200, 130 + random() * 100, 34 + random() * 18, 0, 7);
    context.fill();
    for (let range = 0; range < 5; range++) {
      const phase = random() * 99;
      context.fillStyle = `oklch(${(light + 0.1) * (1 - range * 0.16)} 0.09 ${horizon + ((top - horizon) * (range + 1)) / 5})`;
      context.beginPath();
      for (let x = 0; x <= 384; x += 4) {
        const ridge =
          Math.abs(Math.sin(x / 95 + phase)) * 44 + Math.sin(x / 31 + phase * 2) * 9 + Math.sin(x / 11 + phase) * 2;
        context.lineTo(x, 250 + range * 48 + ridge * (1 - range * 0.12));
      }
      context.lineTo(384, 512);
      context.lineTo(0, 512);
      context.fill();
    }
  });
}
