import { messageOf } from '../../../engine/base/errors.js';

const PANEL = `position: absolute; inset: 0 0 auto; z-index: 1; max-height: 60%; overflow: auto; display: flex; gap: 16px;
  align-items: flex-start; padding: 16px 20px; font: 14px/1.5 ui-monospace, Menlo, Consolas, monospace; color: #ffb4ab; background: #1c0a0af0`;

/** Shows an error as text across the top of `parent`, until the player closes it. Only the first is shown, since it explains the rest. */
export function showError(parent: Element, error: unknown): void {
  if (parent.querySelector('[data-windhover-error]')) return;
  const add = <Tag extends 'div' | 'button'>(to: Element, tag: Tag, style: string): HTMLElementTagNameMap[Tag] => {
    const element = to.appendChild(document.createElement(tag));
    element.style.cssText = style;
    return element;
  };
  const panel = add(parent, 'div', PANEL);
  panel.setAttribute('role', 'alert');
  panel.setAttribute('data-windhover-error', '');
  add(panel, 'div', 'flex: 1; white-space: pre-wrap; overflow-wrap: anywhere').textContent = messageOf(error);
  const close = add(
    panel,
    'button',
    'font: inherit; color: inherit; background: none; border: 1px solid; cursor: pointer',
  );
  close.textContent = 'Close';
  close.onclick = () => panel.remove();
}
