import * as T from 'three';
import { canvas, HEIGHT, TEXTURES, tile, WIDTH } from './workload.js';

/** The renderer, the lights and the camera that the 3D workloads have. */
export function createView() {
  const renderer = new T.WebGLRenderer({ canvas: canvas(), antialias: false });
  const scene = new T.Scene();
  const camera = new T.PerspectiveCamera(60, WIDTH / HEIGHT, 1, 1000);
  camera.position.z = 100;
  const sun = new T.DirectionalLight(0xffffff, 2);
  sun.position.set(1, 1, 1);
  scene.add(sun, new T.AmbientLight(0xffffff, 0.5));
  return { renderer, scene, camera };
}

/** A material for each texture, which its meshes share. */
export const tileMaterials = (length = TEXTURES) =>
  Array.from({ length }, (_, i) => new T.MeshLambertMaterial({ map: new T.CanvasTexture(tile(i)) }));
