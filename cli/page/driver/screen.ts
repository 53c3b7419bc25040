import type { Vec2 } from '../../../index.js';

const GL_ERRORS = [
  'INVALID_ENUM',
  'INVALID_VALUE',
  'INVALID_OPERATION',
  'INVALID_FRAMEBUFFER_OPERATION',
  'OUT_OF_MEMORY',
] as const;

/** The canvas of a scripted run. Its pixels must be read in the task that drew them. */
export class Screen {
  readonly canvas: HTMLCanvasElement = document.body.appendChild(document.createElement('canvas'));
  private readonly size: Readonly<Vec2> | undefined;
  private context: CanvasRenderingContext2D | undefined;

  /** With a `size`, every image is that large, and has the canvas in its middle. */
  constructor(size?: Readonly<Vec2>) {
    this.size = size;
  }

  /** Throws if WebGL has reported an error. `redraw` is used to find the call that made it. */
  check(redraw?: () => void): void {
    const { gl, canvas } = this;
    if (gl.isContextLost()) throw new Error('The WebGL context was lost. The picture may be too large for the memory.');
    if (gl.drawingBufferWidth < canvas.width || gl.drawingBufferHeight < canvas.height) {
      throw new Error(
        `The browser cannot draw ${canvas.width}x${canvas.height} pixels, only ${gl.drawingBufferWidth}x${gl.drawingBufferHeight}.`,
      );
    }
    const code = gl.getError();
    if (code === gl.NO_ERROR) return;
    throw (redraw && this.findFailingCall(redraw)) ?? new Error(`WebGL reported ${this.nameOf(code)}.`);
  }

  /** The frame as a PNG, in base64. */
  png(): string {
    const { canvas, size } = this;
    const fits = !size || (canvas.width === size[0] && canvas.height === size[1]);
    return (fits ? canvas : this.composite('transparent').canvas).toDataURL('image/png').split(',')[1];
  }

  /** The frame over black. */
  opaque(): ImageData {
    const context = this.composite('#000');
    return context.getImageData(0, 0, context.canvas.width, context.canvas.height);
  }

  private get gl(): WebGL2RenderingContext {
    return this.canvas.getContext('webgl2') as WebGL2RenderingContext;
  }

  private composite(background: string): CanvasRenderingContext2D {
    const { canvas } = this;
    const [width, height] = this.size ?? [canvas.width, canvas.height];
    this.context ??= document
      .createElement('canvas')
      .getContext('2d', { willReadFrequently: true }) as CanvasRenderingContext2D;
    const { context } = this;
    Object.assign(context.canvas, { width, height });
    context.fillStyle = background;
    context.fillRect(0, 0, width, height);
    context.drawImage(canvas, (width - canvas.width) >> 1, (height - canvas.height) >> 1);
    return context;
  }

  private nameOf(code: number): string {
    return GL_ERRORS.find((name) => this.gl[name] === code) ?? `error 0x${code.toString(16)}`;
  }

  /** Redraws with `getError` after every GL call. That is slow, so it is done only once there is known to be an error. */
  private findFailingCall(redraw: () => void): Error | undefined {
    const { gl } = this;
    let found: Error | undefined;
    while (gl.getError() !== gl.NO_ERROR);
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(Object.getPrototypeOf(gl)))) {
      if (typeof value !== 'function' || name === 'getError' || name === 'constructor') continue;
      const checked = (...values: unknown[]): unknown => {
        const result: unknown = value.apply(gl, values);
        const code = gl.getError();
        if (code !== gl.NO_ERROR) found ??= new Error(`WebGL reported ${this.nameOf(code)} in gl.${name}().`);
        return result;
      };
      Object.assign(gl, { [name]: checked });
    }
    redraw();
    return found;
  }
}

/** Bytes as base64, which is how they leave a page fastest. */
export function toBase64(bytes: Uint8Array<ArrayBuffer> | Uint8ClampedArray<ArrayBuffer>): Promise<string> {
  const reader = new FileReader();
  reader.readAsDataURL(new Blob([bytes]));
  return new Promise((resolve, reject) => {
    reader.onload = () => resolve(String(reader.result).split(',')[1]);
    reader.onerror = () => reject(reader.error);
  });
}
