import { drawTexture, type Texture } from 'windhover';

/** Balloons over hills at sunrise: broad gradients, hard edges and a bright spot, for the effects to work on. */
export function paintPicture(): Texture {
  return drawTexture(1280, 720, (context) => {
    const fade = (from: number, to: number, ...colors: string[]): CanvasGradient => {
      const gradient = context.createLinearGradient(0, from, 0, to);
      for (const [i, color] of colors.entries()) gradient.addColorStop(i / (colors.length - 1), color);
      return gradient;
    };
    context.fillStyle = fade(0, 500, '#243b8a', '#7a5fb5', '#f08a8a', '#ffd08a');
    context.fillRect(0, 0, 1280, 720);
    context.fillStyle = '#fffbe8';
    context.arc(850, 400, 74, 0, 7);
    context.fill();

    for (const [i, color] of ['#d9808f', '#96588f', '#573b7a', '#26214d'].entries()) {
      const top = 440 + 52 * i;
      context.beginPath();
      context.moveTo(0, 720);
      for (let x = 0; x <= 1280; x += 4)
        context.lineTo(
          x,
          top + 34 * Math.sin(x / (150 + 30 * i) + 2.2 * i) + 12 * Math.sin(x / 53 + 5 * i) + 3 * Math.sin(x / 17 + i),
        );
      context.lineTo(1280, 720);
      context.fillStyle = color;
      context.fill();
    }

    const balloons = [
      [370, 235, 1.25, '#ff5a4e', '#fff0d0'],
      [1060, 170, 0.62, '#2ec4b6', '#ffe066'],
      [660, 250, 0.34, '#ffb238', '#7b3fa0'],
    ] as const;
    for (const [x, y, scale, ...stripes] of balloons) {
      context.setTransform(scale, 0, 0, scale, x, y);
      context.strokeStyle = context.fillStyle = '#3a2440';
      context.lineWidth = 2;
      context.stroke(new Path2D('M-22 128 L-13 160 M22 128 L13 160'));
      context.fill(new Path2D('M-17 158 h34 l-4 24 h-26 z'));
      for (const [i, fraction] of [1, 0.78, 0.5, 0.17].entries()) {
        context.setTransform(scale * fraction, 0, 0, scale, x, y);
        context.fillStyle = stripes[i % 2];
        context.fill(new Path2D('M-24 130 C-50 80 -100 55 -100 0 A100 100 0 0 1 100 0 C100 55 50 80 24 130 z'));
      }
    }
  });
}
