// Makes the page's real WebGL2 contexts as weak, or as strict, as the specifications allow, until the test ends.

import { onTestFinished } from 'vitest';

const GL = WebGL2RenderingContext;

/** OpenGL ES 3.0, tables 6.28 to 6.33. */
const LIMITS = {
  MAX_TEXTURE_SIZE: 2048,
  MAX_CUBE_MAP_TEXTURE_SIZE: 2048,
  MAX_RENDERBUFFER_SIZE: 2048,
  MAX_3D_TEXTURE_SIZE: 256,
  MAX_ARRAY_TEXTURE_LAYERS: 256,
  MAX_TEXTURE_IMAGE_UNITS: 16,
  MAX_VERTEX_TEXTURE_IMAGE_UNITS: 16,
  MAX_COMBINED_TEXTURE_IMAGE_UNITS: 32,
  MAX_VERTEX_ATTRIBS: 16,
  MAX_VERTEX_UNIFORM_VECTORS: 256,
  MAX_VERTEX_UNIFORM_COMPONENTS: 1024,
  MAX_FRAGMENT_UNIFORM_VECTORS: 224,
  MAX_FRAGMENT_UNIFORM_COMPONENTS: 896,
  MAX_VARYING_VECTORS: 15,
  MAX_VARYING_COMPONENTS: 60,
  MAX_DRAW_BUFFERS: 4,
  MAX_COLOR_ATTACHMENTS: 4,
  MAX_SAMPLES: 4,
};

const SAMPLERS: number[] = Object.keys(GL).flatMap((name) => (/SAMPLER_(2D|3D|CUBE)/.test(name) ? GL[name] : []));

/** Puts `wrapper(real, ...args)` in the place of a method of every context. Returns the function that undoes it. */
export function wrapGl(name, wrapper) {
  const real = GL.prototype[name];
  GL.prototype[name] = function (...args) {
    return wrapper.call(this, (...given) => real.apply(this, given), ...args);
  };
  let wrapped = true;
  const undo = () => {
    if (wrapped) GL.prototype[name] = real;
    wrapped = false;
  };
  onTestFinished(undo);
  return undo;
}

export function hideExtensions(hidden: RegExp) {
  wrapGl('getExtension', (real, name) => (hidden.test(name) ? null : real(name)));
  wrapGl('getSupportedExtensions', (real) => real()?.filter((name) => !hidden.test(name)));
}

/**
 * Reports and enforces WebGL2's minimum limits, hides every extension, and allows a pixel so many bytes in all its attachments.
 * A call that passes a limit is dropped. Returns the list that those, and draws without attribute 0, are added to.
 */
