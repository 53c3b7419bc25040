import { autoDetectRenderer } from 'pixi.js';
import { canvas, HEIGHT, WIDTH } from './workload.js';

export const createRenderer = () =>
  autoDetectRenderer({ canvas: canvas(), width: WIDTH, height: HEIGHT, preference: 'webgl', antialias: false });
