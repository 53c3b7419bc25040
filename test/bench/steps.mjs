// Times the steps of engines that have no canvas.
import { median } from './median.mjs';

/**
 * The rows take turns of `burst` steps. With one, other work has been through the caches between steps, as drawing has in a
 * game. Each round is a mean over enough steps to include those that search the tree; the first 3 rounds are a warm-up.
 */
export function timeSteps(rows, burst) {
  const rounds = Array.from({ length: 18 }, () => {
    const means = rows.map(() => 0);
    for (let done = 0; done < rows[0].steps; done += burst) {
      for (const [i, { engine, steps }] of rows.entries()) {
        if (done >= steps) continue;
        const began = performance.now();
        engine.step(Math.min(burst, steps));
        means[i] += (performance.now() - began) / steps;
      }
    }
    return means;
  }).slice(3);
  return rows.map((_, i) => ({
    milliseconds: median(rounds.map((means) => means[i])),
    ratio: median(rounds.map((means) => means[i] / means[0])),
  }));
}