export function weakenDevice(bytesAPixel = 32): string[] {
  const faults: string[] = [];
  const { getParameter, linkProgram } = GL.prototype;
  const limit = (name, fault) =>
    wrapGl(name, function (real, ...args) {
      const found = fault.apply(this, args);
      if (found) faults.push(`${name}: ${found}`);
      else real(...args);
    });
  const past = (key: keyof typeof LIMITS, ...values) => Math.max(...values) > LIMITS[key] && `past ${key}`;

  // Tests lose contexts with it.
  hideExtensions(/^(?!WEBGL_lose_context)/);
  const reported = new Map(Object.entries(LIMITS).map(([name, value]) => [GL[name], value]));
  wrapGl('getParameter', (real, name) => reported.get(name) ?? real(name));
  wrapGl('getInternalformatParameter', (real, ...args) => real(...args)?.filter((n) => n <= LIMITS.MAX_SAMPLES));
  limit('texStorage2D', (_target, _levels, _format, width, height) => past('MAX_TEXTURE_SIZE', width, height));
  limit('texImage2D', (...args) => {
    const [width, height] =
      args.length === 6 ? [args[5].videoWidth ?? args[5].width, args[5].videoHeight ?? args[5].height] : args.slice(3);
    return past('MAX_TEXTURE_SIZE', width, height);
  });
  limit('texStorage3D', (target, _levels, _format, width, height, depth) =>
    target === GL.TEXTURE_3D
      ? past('MAX_3D_TEXTURE_SIZE', width, height, depth)
      : past('MAX_TEXTURE_SIZE', width, height) || past('MAX_ARRAY_TEXTURE_LAYERS', depth),
  );
  limit(
    'renderbufferStorageMultisample',
    (_target, samples, _format, width, height) =>
      past('MAX_SAMPLES', samples) || past('MAX_RENDERBUFFER_SIZE', width, height),
  );
  limit('activeTexture', (unit) => past('MAX_COMBINED_TEXTURE_IMAGE_UNITS', unit - GL.TEXTURE0 + 1));
  limit('enableVertexAttribArray', (location) => past('MAX_VERTEX_ATTRIBS', location + 1));
  limit('drawBuffers', (buffers) => past('MAX_DRAW_BUFFERS', buffers.length));
  limit('linkProgram', function (this: WebGL2RenderingContext, program) {
    const real = (name) => getParameter.call(this, GL[name]) - LIMITS[name];
    return programFault(this, program, real, (probe) => linkProgram.call(this, probe));
  });

  const refused = new WeakSet();
  const isRefused = (gl) => refused.has(gl.getParameter(GL.DRAW_FRAMEBUFFER_BINDING));
  // It takes more than one attachment to pass the bytes, and only `drawBuffers` puts those to use.
  wrapGl('drawBuffers', function (this: WebGL2RenderingContext, real, buffers) {
    real(buffers);
    const bits = buffers.flatMap((attachment) =>
      ['RED', 'GREEN', 'BLUE', 'ALPHA'].map((channel) =>
        this.getFramebufferAttachmentParameter(
          GL.DRAW_FRAMEBUFFER,
          attachment,
          GL[`FRAMEBUFFER_ATTACHMENT_${channel}_SIZE`],
        ),
      ),
    );
    if (bits.reduce((sum, size) => sum + size) > 8 * bytesAPixel)
      refused.add(this.getParameter(GL.DRAW_FRAMEBUFFER_BINDING));
  });
  wrapGl('checkFramebufferStatus', function (this: WebGL2RenderingContext, real, target) {
    return target !== GL.READ_FRAMEBUFFER && isRefused(this) ? GL.FRAMEBUFFER_UNSUPPORTED : real(target);
  });
  const readsZero = new WeakMap();
  for (const name of ['drawArrays', 'drawElements', 'drawArraysInstanced', 'drawElementsInstanced']) {
    limit(name, function (this: WebGL2RenderingContext) {
      const program = this.getParameter(GL.CURRENT_PROGRAM);
      if (!readsZero.has(program)) {
        const inputs = listActive(this, program, GL.ACTIVE_ATTRIBUTES, 'getActiveAttrib');
        readsZero.set(
          program,
          inputs.some((input) => this.getAttribLocation(program, input.name) === 0),
        );
      }
      if (isRefused(this)) return `past ${bytesAPixel} bytes a pixel`;
      return (
        !(readsZero.get(program) && this.getVertexAttrib(0, GL.VERTEX_ATTRIB_ARRAY_ENABLED)) &&
        'attribute 0 is disabled or unread'
      );
    });
  }
  return faults;
}

