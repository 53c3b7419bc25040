import { checkChoice, checkFunction, checkKeys } from '../base/checks.js';
import { invalid, WindhoverError } from '../base/errors.js';

/** The phases of each fixed step, in order. Game state changes here. */
export const STEP_PHASES = ['beforeStep', 'input', 'step', 'animate', 'collide', 'afterStep', 'endStep'] as const;

/** The phases that render the world. They also run alone, to redraw a frame that was lost. */
export const DRAW_PHASES = ['render', 'draw', 'afterDraw'] as const;

/** The phases of each drawn frame, in order. */
export const FRAME_PHASES = ['frame', ...DRAW_PHASES] as const;

/**
 * When a system runs. Scenes use 'step' and 'afterStep' for game state, 'input' for what must also work while time is
 * stopped, 'frame' for presentation, and 'draw' and 'afterDraw' to draw over the scene. Plugins use the others.
 */
export type Phase = (typeof STEP_PHASES)[number] | (typeof FRAME_PHASES)[number];

/** A system of the same phase, as its function or that function's name. */
export type SystemName = string | ((world: never) => void);

/** Ordering constraints within a phase. Otherwise systems run in the order that they were added. */
export interface SystemOrder {
  readonly before?: SystemName | readonly SystemName[];
  readonly after?: SystemName | readonly SystemName[];
}

/** A system in a phase. */
export interface Scheduled<W> {
  readonly run: (world: W) => void;
  readonly name: string;
  readonly before: readonly SystemName[];
  readonly after: readonly SystemName[];
  removed: boolean;
}

/** The systems of each phase, in running order. */
export class Schedule<W> {
  private readonly added: Record<string, readonly Scheduled<W>[]> = {};
  // Copy-on-write, so a system may add and remove systems while its phase runs.
  private readonly sorted: Record<string, readonly Scheduled<W>[]> = {};

  constructor() {
    for (const phase of [...STEP_PHASES, ...FRAME_PHASES]) this.arrange(phase, []);
  }

  systems(phase: Phase): readonly Scheduled<W>[] {
    return this.sorted[phase];
  }

  add(phase: Phase, run: (world: W) => void, order: SystemOrder = {}): () => void {
    checkChoice("A system's phase", phase, Object.keys(this.added));
    checkFunction('A system', run);
    if (run.constructor.name === 'AsyncFunction')
      throw invalid('A system', 'a function that is not async, since a step cannot wait', run);
    checkKeys('addSystem', order, ['before', 'after']);
    const name = run.name || '(anonymous)';
    const system = {
      run,
      name,
      before: names('before', order.before),
      after: names('after', order.after),
      removed: false,
    };
    this.arrange(phase, [...this.added[phase], system]);
    return () => {
      system.removed = true;
      this.arrange(
        phase,
        this.added[phase].filter((other) => other !== system),
      );
    };
  }

  /** Describes each `before` and `after` that names no system of its phase, which is most likely a typo. */
  unknownOrderings(): string[] {
    return Object.entries(this.added).flatMap(([phase, systems]) =>
      systems.flatMap(({ name, before, after }) =>
        [...before, ...after]
          .filter((other) => !systems.some((system) => isNamed(system, other)))
          .map((other) => (typeof other === 'string' ? other : other.name))
          .map(
            (other) =>
              `The system "${name}" is ordered against "${other}", but the '${phase}' phase has no such system.`,
          ),
      ),
    );
  }

  clear(): void {
    for (const phase in this.added) {
      for (const system of this.added[phase]) system.removed = true;
      this.arrange(phase, []);
    }
  }

  /** A depth-first topological sort: each system keeps its place, and pulls those that must precede it forward. */
  private arrange(phase: string, systems: readonly Scheduled<W>[]): void {
    const sorted = new Set<Scheduled<W>>();
    const visit = (system: Scheduled<W>, path: readonly Scheduled<W>[]): void => {
      if (sorted.has(system)) return;
      if (path.includes(system)) {
        const cycle = [...path.slice(path.indexOf(system)), system].map(({ name }) => `"${name}"`).join(' after ');
        throw new WindhoverError('system-order', `The order of the '${phase}' systems is a cycle: ${cycle}.`);
      }
      for (const other of systems) if (other !== system && precedes(other, system)) visit(other, [...path, system]);
      sorted.add(system);
    };
    if (systems.some(({ before, after }) => before.length + after.length > 0))
      for (const system of systems) visit(system, []);
    this.added[phase] = systems;
    this.sorted[phase] = sorted.size > 0 ? [...sorted] : systems;
  }
}

function names(option: string, value: SystemOrder['before'] = []): SystemName[] {
  const list: SystemName[] = [value].flat();
  if (list.every((name) => typeof name === 'string' || typeof name === 'function')) return list;
  throw invalid(`addSystem's "${option}"`, 'a system, its name, or a list of them', value);
}

function isNamed<W>(system: Scheduled<W>, name: SystemName): boolean {
  return name === system.run || name === system.name;
}

function precedes<W>(first: Scheduled<W>, second: Scheduled<W>): boolean {
  return first.before.some((name) => isNamed(second, name)) || second.after.some((name) => isNamed(first, name));
}
