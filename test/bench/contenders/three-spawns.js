import * as T from 'three';
import { LIFE_STEPS, RISE, spawnPoints } from './spawns.js';
import { createView, tileMaterials } from './three-view.js';
import { offer, TEXTURES } from './workload.js';

// Meshes share their geometry and materials, so one that is removed leaves nothing to dispose of. A pooled one is never
// removed: it stays in the scene, and is given the next cube's position and material.
window.setUp = (n, { spread = 1, pooled = false } = {}) => {
  const { renderer, scene, camera } = createView();
  const [box, materials, nextPoint] = [new T.BoxGeometry(), tileMaterials(), spawnPoints(spread)];
  let spawned = 0;
  function start(mesh) {
    mesh.material = materials[spawned++ % TEXTURES];
    mesh.position.fromArray(nextPoint());
    return mesh;
  }
  const spawnWave = () =>
    Array.from({ length: Math.ceil(n / LIFE_STEPS) }, () => {
      const mesh = start(new T.Mesh(box, materials[0]));
      scene.add(mesh);
      return mesh;
    });
  const waves = Array.from({ length: LIFE_STEPS }, spawnWave);
  return offer(renderer.getContext(), () => {
    for (const wave of waves) for (const mesh of wave) mesh.position.y += RISE;
    const oldest = waves.shift();
    if (!pooled) for (const mesh of oldest) scene.remove(mesh);
    waves.push(pooled ? oldest.map(start) : spawnWave());
    renderer.render(scene, camera);
  });
};
