import * as T from 'three';
import { ObjectBVH } from 'three-mesh-bvh';
import { angleAt, swayAt, volley } from './rays.js';
import { createView, tileMaterials } from './three-view.js';
import { cubePositions, offer, TEXTURES } from './workload.js';

// mode: moving; still; or bvh for still cubes in an ObjectBVH. Matrices are updated once for the rays and the draw, or never if still.
window.setUp = (n, mode) => {
  const { renderer, scene, camera } = createView();
  const [box, materials, starts] = [new T.BoxGeometry(), tileMaterials(), cubePositions(n)];
  // With a box, Raycaster tries it between the sphere and the triangles.
  box.computeBoundingBox();
  const meshes = starts.map((position, i) => {
    const mesh = new T.Mesh(box, materials[i % TEXTURES]);
    mesh.position.fromArray(position);
    scene.add(mesh);
    return mesh;
  });
  scene.updateMatrixWorld();
  scene.matrixWorldAutoUpdate = false;
  const moving = mode === 'moving';
  const tree = mode === 'bvh' ? new ObjectBVH(meshes) : undefined;
  const raycaster = Object.assign(new T.Raycaster(), { firstHitOnly: true });
  const fire = volley({
    prepare: moving ? () => scene.updateMatrixWorld() : undefined,
    cast(origin, direction) {
      raycaster.ray.origin.fromArray(origin);
      raycaster.ray.direction.fromArray(direction);
      return (tree ? tree.raycast(raycaster) : raycaster.intersectObjects(meshes, false))[0];
    },
    indexOf: ({ object }) => meshes.indexOf(object),
  });
  let step = 0;
  function move() {
    step++;
    for (let i = 0; i < n; i++) {
      meshes[i].position.x = starts[i][0] + swayAt(step, i);
      meshes[i].rotation.y = angleAt(step, i);
    }
  }
  return offer(renderer.getContext(), () => {
    if (moving) move();
    fire();
    renderer.render(scene, camera);
  });
};
