import { defineKernel, defineStruct } from 'windhover';

/** A ball is one unit across, and so is a cell of the grid. */
export const Ball = defineStruct('Ball', { position: 'vec2', velocity: 'vec2' });

/** The balls whose centres are in a cell, counted from 1. No more than four fit. */
export const Cell = defineStruct('Cell', { balls: 'ivec4' });

/** A ball moves less than a cell in a step, so each cell finds its own among those that it and its neighbours had. */
export const sort = defineKernel('sort', {
  output: Cell,
  inputs: { balls: Ball, grid: Cell },
  code: `
    ivec4 found = ivec4(0);

    void take(int number) {
      bool isHere = ivec2(balls(number - 1).position) == cell;
      if (isHere && found.w == 0 && !any(equal(found, ivec4(number)))) found = ivec4(number, found.xyz);
    }

    void run(inout Cell here) {
      for (int i = 0; i < 9; i++)
        for (ivec4 near = grid(cell + ivec2(i % 3, i / 3) - 1).balls; near.x > 0; near = ivec4(near.yzw, 0)) take(near.x);
      // A ball that was crowded out of the grid comes back by chance.
      take(1 + int(random() * float(ballsCount)));
      here.balls = found;
    }`,
});

/** Balls that overlap are pushed apart by a damped spring. */
export const push = defineKernel('push', {
  output: Ball,
  inputs: { balls: Ball, grid: Cell },
  uniforms: { gravity: [0, 0], paddle: [0, 0, 0], hand: [0, 0, 0] },
  code: `
    vec2 spring(vec2 apart, float touching, vec2 closing) {
      float gap = max(length(apart), 1e-4);
      vec2 away = apart / gap;
      return gap < touching ? away * max(3200.0 * min(touching - gap, 0.6) + 9.0 * dot(closing, away), 0.0) : vec2(0.0);
    }

    void run(inout Ball ball) {
      vec2 force = uniforms.gravity + spring(ball.position - uniforms.paddle.xy, uniforms.paddle.z + 0.5, -ball.velocity);
      vec2 toHand = uniforms.hand.xy - ball.position;
      force += uniforms.hand.z * (toHand * 9.0 - ball.velocity) * exp(-dot(toHand, toHand) / 260.0);
      for (int i = 0; i < 9; i++) {
        ivec2 at = ivec2(ball.position) + ivec2(i % 3, i / 3) - 1;
        if (clamp(at, ivec2(0), gridSize - 1) != at) continue;
        for (ivec4 near = grid(at).balls; near.x > 0; near = ivec4(near.yzw, 0)) {
          Ball other = balls(near.x - 1);
          force += spring(ball.position - other.position, 1.0, other.velocity - ball.velocity);
        }
      }
      ball.velocity = clamp(ball.velocity + force * delta, -80.0, 80.0);
      vec2 wanted = ball.position + ball.velocity * delta;
      ball.position = clamp(wanted, vec2(0.5), vec2(gridSize) - 0.5 - 1e-3 * random());
      ball.velocity = mix(ball.velocity, -0.3 * ball.velocity, notEqual(wanted, ball.position));
    }`,
});
