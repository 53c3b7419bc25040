import type { SceneModule } from '../scene-module.js';
import { answerCalls, type DriverHost } from './driver.js';

/** What the page of a scripted run and Node offer each other. */
export interface ScriptedPage {
  windhoverCall: ReturnType<typeof answerCalls>;
  windhoverBeat: DriverHost['beat'];
  windhoverFail: DriverHost['fail'];
}

/** The page of `windhover render` and of the test kit. */
export function run(name: string, importScene: () => Promise<SceneModule>): void {
  const page = globalThis as unknown as ScriptedPage;
  page.windhoverCall = answerCalls({
    name,
    importScene,
    canDraw: true,
    beat: page.windhoverBeat,
    fail: page.windhoverFail,
  });
}
