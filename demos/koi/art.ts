import { drawTexture, type Texture } from 'windhover';

type Pen = OffscreenCanvasRenderingContext2D;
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

function oval(pen: Pen, fill: string | CanvasGradient, x: number, y: number, across: number, down = across): void {
  pen.fillStyle = fill;
  pen.beginPath();
  pen.ellipse(x, y, across, down, 0, 0, 7);
  pen.fill();
}

/** A koi from above. */
export function paintKoi([skin, ...patches]: string[], random: Random): Texture {
  return drawTexture(512, 256, (pen) => {
    for (const side of [1, -1]) {
      pen.setTransform(1, 0, 0, side, 0, 128);
      for (const [i, fin] of FINS.entries()) {
        const [x, y] = [
          [396, -36],
          [272, -28],
          [150, 0],
        ][i];
        pen.save();
        pen.clip(new Path2D(fin));
        oval(
          pen,
          fade(pen.createRadialGradient(x, y, 0, x, y, [105, 66, 160][i]), skin, `${skin}99`, '#ffffff38'),
          x,
          y,
          170,
        );
        pen.strokeStyle = '#ffffff40';
        for (let turn = 2.6; turn < 5; turn += 0.09)
          pen.stroke(new Path2D(`M${x} ${y} l${170 * Math.cos(turn)} ${170 * Math.sin(turn)}`));
        pen.restore();
      }
    }
    pen.clip(new Path2D(`M496 0 ${FLANK}`));
    oval(pen, skin, 300, 0, 300);
    for (const [i, color] of patches.entries()) {
      for (let x = 445 - 60 * i; x > 140; x -= 85 + 40 * random()) {
        const [y, size] = [40 * (random() - 0.5), (0.5 + x / 800) * (i ? 11 : 24)];
        for (let blob = 0; blob < 9; blob++)
          oval(
            pen,
            color,
            x + 1.9 * size * (random() - 0.5),
            y + 1.7 * size * (random() - 0.5),
            size * (0.5 + 0.5 * random()),
          );
      }
    }
    pen.strokeStyle = '#40201018';
    for (let x = 130; x < 410; x += 9)
      for (let y = -54 + (x % 2) * 6; y < 54; y += 12) pen.stroke(new Path2D(`M${x} ${y - 6} a6 6 0 0 0 0 12`));
    // Its sides curve away into the water.
    pen.strokeStyle = '#0a30380b';
    for (pen.lineWidth = 36; pen.lineWidth > 4; pen.lineWidth -= 4) pen.stroke(new Path2D(`M496 0 ${FLANK}`));
    oval(pen, '#ffffff30', 300, 0, 85, 2.5);
    for (const side of [1, -1]) oval(pen, '#15151c', 463, 29 * side, 5, 3.5);
  });
}

/** A shape's blur, in black. The shape itself is drawn out of sight. */
function paintShadow(width: number, height: number, shape: (pen: Pen) => void): Texture {
  return drawTexture(width, height, (pen) => {
    Object.assign(pen, { shadowColor: '#000', shadowBlur: 9, shadowOffsetX: 1000 });
    pen.translate(-1000, height / 2);
    shape(pen);
  });
}

export const paintKoiShadow = (): Texture =>
  paintShadow(128, 64, (pen) => {
    pen.scale(0.235, 0.25);
    pen.fill(new Path2D(`M496 0 ${FLANK} M140 0 L40 -34 L40 34 Z M410 0 L350 -85 L350 85 Z`));
  });

export const paintPadShadow = (): Texture => paintShadow(96, 96, (pen) => oval(pen, '#000', 48, 0, 36));

/** A lily pad, with its notch and its veins. */
export function paintPad(hue: number, random: Random): Texture {
  return drawTexture(384, 384, (pen) => {
    const [outline, lean] = [new Path2D('M14 0'), 7 * random()];
    for (let turn = 0.11; turn < 6.18; turn += 0.03) {
      const radius =
        180 +
        3 * Math.sin(5 * turn + lean) +
        1.5 * Math.sin(13 * turn) -
        14 * Math.exp(-14 * (Math.min(turn, 6.28 - turn) - 0.11));
      outline.lineTo(radius * Math.cos(turn), radius * Math.sin(turn));
    }
    outline.closePath();
    pen.translate(192, 192);
    pen.clip(outline);
    oval(
      pen,
      fade(
        pen.createRadialGradient(0, 0, 0, 0, 0, 185),
        `hsl(${hue - 22} 48% 52%)`,
        `hsl(${hue} 42% 39%)`,
        `hsl(${hue + 14} 46% 31%)`,
      ),
      0,
      0,
      190,
    );
    pen.strokeStyle = `hsl(${hue - 25} 60% 70% / 0.26)`;
    for (let vein = 1; vein < 15; vein++) {
      pen.rotate(6.283 / 15);
      pen.lineWidth = 2.5;
      pen.stroke(new Path2D(`M0 0 Q50 ${10 * random() - 5} 105 0 Q140 -6 172 -20 M105 0 Q140 6 172 18`));
    }
    pen.setTransform(1, 0, 0, 1, 192, 192);
    pen.lineWidth = 8;
    pen.stroke(outline);
  });
}

/** A water lily: rings of petals about a golden heart. */
export function paintLily(): Texture {
  return drawTexture(320, 320, (pen) => {
    pen.translate(160, 160);
    Object.assign(pen, { shadowColor: '#4a103877', shadowBlur: 10 });
    for (const [length, petals] of [
      [146, 11],
      [118, 10],
      [86, 8],
      [56, 7],
    ]) {
      pen.rotate(0.3);
      pen.fillStyle = fade(pen.createLinearGradient(0, 0, length, 0), '#fff3d6', '#ffeef2', '#f78fb5');
      for (let petal = 0; petal < petals; petal++) {
        pen.rotate(6.283 / petals);
        pen.fill(
          new Path2D(`M0 0 Q${0.62 * length} ${-0.36 * length} ${length} 0 Q${0.62 * length} ${0.36 * length} 0 0`),
        );
      }
    }
    oval(pen, '#f5a914', 0, 0, 21);
    pen.shadowBlur = 0;
    for (let i = 0; i < 46; i++)
      oval(pen, '#ffe36e', 3.6 * Math.sqrt(i) * Math.cos(2.4 * i), 3.6 * Math.sqrt(i) * Math.sin(2.4 * i), 2.4);
  });
}
