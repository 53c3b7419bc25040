import type { Engine } from '../../engine/core/engine-api.js';
import {
  checkSettings,
  choicesOf,
  labelsOf,
  type Setting,
  type Settings,
  sliderOf,
} from '../../engine/world/settings.js';

type Control = HTMLInputElement | HTMLSelectElement;

/**
 * A form with a labelled control for each of a scene's settings, which changes them in an engine and follows them there. It has
 * no style of its own. After each change by its user it sends a 'setting' event, whose `detail` has the new value by its name.
 */
export function createSettingsPanel(engine: Engine, settings: Settings): HTMLFormElement {
  checkSettings(settings);
  const form = Object.assign(document.createElement('form'), { className: 'windhover-settings' });
  form.addEventListener('submit', (event) => event.preventDefault());
  const updaters = Object.entries(settings).map(([name, setting]) => {
    const control = Object.assign(controlFor(setting), { name });
    const [label, caption, output] = (['label', 'span', 'output'] as const).map((tag) => document.createElement(tag));
    caption.textContent = setting.label ?? name;
    label.append(caption, control, output);
    form.append(label);
    control.addEventListener('input', async () => {
      const detail = { [name]: await read(control, setting) };
      engine.setSettings(detail);
      form.dispatchEvent(new CustomEvent('setting', { detail }));
    });
    return (): void => {
      const value = engine.world?.settings[name] ?? setting.default;
      if (setting.type === 'number') output.textContent = String(value);
      if (setting.type === 'boolean') (control as HTMLInputElement).checked = value === true;
      else if (setting.type !== 'image' && control.value !== String(value)) control.value = String(value);
    };
  });
  const show = (): void => {
    for (const one of updaters) one();
  };
  const follow = (): void => {
    engine.world?.on('settings', show);
    show();
  };
  engine.on('load', follow);
  follow();
  return form;
}

function controlFor(setting: Setting): Control {
  if (setting.type === 'choice') {
    const select = document.createElement('select');
    const labels = labelsOf(setting);
    select.append(...choicesOf(setting).map((value, i) => new Option(labels[i], value)));
    return select;
  }
  const input = document.createElement('input');
  input.type = { number: 'range', boolean: 'checkbox', color: 'color', text: 'text', image: 'file' }[setting.type];
  if (setting.type === 'image') input.accept = 'image/*';
  return setting.type === 'number' ? Object.assign(input, sliderOf(setting)) : input;
}

/** An image becomes a data URL, which a replay can hold and nothing has to revoke. */
async function read(control: Control, setting: Setting): Promise<unknown> {
  const { checked, files } = control as HTMLInputElement;
  if (setting.type !== 'image') return setting.type === 'boolean' ? checked : control.value;
  if (!files?.[0]) return setting.default;
  const reader = new FileReader();
  reader.readAsDataURL(files[0]);
  await new Promise((resolve) => reader.addEventListener('loadend', resolve));
  return reader.result ?? setting.default;
}
