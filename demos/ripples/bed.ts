import { drawTexture, type Texture } from 'windhover';

const STONES = ['#c9bfa8', '#8f9a94', '#b08d6e', '#66757a', '#dcd6c4', '#9c7c68', '#7d8a76', '#a9a69c'];

/** Pebbles, dropped one on another. */
export function paintBed(random: () => number): Texture {
  return drawTexture(
    1280,
    720,
    (context) => {
      context.fillStyle = '#2c3634';
      context.fillRect(0, 0, 1280, 720);
      const placed: [number, number, number][] = [];
      for (let i = 0; i < 30_000; i++) {
        const [x, y, radius] = [
          1280 * random(),
          720 * random(),
          7 + 42 * (1 - i / 30_000) ** 6 * (0.4 + 0.6 * random()),
        ];
        if (placed.every(([u, v, other]) => (x - u) ** 2 + (y - v) ** 2 > (0.8 * (radius + other)) ** 2))
          placed.push([x, y, radius]);
      }
      for (const [x, y, radius] of placed.reverse()) {
        const outline = [radius, radius * (0.66 + 0.25 * random()), Math.PI * random(), 0, 7] as const;
        const shade = context.createRadialGradient(
          x - radius / 3,
          y - radius / 3,
          0,
          x - radius / 5,
          y - radius / 5,
          1.25 * radius,
        );
        for (const [i, color] of ['#ffffff38', '#ffffff00', '#08161a88'].entries()) shade.addColorStop(i / 2, color);
        const layers = [
          ['#06101259', radius / 7],
          [STONES[Math.floor(random() * STONES.length)], 0],
          [shade, 0],
        ] as const;
        for (const [fill, offset] of layers) {
          context.fillStyle = fill;
          context.beginPath();
          context.ellipse(x + offset, y + offset, ...outline);
          context.fill();
        }
      }
    },
    { wrap: 'mirror', mipmaps: false },
  );
}