/** A user's own `main` is renamed by a macro already. */
const renameMain = (text, name) => text.replace(/void main\(\)(?![\s\S]*#undef main)/g, `void ${name}()`);

const listActive = (gl, program, count, get) =>
  Array.from({ length: gl.getProgramParameter(program, count) }, (_, i) => gl[get](program, i));

/** Has the real compiler count uniforms and varyings, by linking a copy that also takes up all that the device has to `spare`. */
function programFault(gl, program, spare, link) {
  const probe = gl.createProgram();
  const varyings = spare('MAX_VARYING_VECTORS');
  const shaders = gl.getAttachedShaders(program).map((original) => {
    const type = gl.getShaderParameter(original, GL.SHADER_TYPE);
    const stage = type === GL.VERTEX_SHADER ? 'VERTEX' : 'FRAGMENT';
    const text = gl.getShaderSource(original);
    const use =
      stage === 'VERTEX'
        ? 'weakPad[weakAt] = weakVERTEX[weakAt];'
        : 'if (weakPad[weakAt] == weakFRAGMENT[weakAt]) discard;';
    const shader = gl.createShader(type);
    gl.shaderSource(
      shader,
      `${renameMain(text, 'weakMain')}
uniform vec4 weak${stage}[${spare(`MAX_${stage}_UNIFORM_VECTORS`) - 1}];
uniform int weakAt;
${stage === 'VERTEX' ? 'out' : 'in'} vec4 weakPad[${varyings}];
void main() { weakMain(); ${use} }`,
    );
    gl.compileShader(shader);
    gl.attachShader(probe, shader);
    return { shader, text };
  });
  link(probe);
  const linked = gl.getProgramParameter(probe, GL.LINK_STATUS);
  const samplers = linked
    ? listActive(gl, probe, GL.ACTIVE_UNIFORMS, 'getActiveUniform').filter(({ type }) => SAMPLERS.includes(type))
    : [];
  const units = Math.max(...shaders.map(({ text }) => samplers.filter(({ name }) => text.includes(name)).length));
  const log = gl.getProgramInfoLog(probe) + shaders.map(({ shader }) => gl.getShaderInfoLog(shader)).join('');
  for (const { shader } of shaders) gl.deleteShader(shader);
  gl.deleteProgram(probe);
  return linked ? units > LIMITS.MAX_TEXTURE_IMAGE_UNITS && 'past MAX_TEXTURE_IMAGE_UNITS' : log;
}

/** For each function, its parameters and when GLSL ES 3.00 leaves its result undefined. */
const UNDEFINED = {
  smoothstep: ['a, b, c', 'a >= b'],
  clamp: ['a, b, c', 'b > c'],
  pow: ['a, b', 'a < 0.0 || a == 0.0 && b <= 0.0'],
  sqrt: ['a', 'a < 0.0'],
  inversesqrt: ['a', 'a <= 0.0'],
  log2: ['a', 'a <= 0.0'],
  acos: ['a', 'abs(a) > 1.0'],
  atan: ['a, b', 'a == 0.0 && b == 0.0'],
};

function strictFunctions() {
  return Object.entries(UNDEFINED).flatMap(([name, [list, isUndefined]]) => {
    const names = list.split(', ');
    const define = (types, body) =>
      `${types.at(name === 'clamp' ? 0 : -1)} strict_${name}(${names.map((one, i) => `${types[i]} ${one}`)}) { return ${body}; }`;
    const overloads = [
      define(
        names.map(() => 'float'),
        `${isUndefined} ? 77.0 : ${name}(${list})`,
      ),
    ];
    for (const size of [2, 3, 4]) {
      const type = `vec${size}`;
      const mixed = { smoothstep: [['float', 'float', type]], clamp: [[type, 'float', 'float']] }[name] ?? [];
      for (const types of [names.map(() => type), ...mixed]) {
        const part = (at) => `strict_${name}(${names.map((one, i) => (types[i] === type ? `${one}[${at}]` : one))})`;
        overloads.push(define(types, `${type}(${Array.from({ length: size }, (_, at) => part(at))})`));
      }
    }
    if (name === 'clamp')
      for (const type of ['int', 'ivec2']) overloads.push(define([type, type, type], 'clamp(a, b, c)'));
    return [...overloads, `#define ${name} strict_${name}`];
  });
}

/** A discarded fragment runs on, so that its neighbours' `fwidth` can tell that it has gone. */
const STRICT_DISCARD = `float strictGone = 0.0;
#define discard strictGone = 1.0
#define fwidth(x) (fwidth(x) + 77.0 * fwidth(strictGone))`;

/** Makes what GLSL leaves undefined give a wild value, as some GPU may. */
export function poisonUndefinedGlsl() {
  const functions = strictFunctions().join('\n');
  wrapGl('shaderSource', function (this: WebGL2RenderingContext, real, shader, text) {
    if (text.includes('weakMain')) return real(shader, text);
    const discards = this.getShaderParameter(shader, GL.SHADER_TYPE) === GL.FRAGMENT_SHADER && text.includes('fwidth');
    let strict = text.replace(/^precision.*/m, (line) => `${line}\n${functions}\n${discards ? STRICT_DISCARD : ''}`);
    if (discards)
      strict = `${renameMain(strict, 'strictMain')}
#undef discard
void main() { strictMain(); if (strictGone > 0.0) discard; }`;
    real(shader, strict);
  });
}
