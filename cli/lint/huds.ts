import type { SourceNotes } from '../page/mistakes/source-notes.js';
import type { Call, SourceFile } from './source-file.js';

/** Works out which OnScreen entities the program has no means to move. Any other may be waiting to slide in. */
export function fixedHuds(files: readonly SourceFile[]): SourceNotes['fixedHuds'] {
  const positions: number[][] = [];
  let all = true;
  for (const file of files) {
    for (const call of file.calls) {
      const parts = call.args.map((arg) => file.text(arg));
      const takes = parts.some((part) => file.nameOf(part) === 'OnScreen');
      if (!takes && file.nameOf(file.text(call)) !== 'OnScreen') continue;
      // A system can find an entity by a component of the scene's own.
      const untagged = parts.every((part) => file.exportOf(part.split('(')[0]));
      if (call.name === 'query') return [];
      // The call that it is given to is judged in its turn.
      if (!takes) all &&= file.callAround(call.start) !== undefined;
      else if (call.name !== 'spawn' || !untagged || !isLeftAlone(file, call)) all = false;
      else positions.push(positionIn(file.text(call)));
    }
  }
  return all && positions.length > 0 ? 'all' : positions.filter((position) => position.every(Number.isFinite));
}

/** Whether a spawn's entity is forgotten, or is used only in ways that leave it where it is. */
function isLeftAlone(file: SourceFile, spawn: Call): boolean {
  const variable = file.variableOf(spawn.start);
  if (!variable) return file.startsStatement(spawn.start);
  return file.uses(variable, spawn).every((at) => {
    if (/(\bparent:|[=!]==) $/.test(file.before(at))) return true;
    const call = file.callAround(at);
    if (call?.args[0].start !== at) return false;
    if (/^(get|has|alive|despawn)$/.test(call.name)) return true;
    const parts = call.args.slice(1, call.name === 'add' ? undefined : 2);
    const isVisual = (code: string): boolean => /^(Text|Sprite|Material|Hidden)$/.test(file.exportOf(code) ?? '');
    return /^(set|add|remove|tween)$/.test(call.name) && parts.every((part) => isVisual(file.text(part).split('(')[0]));
  });
}

/** The x and y that a spawn gives; NaN if they are computed. */
function positionIn(spawn: string): number[] {
  const [, x, y] = /\bposition: \[([^,]+), ([^,]+),/.exec(spawn) ?? [];
  return spawn.includes('position') ? [Number(x), Number(y)] : [0, 0];
}
