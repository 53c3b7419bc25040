import { Transform } from '../../../components/transform.js';
import type { ComponentType } from '../../../engine/ecs/schema/component.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import type { World } from '../../../engine/world/world.js';
import { type JumpLog, Jumps, JumpWatch } from '../../transform/jumps.js';

/** The tracked inputs of one controlled entity. */
interface Inputs {
  readonly self: JumpWatch;
  readonly target: JumpWatch;
  /** Whether one has jumped in a way that the watches do not see. */
  jumped: boolean;
  /** Their checksum as the last step ended, and whether they had been written between that step and the one before. */
  checksum: number;
  written: boolean;
}

/** Degrees by which an angle may miss a whole number of turns, and still be the same. */
const SAME_ANGLE = 1e-3;

/**
 * Propagates jumps to the entities of one camera control: they cut, with no interpolation, whenever a target, a parent
 * or a field jumps.
 */
export class CameraCuts {
  private readonly jumps: JumpLog;
  private readonly inputs = new Map<Entity, Inputs>();

  /** `keys` are the numeric fields of the component that affect an entity's transform. */
  constructor(world: World, component: ComponentType, keys: readonly string[]) {
    const { inputs } = this;
    const store = world.store(component);
    const { position, rotation, scale } = world.store(Transform);
    const fields = keys.map((key) => ({ data: store[key] as Float64Array, size: component.schema[key].size }));
    const checksum = (entity: Entity, { chain }: JumpWatch): number => {
      let sum = 0;
      for (const { data, size } of fields) sum = fold(sum, data, entity, size);
      for (let i = 0; i < chain.length; i++) {
        sum = fold(sum, position, chain[i], 3);
        if (i > 0) sum = fold(fold(sum, rotation, chain[i], 4), scale, chain[i], 3);
      }
      return sum;
    };
    this.jumps = world.resource(Jumps);
    this.jumps.listen(component, (entity, key, by) => {
      const state = inputs.get(entity);
      const wholeTurns = key === 'yaw' && Math.abs(by - 360 * Math.round(by / 360)) < SAME_ANGLE;
      if (state && keys.includes(key) && !wholeTurns) state.jumped = true;
    });
    world.observe(component, {
      values: false,
      add(entity) {
        const [self, target] = [new JumpWatch(world), new JumpWatch(world)];
        inputs.set(entity, { self, target, jumped: true, checksum: Number.NaN, written: false });
      },
      remove: (entity) => inputs.delete(entity),
    });
    const remember = (state: Inputs, entity: Entity): void => {
      state.checksum = checksum(entity, state.target);
    };
    // What is written between steps is shown as written, which is a jump. Writes before every step are motion, as from a frame system.
    const compare = (state: Inputs, entity: Entity): void => {
      const written = Math.abs(checksum(entity, state.target) - state.checksum) > 0;
      state.jumped ||= written && !state.written;
      state.written = written;
    };
    world.addSystem('endStep', function rememberControls() {
      inputs.forEach(remember);
    });
    world.addSystem('beforeStep', function findControlJumps() {
      inputs.forEach(compare);
    });
  }

  /**
   * Call it after moving an entity. The Transform fields in `withTarget` are cut if its target has jumped, and those in
   * `withOthers` if any other input has.
   */
  propagate(entity: Entity, target: Entity, withTarget: number, withOthers: number): void {
    const state = this.inputs.get(entity);
    if (!state) return;
    const fields =
      (state.target.take(target) ? withTarget : 0) | (state.self.take(entity) || state.jumped ? withOthers : 0);
    state.jumped = false;
    if (fields === 0) return;
    this.jumps.cut(entity, fields);
    // Its own cut is no cause for another.
    state.self.take(entity);
  }
}

/** Adds an entity's numbers to a checksum. Each gets its own weight, so that equal and opposite changes do not cancel. */
function fold(sum: number, data: ArrayLike<number>, entity: Entity, size: number): number {
  let result = sum;
  for (let i = entity * size; i < (entity + 1) * size; i++) result = result * 1.0137 + data[i];
  return result;
}
