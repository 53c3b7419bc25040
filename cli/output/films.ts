import { appendFileSync, closeSync, openSync, writeFileSync, writeSync } from 'node:fs';
import type { StreamTargetChunk } from 'mediabunny';
import type { Vec2 } from '../../index.js';
import type { VideoPacket } from '../page/driver/video.js';
import type { Session } from '../session/session.js';
import { GifFrames } from './gif.js';
import { type Staging, writing } from './staging.js';

/** Takes a scene's frames one by one, and writes each as it comes. */
export interface Film {
  /** Draws the frame that is so many seconds after the last. `number` counts from the scene's start. */
  shoot(seconds: number, number: number): Promise<void>;
  end(): Promise<void>;
}

/** What a film is made from, and where to. */
export interface FilmOptions {
  readonly session: Session;
  readonly staging: Staging;
  readonly out: string;
  readonly size: Readonly<Vec2>;
  readonly fps: number;
}

/** Where a frame's number goes in a file's name, as printf writes it: %d, or %04d for four digits. */
export const FRAME_NUMBER = /%(?:0(\d))?d(?=[^\\/]*$)/;

/** The film for a WebM file, a GIF or numbered PNG files. */
export async function openFilm(options: FilmOptions): Promise<Film> {
  if (/\.webm$/i.test(options.out)) return webm(options);
  return /\.gif$/i.test(options.out) ? gif(options) : numbered(options);
}

function numbered({ session, staging, out }: FilmOptions): Film {
  return {
    async shoot(seconds, number) {
      const path = out.replace(FRAME_NUMBER, (_, digits = 0) => String(number).padStart(Number(digits), '0'));
      const png = await session.call('png', seconds);
      writing(path, () => writeFileSync(staging.placeFor(path), png, 'base64'));
    },
    async end() {},
  };
}

function gif({ session, staging, out, size, fps }: FilmOptions): Film {
  const frames = new GifFrames(...size, fps);
  const append = (bytes: Uint8Array): void => writing(out, () => appendFileSync(staging.placeFor(out), bytes));
  return {
    shoot: async (seconds) => append(frames.add(Buffer.from(await session.call('rgba', seconds), 'base64'))),
    end: async () => append(frames.end()),
  };
}

async function webm({ session, staging, out, fps }: FilmOptions): Promise<Film> {
  const { EncodedPacket, EncodedVideoPacketSource, Output, StreamTarget, WebMOutputFormat } = await import(
    'mediabunny'
  );
  writing(out, () => writeFileSync(staging.placeFor(out), ''));
  // The muxer goes back to fill in the length. It writes seldom, so the file need not be kept open.
  const write = ({ data, position }: StreamTargetChunk): void =>
    writing(out, () => {
      const file = openSync(staging.placeFor(out), 'r+');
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
      // The encoder names a television's primaries and curve, but has only changed the matrix: the colours are still sRGB.
      const colorSpace = { ...config?.colorSpace, primaries: 'bt709', transfer: 'iec61966-2-1' } as const;
      await track.add(packet, config && { decoderConfig: { ...config, colorSpace } });
    }
  };
  return {
    shoot: async (seconds) => mux(await session.call('encode', seconds)),
    async end() {
      await mux(await session.call('endVideo'));
      await output.finalize();
    },
  };
}
