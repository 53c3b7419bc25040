import type { SourceFile } from './source-file.js';

/** Functions that ignore what their callbacks return. */
const CALLERS = /^(on|addSystem|after|every|onCollision|forEach|setTimeout|setInterval|addEventListener)$/;

/** Whether nothing takes the value of the expression that starts at an offset. */
export function isDiscarded(file: SourceFile, at: number): boolean {
  if (file.startsStatement(at)) return true;
  const before = file.before(at);
  if (!before.endsWith(') => ')) return false;
  if (CALLERS.test(file.callAround(at)?.name ?? '') || /\bonComplete: \(\) => $/.test(before)) return true;
  const list = file.parent(at);
  return file.code[list] === '[' && /^(sequence|group)$/.test(file.callAround(list)?.name ?? '');
}
