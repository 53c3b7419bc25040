import * as T from 'three';
import { createView, tileMaterials } from './three-view.js';
import { cubePositions, offer, TEXTURES } from './workload.js';

// mode: plain for a mesh an object, or instanced for an InstancedMesh a texture.
window.setUp = (n, mode) => {
  const { renderer, scene, camera } = createView();
  const box = new T.BoxGeometry();
  const positions = cubePositions(n);
  const materials = tileMaterials();

  if (mode === 'instanced') {
    const groups = materials.map((material, i) => new T.InstancedMesh(box, material, Math.ceil((n - i) / TEXTURES)));
    const pose = new T.Object3D();
    for (const group of groups) group.frustumCulled = false;
    scene.add(...groups);
    return offer(renderer.getContext(), (seconds) => {
      for (let i = 0; i < n; i++) {
        pose.position.fromArray(positions[i]);
        pose.rotation.y = seconds + i;
        pose.updateMatrix();
        groups[i % TEXTURES].setMatrixAt((i / TEXTURES) | 0, pose.matrix);
      }
      for (const group of groups) group.instanceMatrix.needsUpdate = true;
      renderer.render(scene, camera);
    });
  }

  const meshes = positions.map((position, i) => {
    const mesh = new T.Mesh(box, materials[i % TEXTURES]);
    mesh.position.fromArray(position);
    scene.add(mesh);
    return mesh;
  });
  return offer(renderer.getContext(), (seconds) => {
    for (let i = 0; i < n; i++) meshes[i].rotation.y = seconds + i;
    renderer.render(scene, camera);
  });
};
