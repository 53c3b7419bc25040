import * as T from 'three';
import { OPACITY, objects, SHADOW_SIZE, shapes, tiles } from './level.js';
import { canvas, HEIGHT, offer, WIDTH } from './workload.js';

// mode: plain for a mesh an object, or batched for a BatchedMesh a material. What stands still has no automatic matrix updates.
window.setUp = (n, mode) => {
  const renderer = new T.WebGLRenderer({ canvas: canvas(), antialias: false });
  renderer.shadowMap.enabled = true;
  const scene = Object.assign(new T.Scene(), { matrixAutoUpdate: false });
  const camera = new T.PerspectiveCamera(60, WIDTH / HEIGHT, 1, 1000);
  camera.position.z = 100;
  const sun = Object.assign(new T.DirectionalLight(0xffffff, 2), { castShadow: true });
  sun.position.set(150, 150, 150);
  sun.shadow.mapSize.setScalar(SHADOW_SIZE);
  Object.assign(sun.shadow.camera, { left: -200, right: 200, top: 200, bottom: -200, far: 600 });
  scene.add(sun, new T.AmbientLight(0xffffff, 0.5));
  const geometries = shapes().map(({ positions, uvs }) => {
    const geometry = new T.BufferGeometry();
    geometry.setAttribute('position', new T.Float32BufferAttribute(positions, 3));
    geometry.setAttribute('uv', new T.Float32BufferAttribute(uvs, 2)).computeVertexNormals();
    return geometry;
  });
  const materials = tiles().flatMap((image) => {
    const map = new T.CanvasTexture(image);
    return [
      new T.MeshLambertMaterial({ map }),
      new T.MeshLambertMaterial({ map, transparent: true, opacity: OPACITY }),
    ];
  });
  const shadowed = (mesh) => Object.assign(mesh, { castShadow: true, receiveShadow: true });

  const all = objects(n);
  const top = mode === 'plain' ? scene : new T.Group();
  for (const [i, one] of all.entries()) {
    one.material = materials[2 * one.texture + Number(one.blended)];
    one.node = mode === 'plain' ? shadowed(new T.Mesh(geometries[one.shape], one.material)) : new T.Object3D();
    one.node.position.fromArray(one.position);
    one.node.updateMatrix();
    one.node.matrixAutoUpdate = one.moves && one.isRoot;
    (one.isRoot ? top : all[i - 1].node).add(one.node);
  }
  top.updateMatrixWorld(true);
  for (const [material, members] of mode === 'plain' ? [] : Map.groupBy(all, (one) => one.material)) {
    const batch = shadowed(new T.BatchedMesh(members.length, 30 * 72, 0, material));
    const ids = geometries.map((geometry) => batch.addGeometry(geometry));
    for (const one of members) {
      Object.assign(one, { batch, id: batch.addInstance(ids[one.shape]) });
      batch.setMatrixAt(one.id, one.node.matrixWorld);
    }
    scene.add(batch);
  }
  const moving = all.filter(({ moves }) => moves);
  return offer(renderer.getContext(), (seconds) => {
    for (const { node, isRoot, batch, id } of moving) {
      if (isRoot) node.rotation.y = seconds;
      if (isRoot && batch) node.updateMatrixWorld();
      batch?.setMatrixAt(id, node.matrixWorld);
    }
    renderer.render(scene, camera);
  });
};
