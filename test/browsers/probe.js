// The first script of every page under test. It notes errors, and gives the page a clock that runs alike in every browser:
// each refresh is 50 ms, and after one second it stands still until `probe.release()`.
(() => {
  const [STEP, END] = [50, 1000];
  const refresh = requestAnimationFrame.bind(window);
  const waiting = new Map();
  let [now, end, lastId, asked] = [0, END, 0, false];

  function tick() {
    asked = false;
    if (waiting.size === 0 || now >= end) return;
    const due = [...waiting.values()];
    waiting.clear();
    now += STEP;
    for (const callback of due) callback(now);
  }
  function ask() {
    if (!asked) refresh(tick);
    asked = true;
  }
  window.requestAnimationFrame = (callback) => {
    waiting.set(++lastId, callback);
    ask();
    return lastId;
  };
  window.cancelAnimationFrame = (id) => waiting.delete(id);
  performance.now = () => now;
  // Wallpapers follow the time of day.
  Object.assign(Date.prototype, {
    getHours: () => 12,
    getMinutes: () => 0,
    getSeconds: () => 0,
    getMilliseconds: () => 0,
  });

  // The display's pointer lies wherever it does, and must not shift a wallpaper's layers.
  for (const type of ['pointermove', 'pointerover', 'pointerenter'])
    addEventListener(type, (event) => event.stopImmediatePropagation(), true);

  const problems = [];
  addEventListener('error', ({ message }) => problems.push(message));
  addEventListener('unhandledrejection', ({ reason }) => problems.push(String(reason)));
  for (const level of ['warn', 'error']) console[level] = (...values) => problems.push(values.join(' '));

  window.probe = {
    state() {
      const canvas = window.windhover?.stats?.frames > 0 ? document.querySelector('canvas') : null;
      const code = canvas?.getContext('webgl2').getError();
      if (code) problems.push(`WebGL error 0x${code.toString(16)}`);
      return { problems, held: now >= end, stats: window.windhover?.stats, address: location.href };
    },
    release() {
      end = Infinity;
      ask();
    },
  };
})();
