import * as T from 'three';
import { rocks } from './rocks.js';
import { createView, tileMaterials } from './three-view.js';
import { offer } from './workload.js';

function geometryOf({ positions, uvs, indices }) {
  const geometry = new T.BufferGeometry().setIndex(indices);
  geometry.setAttribute('position', new T.Float32BufferAttribute(positions, 3));
  geometry.setAttribute('uv', new T.Float32BufferAttribute(uvs, 2)).computeVertexNormals();
  return geometry;
}

// mode: plain for a mesh a rock, or batched for one BatchedMesh.
window.setUp = (n, mode) => {
  const { renderer, scene, camera } = createView();
  const [material] = tileMaterials(1);
  const all = rocks(n);
  const meshes = all.map(({ position, shape }) => {
    const mesh = new T.Mesh(geometryOf(shape), material);
    mesh.position.fromArray(position);
    return mesh;
  });

  if (mode === 'batched') {
    const total = (list) => all.reduce((sum, { shape }) => sum + shape[list].length, 0);
    const batch = new T.BatchedMesh(n, total('positions') / 3, total('indices'), material);
    const ids = meshes.map(({ geometry }) => batch.addInstance(batch.addGeometry(geometry)));
    scene.add(batch);
    return offer(renderer.getContext(), (seconds) => {
      for (let i = 0; i < n; i++) {
        meshes[i].rotation.y = seconds + i;
        meshes[i].updateMatrix();
        batch.setMatrixAt(ids[i], meshes[i].matrix);
      }
      renderer.render(scene, camera);
    });
  }

  for (const mesh of meshes) scene.add(mesh);
  return offer(renderer.getContext(), (seconds) => {
    for (let i = 0; i < n; i++) meshes[i].rotation.y = seconds + i;
    renderer.render(scene, camera);
  });
};
