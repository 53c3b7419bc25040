import { toBase64 } from './screen.js';

/** One encoded frame. The first has the configuration that a decoder needs. */
export interface VideoPacket {
  readonly base64: string;
  readonly type: 'key' | 'delta';
  readonly config?: VideoDecoderConfig;
}

/** Seconds from one key frame to the next: how far a player must decode to seek. */
const KEY_INTERVAL = 2;

/** VP9's scale runs from 0, which is lossless, to 63. */
const QUANTIZER = 16;

/** Encodes frames as VP9, at an even quality and with none dropped, however long each takes. */
export class VideoPackets {
  private readonly encoder: VideoEncoder;
  private readonly fps: number;
  private readonly packets: Promise<VideoPacket>[] = [];
  private count = 0;
  private failure: Error | undefined;

  constructor(width: number, height: number, fps: number) {
    if (typeof VideoEncoder !== 'function') throw new Error('This browser cannot encode video: it has no WebCodecs.');
    this.fps = fps;
    this.encoder = new VideoEncoder({
      output: (chunk, { decoderConfig: config } = {}) => {
        const bytes = new Uint8Array(chunk.byteLength);
        chunk.copyTo(bytes);
        this.packets.push(toBase64(bytes).then((base64) => ({ base64, type: chunk.type, ...(config && { config }) })));
      },
      error: ({ message }) => {
        this.failure = new Error(`The browser cannot encode ${width}x${height} VP9 video: ${message}`);
      },
    });
    this.encoder.configure({
      codec: 'vp09.00.10.08',
      width,
      height,
      framerate: fps,
      bitrateMode: 'quantizer',
      latencyMode: 'quality',
      hardwareAcceleration: 'prefer-software',
    });
  }

  /** Takes a frame, and returns the packets that are ready. It waits while the encoder is behind, so that none pile up. */
  async add({ data, width, height }: ImageData): Promise<VideoPacket[]> {
    const { encoder, fps } = this;
    while (encoder.encodeQueueSize > 1 && !this.failure) await new Promise((resolve) => setTimeout(resolve, 1));
    if (this.failure) throw this.failure;
    const timing = { timestamp: Math.round((this.count * 1e6) / fps), duration: Math.round(1e6 / fps) };
    const frame = new VideoFrame(data, { format: 'RGBX', codedWidth: width, codedHeight: height, ...timing });
    const options = { keyFrame: this.count++ % Math.ceil(KEY_INTERVAL * fps) === 0, vp9: { quantizer: QUANTIZER } };
    encoder.encode(frame, options);
    frame.close();
    return Promise.all(this.packets.splice(0));
  }

  /** Returns the last packets. */
  async end(): Promise<VideoPacket[]> {
    await this.encoder.flush().catch((error: unknown) => Promise.reject(this.failure ?? error));
    this.encoder.close();
    return Promise.all(this.packets.splice(0));
  }
}
