import { expect, test, vi } from 'vitest';
import { userEvent } from 'vitest/browser';
import { audio, createSound, loadSound, Speaker, setMasterVolume } from 'windhover';
import { stage } from '../support/canvas.js';

const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 20 });

test('a loop is heard after the first gesture at its volume and pitch, pauses with the engine, and ends with it', async () => {
  const active = vi.spyOn(navigator.userActivation, 'hasBeenActive', 'get').mockReturnValue(false);
  const connections = vi.spyOn(GainNode.prototype, 'connect');
  const { canvas, engine, world } = await stage({ render: 'on-demand', scene: { plugins: [audio()] } });
  const sound = createSound(Array.from({ length: 4410 }, (_, i) => Math.sin((2 * Math.PI * i) / 100)));
  const speaker = world.spawn(Speaker({ sound, loop: true, volume: 0.5, pitch: 2 }));
  engine.start();
  await eventually(() => expect(engine.stats.frames).toBeGreaterThan(1));
  expect(connections).not.toHaveBeenCalled();

  active.mockRestore();
  await userEvent.click(canvas);
  const [master] = connections.mock.contexts;
  const { context } = master;
  const ear = new AnalyserNode(context, { fftSize: 2048, smoothingTimeConstant: 0 });
  master.connect(ear);
  const loudness = (expected) =>
    eventually(() => {
      const wave = new Float32Array(2048);
      ear.getFloatTimeDomainData(wave);
      expect(Math.max(...wave)).toBeCloseTo(expected, 2);
    });
  await loudness(0.5);
  const spectrum = new Float32Array(1024);
  ear.getFloatFrequencyData(spectrum);
  expect(Math.abs((spectrum.indexOf(Math.max(...spectrum)) * context.sampleRate) / 2048 - 882)).toBeLessThan(30);
  setMasterVolume(world, 0.5);
  await loudness(0.25);

  engine.pause();
  await eventually(() => expect(context.state).toBe('suspended'));
  engine.resume();
  await eventually(() => expect(context.state).toBe('running'));
  world.despawn(speaker);
  await loudness(0);
  engine.dispose();
  await eventually(() => expect(context.state).toBe('closed'));
});

test('loadSound decodes a file, and names one that it cannot', async () => {
  const samples = new Int16Array(4800).fill(16_384);
  const numbers = (...values) => new Uint32Array(values);
  // A 16-bit mono WAV at 48 kHz.
  const wav = new Blob([
    'RIFF',
    numbers(36 + samples.byteLength),
    'WAVEfmt ',
    numbers(16, 0x10001, 48_000, 96_000, 0x100002),
    'data',
    numbers(samples.byteLength),
    samples,
  ]);
  const { duration, channels } = await loadSound(URL.createObjectURL(wav));
  expect([duration, channels[0][99]]).toEqual([0.1, expect.closeTo(0.5, 3)]);
  await expect(loadSound('data:,junk')).rejects.toMatchObject({ code: 'asset-decode' });
});
