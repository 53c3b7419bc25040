import { drawTexture, type Texture } from 'windhover';

type Context2D = OffscreenCanvasRenderingContext2D;
type Random = () => number;

/** A skin, and the colours of its patches. */
export const VARIETIES = [
  ['#fbf4e8', '#ee3d17'],
  ['#ffb52e', '#ffd977'],
  ['#f8f1e6', '#f2541b', '#1d1f28'],
  ['#f4601c', '#fff3e2'],
  ['#fbf4e8', '#f97c1a'],
  ['#23252f', '#f0481a', '#f6efe4'],
];

/** Half of a fish that faces right, 512 long, about the line y = 0. */
const FLANK = 'C496 -24 452 -47 388 -49 C300 -52 205 -22 118 -8 L118 8 C205 22 300 52 388 49 C452 47 496 24 496 0 Z';
const FINS = [
  'M408 -40 C404 -88 366 -118 338 -108 C326 -88 350 -58 380 -42 Z',
  'M282 -34 C270 -62 244 -72 230 -66 C230 -52 244 -36 258 -28 Z',
  'M140 1 L140 -7 C100 -14 62 -58 12 -54 C22 -30 48 -14 58 1 Z',
];

function fade(gradient: CanvasGradient, ...colors: string[]): CanvasGradient {
  for (const [i, color] of colors.entries()) gradient.addColorStop(i / (colors.length - 1), color);
  return gradient;
}

function oval(
  context: Context2D,
  fill: string | CanvasGradient,
  x: number,
  y: number,
  across: number,
  down = across,
): void {
  context.fillStyle = fill;
  context.beginPath();
  context.ellipse(x, y, across, down, 0, 0, 7);
  context.fill();
}

/** A koi from above. */
export function paintKoi([skin, ...patches]: string[], random: Random): Texture {
  return drawTexture(512, 256, (context) => {
    for (const side of [1, -1]) {
      context.setTransform(1, 0, 0, side, 0, 128);
      for (const [i, fin] of FINS.entries()) {
        const [x, y] = [
          [396, -36],
          [272, -28],
          [150, 0],
        ][i];
        context.save();
        context.clip(new Path2D(fin));
        oval(
          context,
          fade(context.createRadialGradient(x, y, 0, x, y, [105, 66, 160][i]), skin, `${skin}99`, '#ffffff38'),
          x,
          y,
          170,
        );
        context.strokeStyle = '#ffffff40';
        for (let angle = 2.6; angle < 5; angle += 0.09)
          context.stroke(new Path2D(`M${x} ${y} l${170 * Math.cos(angle)} ${170 * Math.sin(angle)}`));
        context.restore();
      }
    }
    context.clip(new Path2D(`M496 0 ${FLANK}`));
    oval(context, skin, 300, 0, 300);
    for (const [i, color] of patches.entries()) {
      for (let x = 445 - 60 * i; x > 140; x -= 85 + 40 * random()) {
        const [y, size] = [40 * (random() - 0.5), (0.5 + x / 800) * (i ? 11 : 24)];
        for (let blob = 0; blob < 9; blob++)
          oval(
            context,
            color,
            x + 1.9 * size * (random() - 0.5),
            y + 1.7 * size * (random() - 0.5),
            size * (0.5 + 0.5 * random()),
          );
      }
    }
    context.strokeStyle = '#40201018';
    for (let x = 130; x < 410; x += 9)
      for (let y = -54 + (x % 2) * 6; y < 54; y += 12) context.stroke(new Path2D(`M${x} ${y - 6} a6 6 0 0 0 0 12`));
    // Its sides curve away into the water.
    context.strokeStyle = '#0a30380b';
    for (context.lineWidth = 36; context.lineWidth > 4; context.lineWidth -= 4)
      context.stroke(new Path2D(`M496 0 ${FLANK}`));
    oval(context, '#ffffff30', 300, 0, 85, 2.5);
    for (const side of [1, -1]) oval(context, '#15151c', 463, 29 * side, 5, 3.5);
  });
}

/** A shape's blur, in black. The shape itself is drawn out of sight. */
function paintShadow(width: number, height: number, shape: (context: Context2D) => void): Texture {
  return drawTexture(width, height, (context) => {
    Object.assign(context, { shadowColor: '#000', shadowBlur: 9, shadowOffsetX: 1000 });
    context.translate(-1000, height / 2);
    shape(context);
  });
}

export const paintKoiShadow = (): Texture =>
  paintShadow(128, 64, (context) => {
    context.scale(0.235, 0.25);
    context.fill(new Path2D(`M496 0 ${FLANK} M140 0 L40 -34 L40 34 Z M410 0 L350 -85 L350 85 Z`));
  });

export const paintPadShadow = (): Texture => paintShadow(96, 96, (context) => oval(context, '#000', 48, 0, 36));

/** A lily pad, with its notch and its veins. */
export function paintPad(hue: number, random: Random): Texture {
  return drawTexture(384, 384, (context) => {
    const [outline, lean] = [new Path2D('M14 0'), 7 * random()];
    for (let angle = 0.11; angle < 6.18; angle += 0.03) {
      const radius =
        180 +
        3 * Math.sin(5 * angle + lean) +
        1.5 * Math.sin(13 * angle) -
        14 * Math.exp(-14 * (Math.min(angle, 6.28 - angle) - 0.11));
      outline.lineTo(radius * Math.cos(angle), radius * Math.sin(angle));
    }
    outline.closePath();
    context.translate(192, 192);
    context.clip(outline);
    oval(
      context,
      fade(
        context.createRadialGradient(0, 0, 0, 0, 0, 185),
        `hsl(${hue - 22} 48% 52%)`,
        `hsl(${hue} 42% 39%)`,
        `hsl(${hue + 14} 46% 31%)`,
      ),
      0,
      0,
      190,
    );
    context.strokeStyle = `hsl(${hue - 25} 60% 70% / 0.26)`;
    for (let vein = 1; vein < 15; vein++) {
      context.rotate(6.283 / 15);
      context.lineWidth = 2.5;
      context.stroke(new Path2D(`M0 0 Q50 ${10 * random() - 5} 105 0 Q140 -6 172 -20 M105 0 Q140 6 172 18`));
    }
    context.setTransform(1, 0, 0, 1, 192, 192);
    context.lineWidth = 8;
    context.stroke(outline);
  });
}

/** A water lily: rings of petals about a golden heart. */
export function paintLily(): Texture {
  return drawTexture(320, 320, (context) => {
    context.translate(160, 160);
    Object.assign(context, { shadowColor: '#4a103877', shadowBlur: 10 });
    for (const [length, petals] of [
      [146, 11],
      [118, 10],
      [86, 8],
      [56, 7],
    ]) {
      context.rotate(0.3);
      context.fillStyle = fade(context.createLinearGradient(0, 0, length, 0), '#fff3d6', '#ffeef2', '#f78fb5');
      for (let petal = 0; petal < petals; petal++) {
        context.rotate(6.283 / petals);
        context.fill(
          new Path2D(`M0 0 Q${0.62 * length} ${-0.36 * length} ${length} 0 Q${0.62 * length} ${0.36 * length} 0 0`),
        );
      }
    }
    oval(context, '#f5a914', 0, 0, 21);
    context.shadowBlur = 0;
    for (let i = 0; i < 46; i++)
      oval(context, '#ffe36e', 3.6 * Math.sqrt(i) * Math.cos(2.4 * i), 3.6 * Math.sqrt(i) * Math.sin(2.4 * i), 2.4);
  });
}
