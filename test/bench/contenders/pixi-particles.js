import { Particle, ParticleContainer, Texture } from 'pixi.js';
import { END, GRAVITY, LIFETIME, SIDE, SPEED, SPIN } from './particles.js';
import { createRenderer } from './pixi-view.js';
import { HEIGHT, offer, tile, WIDTH } from './workload.js';

// Only what changes is dynamic, and the motion is kept in typed arrays.
window.setUp = async (n, { lively = false }) => {
  const renderer = await createRenderer();
  const texture = Texture.from(tile(0));
  const stage = new ParticleContainer({
    texture,
    dynamicProperties: { position: true, rotation: lively, vertex: lively, color: lively },
  });
  const [ages, across, down] = [0, 1, 2].map(() => new Float32Array(n));
  const start = (particle, i, age) => {
    const [turn, speed] = [2 * Math.PI * Math.random(), SPEED[0] + (SPEED[1] - SPEED[0]) * Math.random()];
    ages[i] = age;
    across[i] = speed * Math.cos(turn);
    down[i] = speed * Math.sin(turn) + GRAVITY * age;
    particle.x = WIDTH / 2 + across[i] * age;
    particle.y = HEIGHT / 2 + (down[i] - (GRAVITY * age) / 2) * age;
    return particle;
  };
  const all = Array.from({ length: n }, (_, i) => {
    const particle = new Particle({ texture, anchorX: 0.5, anchorY: 0.5, scaleX: SIDE / 32, scaleY: SIDE / 32 });
    return stage.addParticle(start(particle, i, (i / n) * LIFETIME));
  });
  return offer(renderer.gl, () => {
    for (let i = 0; i < n; i++) {
      const particle = all[i];
      ages[i] += 1 / 60;
      down[i] += GRAVITY / 60;
      particle.x += across[i] / 60;
      particle.y += down[i] / 60;
      if (ages[i] >= LIFETIME) start(particle, i, ages[i] - LIFETIME);
      if (!lively) continue;
      const left = 1 - ((1 - END) * ages[i]) / LIFETIME;
      particle.rotation = -SPIN * ages[i];
      particle.scaleX = particle.scaleY = (left * SIDE) / 32;
      particle.alpha = left;
    }
    renderer.render(stage);
  });
};
