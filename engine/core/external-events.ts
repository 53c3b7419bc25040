import { contain, logError } from '../base/reporting.js';
import type { Loop } from '../loop/loop.js';
import type { HostState } from '../page/host-state.js';
import type { Viewport } from '../page/surface.js';
import type { GivenSettings } from '../world/settings.js';
import type { World } from '../world/world.js';
import type { ErrorGuard } from './error-guard.js';
import type { RunState } from './run-state.js';
import type { SceneLoader } from './scene-loader.js';
import type { OutsideEvent, Stepper } from './stepper.js';

interface Parts {
  readonly scenes: SceneLoader;
  readonly stepper: Stepper;
  readonly loop: Loop;
  readonly guard: ErrorGuard;
  readonly state: RunState;
}

/** Delivers external events to the current world. The recorder gets each first, so that a replay can repeat it. */
export class ExternalEvents {
  private readonly parts: Parts;

  constructor(parts: Parts) {
    this.parts = parts;
  }

  /** Wakes the loop first, so that any time slept is recorded before the event. */
  record(event: OutsideEvent): void {
    this.parts.loop.wake();
    this.parts.stepper.recorder?.record(event);
  }

  settings(values: GivenSettings): void {
    this.record({ type: 'settings', values });
    this.deliverAndRedraw(() => this.parts.scenes.setSettings(values));
  }

  /** Emits an event whose listeners cannot fail the engine. */
  notify(type: 'host' | 'pause' | 'resume', state?: HostState): void {
    contain(() => this.parts.scenes.current?.world.emit(type, state));
  }

  /** The canvas was cleared, by a resize or, with no viewport, by a restored context. */
  canvasCleared(world: World, viewport: Viewport | undefined): void {
    this.deliverAndRedraw(() => {
      world.invalidate();
      world.emit(viewport ? 'resize' : 'contextrestored', viewport);
    });
  }

  /** With no loop to draw the next frame, the last one is redrawn at once. */
  private deliverAndRedraw(deliver: () => void): void {
    const { guard, stepper, state, scenes } = this.parts;
    if (guard.busy) deliver();
    else {
      guard.run(() => {
        deliver();
        if (stepper.drawable && (state.paused || !state.started)) scenes.current?.repaint();
      }, logError);
    }
  }
}
