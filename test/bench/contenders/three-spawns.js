import * as T from 'three';
import { LIFE_STEPS, RISE, spawnPoints } from './spawns.js';
import { createView, tileMaterials } from './three-view.js';
import { offer, TEXTURES } from './workload.js';

// Meshes share their geometry and materials, so one that is removed leaves nothing to dispose of.
window.setUp = (n) => {
  const { renderer, scene, camera } = createView();
  const [box, materials, nextPoint] = [new T.BoxGeometry(), tileMaterials(), spawnPoints()];
  let spawned = 0;
  const spawnWave = () =>
    Array.from({ length: Math.ceil(n / LIFE_STEPS) }, () => {
      const mesh = new T.Mesh(box, materials[spawned++ % TEXTURES]);
      mesh.position.fromArray(nextPoint());
      scene.add(mesh);
      return mesh;
    });
  const waves = Array.from({ length: LIFE_STEPS }, spawnWave);
  return offer(renderer.getContext(), () => {
    for (const wave of waves) for (const mesh of wave) mesh.position.y += RISE;
    for (const mesh of waves.shift()) scene.remove(mesh);
    waves.push(spawnWave());
    renderer.render(scene, camera);
  });
};
