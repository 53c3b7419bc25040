import type { World } from 'windhover';

/** Puts a text box over the canvas while the 'editing' event says so. What is typed goes to `apply`, and compile errors show beneath it. */
export function showEditor(world: World, text: string, apply: (text: string) => void): void {
  const canvas = globalThis.document?.querySelector('canvas');
  if (!canvas) return;
  const panel = document.createElement('div');
  const style =
    'display: block; box-sizing: border-box; width: 100%; margin: 0; padding: 8px 12px; border: 0; background: #14122be6; font: 12px/1.5 ui-monospace, monospace;';
  const box = Object.assign(document.createElement('textarea'), {
    value: text,
    rows: 8,
    spellcheck: false,
    ariaLabel: 'The shader',
  });
  const errors = Object.assign(document.createElement('pre'), { role: 'status' });
  panel.id = 'editor';
  panel.style.cssText = 'position: absolute; inset: 8px 8px auto auto; width: min(520px, 60%)';
  box.style.cssText = `${style} color: #e6e3ff; resize: vertical`;
  errors.style.cssText = `${style} color: #ffb4ab; white-space: pre-wrap`;
  const say = (message: string): void => {
    errors.textContent = message;
    errors.style.display = message ? 'block' : 'none';
  };
  say('');
  box.addEventListener('input', () => {
    say('');
    apply(box.value);
  });
  panel.append(box, errors);
  canvas.after(panel);
  world.on('shadererror', ({ message }) => say(message));
  world.on('editing', (editing) => panel.toggleAttribute('hidden', !editing));
  world.signal.addEventListener('abort', () => panel.remove());
}
