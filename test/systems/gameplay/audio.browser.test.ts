import { expect, onTestFinished, test, vi } from 'vitest';
import { userEvent } from 'vitest/browser';
import { audio, createSound, loadSound, playSound, Speaker, setMasterVolume } from 'windhover';
import { sleep, stage } from '../../support/canvas.js';

const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 20 });

/** Blocks sound as on a page that has had no gesture, which this one has from earlier tests. Returns what lifts that. */
function blockAutoplay() {
  const active = vi.spyOn(navigator.userActivation, 'hasBeenActive', 'get').mockReturnValue(false);
  class Blocked extends AudioContext {
    allowed = false;
    override get state() {
      return this.allowed ? super.state : 'suspended';
    }
    override async resume() {
      if (!navigator.userActivation.hasBeenActive) return;
      await super.resume();
      this.allowed = true;
      this.dispatchEvent(new Event('statechange'));
    }
  }
  vi.stubGlobal('AudioContext', Blocked);
  onTestFinished(() => vi.unstubAllGlobals());
  return () => active.mockRestore();
}

test('a loop is heard after the first gesture at its volume and pitch, pauses with the engine, and ends with it', async () => {
  const unblock = blockAutoplay();
  const connections = vi.spyOn(GainNode.prototype, 'connect');
  const { canvas, engine, world } = await stage({ render: 'on-demand', scene: { plugins: [audio()] } });
  const sound = createSound(Array.from({ length: 4410 }, (_, i) => Math.sin((2 * Math.PI * i) / 100)));
  const speaker = world.spawn(Speaker({ sound, loop: true, volume: 0.5, pitch: 2 }));
  engine.start();
  await eventually(() => expect(engine.stats.frames).toBeGreaterThan(1));
  expect(connections).not.toHaveBeenCalled();

  unblock();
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

/** A running engine, and the number of sounds that it has started. */
async function playing() {
  const starts = vi.spyOn(AudioBufferSourceNode.prototype, 'start');
  onTestFinished(() => starts.mockRestore());
  const s = await stage({ scene: { plugins: [audio()] } });
  await userEvent.click(s.canvas);
  s.engine.start();
  return { ...s, starts, beep: () => playSound(s.world, createSound([0, 1, 0])) };
}

test('effects are dropped while the system has suspended the sound, and do not burst out afterwards', async () => {
  const { starts, beep } = await playing();
  await eventually(() => {
    beep();
    expect(starts).toHaveBeenCalled();
  });
  const [{ context }] = starts.mock.contexts;
  await context.suspend();
  starts.mockClear();
  for (let i = 0; i < 20; i++) beep();
  await context.resume();
  await sleep(50);
  expect(starts).not.toHaveBeenCalled();
  beep();
  expect(starts).toHaveBeenCalledOnce();
});

test('where the host lets a context run, a loop plays with no gesture', async () => {
  // The click is what lets it run here. The engine neither hears it nor can tell of it.
  await userEvent.click(document.body, { position: { x: 0, y: 0 }, force: true });
  const active = vi.spyOn(navigator.userActivation, 'hasBeenActive', 'get').mockReturnValue(false);
  const starts = vi.spyOn(AudioBufferSourceNode.prototype, 'start');
  onTestFinished(() => [active, starts].map((spy) => spy.mockRestore()));
  const { engine, world } = await stage({ scene: { plugins: [audio()] } });
  world.spawn(Speaker({ sound: createSound([0, 1, 0]), loop: true }));
  engine.start();
  await eventually(() => expect(starts).toHaveBeenCalledOnce());
});
