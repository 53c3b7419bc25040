import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { Texture } from '@babylonjs/core/Materials/Textures/texture.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { Scene } from '@babylonjs/core/scene.js';
import '@babylonjs/core/Meshes/instancedMesh.js';
import { canvas, cubePositions, offer, TEXTURES, tile } from './workload.js';

window.setUp = async (n) => {
  const surface = canvas();
  const engine = new Engine(surface, false);
  const scene = new Scene(engine);
  scene.useRightHandedSystem = true;
  scene.clearColor.set(0, 0, 0, 1);
  const camera = new FreeCamera('camera', new Vector3(0, 0, 100), scene);
  camera.setTarget(Vector3.Zero());
  camera.fov = Math.PI / 3;
  new HemisphericLight('light', new Vector3(1, 1, 1), scene);
  const boxes = Array.from({ length: TEXTURES }, (_, i) => {
    const box = CreateBox('box', {}, scene);
    box.isVisible = false;
    box.material = new StandardMaterial('material', scene);
    box.material.diffuseTexture = new Texture(tile(i).toDataURL(), scene);
    return box;
  });
  const cubes = cubePositions(n).map((position, i) => {
    const cube = boxes[i % TEXTURES].createInstance('cube');
    cube.position.fromArray(position);
    return cube;
  });
  await scene.whenReadyAsync();
  return offer(surface.getContext('webgl2'), (seconds) => {
    for (let i = 0; i < n; i++) cubes[i].rotation.y = seconds + i;
    engine.beginFrame();
    scene.render();
    engine.endFrame();
  });
};
