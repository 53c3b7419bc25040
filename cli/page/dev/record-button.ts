import { formatReplay, type Recorder } from '../../../harness.js';

/** Makes a button download all that has been played since the page loaded. */
export function saveOnClick(button: HTMLButtonElement, recorder: Recorder, sceneName: string): void {
  button.textContent = 'Save replay';
  button.title = 'Download all input since this page loaded, for a test or for windhover render --input';
  button.addEventListener('click', () => {
    const link = document.createElement('a');
    link.href = URL.createObjectURL(new Blob([formatReplay(recorder.replay())], { type: 'application/json' }));
    link.download = `${sceneName.replace(/\.[^.]*$/, '')}.replay.json`;
    link.click();
    URL.revokeObjectURL(link.href);
    // Space and Enter would otherwise work the button, and not the game.
    button.blur();
  });
}
