import { Application, Color, Entity, StandardMaterial, Texture } from 'playcanvas';
import { canvas, cubePositions, offer, TEXTURES, tile } from './workload.js';

window.setUp = (n) => {
  const surface = canvas();
  const app = new Application(surface, { graphicsDeviceOptions: { antialias: false } });
  app.scene.ambientLight.set(0.4, 0.4, 0.4);
  const add = (component, options) => {
    const entity = new Entity();
    entity.addComponent(component, options);
    app.root.addChild(entity);
    return entity;
  };
  add('camera', { fov: 60, clearColor: Color.BLACK }).setPosition(0, 0, 100);
  add('light').setEulerAngles(45, 45, 0);
  const materials = Array.from({ length: TEXTURES }, (_, i) => {
    const material = new StandardMaterial();
    material.diffuseMap = new Texture(app.graphicsDevice, { width: 32, height: 32 });
    material.diffuseMap.setSource(tile(i));
    material.update();
    return material;
  });
  const cubes = cubePositions(n).map((position, i) => {
    const cube = add('render', { type: 'box', material: materials[i % TEXTURES], castShadows: false });
    cube.setPosition(...position);
    return cube;
  });
  return offer(surface.getContext('webgl2'), (seconds) => {
    for (let i = 0; i < n; i++) cubes[i].setLocalEulerAngles(0, ((seconds + i) * 180) / Math.PI, 0);
    app.update(1 / 60);
    app.render();
  });
};
