import { messageOf, WindhoverError } from '../base/errors.js';
import type { Registry } from '../ecs/registry.js';
import { type Phase, Schedule, type SystemOrder } from '../ecs/schedule.js';
import type { System, World } from '../world/world.js';

/** Runs a world's systems phase by phase, times them for the profiler, and names the one that throws. */
export class SystemRunner {
  /** While set, it sums the milliseconds that each system takes, by its phase and name. */
  timings: Map<string, number> | null = null;
  private readonly schedule = new Schedule<World>();
  private readonly registry: Registry;
  private orderChecked = false;

  constructor(registry: Registry) {
    this.registry = registry;
  }

  /** Returns the function that removes the system. */
  add(phase: Phase, system: System, order?: SystemOrder): () => void {
    const remove = this.schedule.add(phase, system, order);
    this.orderChecked = false;
    return remove;
  }

  clear(): void {
    this.schedule.clear();
  }

  run(world: World, phases: readonly Phase[]): void {
    if (!this.orderChecked) for (const message of this.schedule.unknownOrderings()) world.warn(message);
    this.orderChecked = true;
    for (const phase of phases) {
      for (const system of this.schedule.systems(phase)) {
        const { timings } = this;
        const began = timings ? performance.now() : 0;
        try {
          if (!system.removed) this.registry.runSystem(system.run, world);
          const key = timings && `${phase}: ${system.name}`;
          if (key) timings.set(key, (timings.get(key) ?? 0) + performance.now() - began);
        } catch (cause) {
          throw new WindhoverError(
            'system-failed',
            `The '${phase}' system "${system.name}" threw: ${messageOf(cause)}`,
            { cause },
          );
        }
      }
    }
  }
}
