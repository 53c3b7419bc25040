import type { EngineCore } from '../../../harness.js';
import type { Plugin, World } from '../../../index.js';
import { listening, noted } from './calls.js';
import { checkCamera } from './cameras.js';
import { checkCompanions, checkCopies, checkFonts, checkMaterials } from './components.js';
import { checkDurations } from './durations.js';
import { checkColliders, checkEvents, type Listening } from './events.js';
import { checkHuds } from './huds.js';
import { Inspection } from './inspection.js';
import type { SourceNotes } from './source-notes.js';

/** Steps from one inspection to the next. */
const INTERVAL = 60;

/**
 * Warns of mistakes that break no rule, each once. Every world of the engine is inspected after its first step and seldom
 * afterwards; the function that is returned does so at once. No system, observer or component is added, so hashes stay the same.
 */
export function watchForMistakes(engine: EngineCore, notes: SourceNotes): () => void {
  const warned = new Set<string>();
  const inspectors = new WeakMap<World, () => void>();
  const watch: Plugin = (world) => {
    const inspection = new Inspection(world, notes, (key, message) => {
      if (!warned.has(key)) world.warn(message);
      warned.add(key);
    });
    inspectors.set(world, inspectRegularly(inspection));
  };
  // The loader's plugins run before a scene's own, in every world.
  engine.scenes.plugins.push(watch);
  return () => engine.world && inspectors.get(engine.world)?.();
}

function inspectRegularly(inspection: Inspection): () => void {
  const { world, simulation, notes } = inspection;
  const scene = listenerOf(world);
  const checkedHuds = new Set<number>();
  let cameraChecked = false;
  let hasRunFrame = false;
  let due = simulation.clock.steps + 1;
  noted.tweened.clear();
  const checks = [
    () => {
      for (const warning of notes.warnings) inspection.warn(warning, warning);
    },
    () => checkCopies(inspection),
    () => checkCompanions(inspection),
    () => checkMaterials(inspection),
    () => checkFonts(inspection),
    () => checkDurations(inspection, noted.durations.splice(0)),
    () => checkEvents(inspection, scene),
    () => checkColliders(inspection, scene),
    () => checkHuds(inspection, checkedHuds),
    () => {
      // Systems may place the camera, and have not run before the first frame.
      const early = !hasRunFrame && notes.written.includes('Transform');
      if (!cameraChecked && !early) cameraChecked = checkCamera(inspection, noted.tweened);
    },
  ];
  const inspect = (): void => {
    for (const check of checks) {
      try {
        check();
      } catch {
        // Raw writes can leave a world unreadable, as with a cycle of parents. That must not end a scene that tolerates it.
      }
    }
  };
  const { frame, clock } = simulation;
  simulation.frame = (seconds, watch, drawn) => {
    frame.call(simulation, seconds, watch, drawn);
    hasRunFrame = true;
    // With time stopped no step will come, so each frame counts as one.
    if (clock.scale === 0) due--;
    if (clock.steps < due) return;
    due = clock.steps + INTERVAL;
    inspect();
  };
  return inspect;
}

function listenerOf(world: World): Listening {
  const scene: Listening = { events: new Set(), colliding: new Set() };
  const { on } = world;
  world.on = (event, listener) => {
    const stop = on(event, listener);
    scene.events.add(event);
    return stop;
  };
  listening.set(world, scene);
  return scene;
}
