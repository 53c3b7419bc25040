import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Emitter, particles } from 'windhover';
import { ROOT } from '../../support/command.js';
import { expectError, simulate } from '../../support/worlds.js';

test('particles use nothing but what the package exports', async () => {
  const open = { ...(await import('windhover')), ...(await import('windhover/gpu')) };
  // These check what the user gives, and read its text.
  const checks = ['checkKeys', 'checkString', 'changesItem', 'MAX_FRAMES', 'MAX_STOPS'];
  const folder = join(ROOT, 'systems/graphics/particles');
  const used = readdirSync(folder).flatMap((file) =>
    [...readFileSync(join(folder, file), 'utf8').matchAll(/^import \{([^}]*)\} from '\.\./gm)].flatMap(([, names]) =>
      names.split(',').map((name) => name.trim()),
    ),
  );
  expect(used).toContain('runKernel');
  expect(used.filter((name) => name && !name.startsWith('type ') && !(name in open) && !checks.includes(name))).toEqual(
    [],
  );
});

test('with no canvas an emitter still counts its particles, and despawns on the step after the last has died', async () => {
  const { world, engine } = await simulate({ plugins: [particles()] });
  const emitter = world.spawn(Emitter({ rate: 0, burst: 10, lifetime: [0.25, 0.5], despawn: true }));
  engine.step(31);
  expect(world.alive(emitter)).toBe(true);
  engine.step();
  expect(world.alive(emitter)).toBe(false);
});

test('bad emitters are refused by name', async () => {
  const [{ world }, plain] = [await simulate({ plugins: [particles()] }), await simulate()];
  expectError(() => plain.world.spawn(Emitter()), 'missing-plugin', /particles\(\)/);
  expectError(() => world.spawn(Emitter({ lifetime: [2, 1] })), 'invalid-value', /lifetime is \[least, most\]/);
  expectError(() => Emitter({ color: ['red', 'blurple'] }), 'invalid-value', /Emitter\.color/);
  expectError(() => Emitter({ size: [] }), 'invalid-value', /Emitter\.size/);
  expectError(() => Emitter({ texture: 'a.png' }), 'invalid-value', /Emitter\.texture/);
});
