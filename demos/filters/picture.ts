import { drawTexture, type Texture } from 'windhover';

/** Balloons over hills at sunrise: broad gradients, hard edges and a bright spot, for the effects to work on. */
export function paintPicture(): Texture {
  return drawTexture(1280, 720, (pen) => {
    const fade = (from: number, to: number, ...colors: string[]): CanvasGradient => {
      const gradient = pen.createLinearGradient(0, from, 0, to);
      for (const [i, color] of colors.entries()) gradient.addColorStop(i / (colors.length - 1), color);
      return gradient;
    };
    pen.fillStyle = fade(0, 500, '#243b8a', '#7a5fb5', '#f08a8a', '#ffd08a');
    pen.fillRect(0, 0, 1280, 720);
    pen.fillStyle = '#fffbe8';
    pen.arc(850, 400, 74, 0, 7);
    pen.fill();

    for (const [i, color] of ['#d9808f', '#96588f', '#573b7a', '#26214d'].entries()) {
      const top = 440 + 52 * i;
      pen.beginPath();
      pen.moveTo(0, 720);
      for (let x = 0; x <= 1280; x += 4)
        pen.lineTo(
          x,
          top + 34 * Math.sin(x / (150 + 30 * i) + 2.2 * i) + 12 * Math.sin(x / 53 + 5 * i) + 3 * Math.sin(x / 17 + i),
        );
      pen.lineTo(1280, 720);
      pen.fillStyle = color;
      pen.fill();
    }

    const balloons = [
      [370, 235, 1.25, '#ff5a4e', '#fff0d0'],
      [1060, 170, 0.62, '#2ec4b6', '#ffe066'],
      [660, 250, 0.34, '#ffb238', '#7b3fa0'],
    ] as const;
    for (const [x, y, scale, ...stripes] of balloons) {
      pen.setTransform(scale, 0, 0, scale, x, y);
      pen.strokeStyle = pen.fillStyle = '#3a2440';
      pen.lineWidth = 2;
      pen.stroke(new Path2D('M-22 128 L-13 160 M22 128 L13 160'));
      pen.fill(new Path2D('M-17 158 h34 l-4 24 h-26 z'));
      for (const [i, share] of [1, 0.78, 0.5, 0.17].entries()) {
        pen.setTransform(scale * share, 0, 0, scale, x, y);
        pen.fillStyle = stripes[i % 2];
        pen.fill(new Path2D('M-24 130 C-50 80 -100 55 -100 0 A100 100 0 0 1 100 0 C100 55 50 80 24 130 z'));
      }
    }
  });
}
