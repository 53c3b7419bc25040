import {
  bufferGeometry,
  Camera,
  createBuffer,
  defineScene,
  defineShader,
  drawTexture,
  Material,
  Mesh,
  runKernel,
  Sprite,
  screenToWorld,
  shaders,
  type Texture,
  Transform,
  type Vec2,
} from 'windhover';
import { Ball, Cell, push, sort } from './kernels.js';

const [WIDTH, HEIGHT] = [112, 63];
const COUNT = 3000;
const PADDLE = 6;

/** Draws each point as a ball, coloured by its speed. `velocity` is the buffer's field of that name. */
const shiny = defineShader('Shiny', {
  blended: true,
  vertex: `
    in vec2 velocity;
    void moveVertex(inout Vertex v) {
      float heat = sqrt(length(velocity) / 42.0);
      v.color.rgb = mix(vec3(0.03, 0.06, 0.55), vec3(0.0, 0.62, 0.75), smoothstep(0.1, 0.48, heat));
      v.color.rgb = mix(v.color.rgb, vec3(1.0, 0.16, 0.32), smoothstep(0.48, 0.72, heat));
      v.color.rgb = mix(v.color.rgb, vec3(1.0, 0.75, 0.2), smoothstep(0.72, 1.0, heat));
    }`,
  fragment: `
    void changeColor(inout vec4 color, Surface s) {
      vec2 at = gl_PointCoord * 2.0 - 1.0;
      float facing = max(dot(vec3(at, sqrt(max(1.0 - dot(at, at), 0.0))), vec3(-0.4, -0.5, 0.77)), 0.0);
      color.rgb = color.rgb * (0.2 + 0.9 * facing) + 0.45 * pow(facing, 24.0);
      color.a = clamp((1.0 - length(at)) / fwidth(at.x) + 0.5, 0.0, 1.0);
    }`,
});

/** A shaded disc. */
function paintPaddle(): Texture {
  return drawTexture(256, 256, (context) => {
    const shade = context.createRadialGradient(92, 84, 8, 116, 112, 150);
    for (const [i, color] of ['#fffaf2', '#ece7f2', '#c4c0e2', '#6f72c0'].entries()) shade.addColorStop(i / 3, color);
    context.fillStyle = shade;
    context.arc(128, 128, 127, 0, 2 * Math.PI);
    context.fill();
  });
}

export default defineScene({
  title: 'Balls',
  background: '#07081a',
  // The shader smooths the balls' edges itself, so multisampling would only cost time.
  antialias: false,
  // The springs are stiff.
  stepRate: 120,
  plugins: [shaders()],
  setup(world) {
    const balls = createBuffer(Ball, COUNT);
    const grid = createBuffer(Cell, [WIDTH, HEIGHT]);
    // They start as a wall of water, about to fall.
    for (let i = 0; i < COUNT; i++) {
      const cell: Vec2 = [i % 56, Math.floor(i / 56)];
      balls.set(i, { position: cell.map((corner) => corner + 0.45 + 0.1 * world.random()) });
      grid.set(cell, { balls: [i + 1, 0, 0, 0] });
    }

    const view = { projection: 'orthographic', width: WIDTH, height: HEIGHT, fit: 'contain' } as const;
    world.spawn(Transform({ position: [WIDTH / 2, HEIGHT / 2, 20] }), Camera(view));
    world.spawn(
      Transform({ position: [0, 0, -10] }),
      Sprite({ size: [WIDTH, HEIGHT], anchor: [0, 1], color: '#0e1130' }),
    );
    const paddle = world.spawn(Transform(), Sprite({ texture: paintPaddle(), size: [2 * PADDLE, 2 * PADDLE] }));
    const crowd = world.spawn(Mesh({ geometry: bufferGeometry(balls) }), Material({ shader: shiny, shading: 'unlit' }));

    world.addSystem('step', function simulate({ time: { elapsed }, input: { pointer, tilt } }) {
      const at: Vec2 = [WIDTH * (0.5 + 0.4 * Math.cos(0.55 * elapsed)), 27 + 17 * Math.cos(1.1 * elapsed + 0.6)];
      const [x, y] = screenToWorld(world, pointer.x, pointer.y) ?? [0, 0];
      // With no tilt to follow, the tank rocks by itself.
      const gravity: Vec2 = tilt.x || tilt.y ? [tilt.x / 2, -tilt.y / 2] : [7 * Math.sin(0.8 * elapsed), -22];
      world.set(paddle, Transform, { position: [...at, 0] });
      runKernel(world, push, balls, {
        balls,
        grid,
        gravity,
        paddle: [...at, PADDLE],
        hand: [x, y, Number(pointer.down)],
      });
      runKernel(world, sort, grid, { balls, grid });
    });
    world.addSystem('frame', function fit({ viewport }) {
      world.set(crowd, Material, { pointSize: Math.min(viewport.width / WIDTH, viewport.height / HEIGHT) || 1 });
    });
  },
});
