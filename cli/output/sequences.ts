import { appendFileSync, closeSync, openSync, writeFileSync, writeSync } from 'node:fs';
import type { StreamTargetChunk } from 'mediabunny';
import type { Vec2 } from '../../index.js';
import type { VideoPacket } from '../page/driver/video.js';
import type { Session } from '../session/session.js';
import { GifFrames } from './gif.js';
import { type Staging, writing } from './staging.js';

/** Captures a scene's frames one by one, and writes each as it comes. */
export interface VideoWriter {
  /** Draws and writes the frame that is `seconds` after the last. `number` counts from the scene's start. */
  writeFrame(seconds: number, number: number): Promise<void>;
  end(): Promise<void>;
}

/** A video's source and destination. */
export interface VideoOptions {
  readonly session: Session;
  readonly staging: Staging;
  readonly out: string;
  readonly size: Readonly<Vec2>;
  readonly fps: number;
}

/** Where a frame's number goes in a file's name, as printf writes it: %d, or %04d for four digits. */
export const FRAME_NUMBER = /%(?:0(\d))?d(?=[^\\/]*$)/;

/** Opens a writer for a WebM file, a GIF or numbered PNG files. */
export async function openVideo(options: VideoOptions): Promise<VideoWriter> {
  if (/\.webm$/i.test(options.out)) return webm(options);
  return /\.gif$/i.test(options.out) ? gif(options) : numbered(options);
}

function numbered({ session, staging, out }: VideoOptions): VideoWriter {
  return {
    async writeFrame(seconds, number) {
      const path = out.replace(FRAME_NUMBER, (_, digits = 0) => String(number).padStart(Number(digits), '0'));
      const png = await session.call('png', seconds);
      writing(path, () => writeFileSync(staging.tempPathFor(path), png, 'base64'));
    },
    async end() {},
  };
}

function gif({ session, staging, out, size, fps }: VideoOptions): VideoWriter {
  const frames = new GifFrames(...size, fps);
  const append = (bytes: Uint8Array): void => writing(out, () => appendFileSync(staging.tempPathFor(out), bytes));
  return {
    writeFrame: async (seconds) => append(frames.add(Buffer.from(await session.call('rgba', seconds), 'base64'))),
    end: async () => append(frames.end()),
  };
}

async function webm({ session, staging, out, fps }: VideoOptions): Promise<VideoWriter> {
  const { EncodedPacket, EncodedVideoPacketSource, Output, StreamTarget, WebMOutputFormat } = await import(
    'mediabunny'
  );
  writing(out, () => writeFileSync(staging.tempPathFor(out), ''));
  // The muxer goes back to fill in the length. It writes seldom, so the file need not be kept open.
  const write = ({ data, position }: StreamTargetChunk): void =>
    writing(out, () => {
      const file = openSync(staging.tempPathFor(out), 'r+');
      try {
        for (let done = 0; done < data.length; )
          done += writeSync(file, data, done, data.length - done, position + done);
      } finally {
        closeSync(file);
      }
    });
  const output = new Output({
    format: new WebMOutputFormat(),
    target: new StreamTarget(new WritableStream({ write })),
  });
  const track = new EncodedVideoPacketSource('vp9');
  output.addVideoTrack(track, { frameRate: fps });
  await output.start();
  let count = 0;
  const mux = async (packets: VideoPacket[]): Promise<void> => {
    for (const { base64, type, config } of packets) {
      const packet = new EncodedPacket(Buffer.from(base64, 'base64'), type, count++ / fps, 1 / fps);
      // The encoder reports a television's primaries and transfer function, but has only changed the matrix: the colours
      // are still sRGB.
      const colorSpace = { ...config?.colorSpace, primaries: 'bt709', transfer: 'iec61966-2-1' } as const;
      await track.add(packet, config && { decoderConfig: { ...config, colorSpace } });
    }
  };
  return {
    writeFrame: async (seconds) => mux(await session.call('encode', seconds)),
    async end() {
      await mux(await session.call('endVideo'));
      await output.finalize();
    },
  };
}
