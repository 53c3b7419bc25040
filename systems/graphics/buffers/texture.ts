import type { Contents } from '../../../engine/assets/buffers/contents.js';
import { pixelMember } from '../../../engine/assets/buffers/copying.js';
import type { Member, StructFields } from '../../../engine/assets/buffers/struct.js';
import { contentsOf, type TypedBuffer } from '../../../engine/assets/buffers/typed-buffer.js';
import type { Coverage } from '../../../engine/assets/images/pixels.js';
import {
  SAMPLING_KEYS,
  type Sampling,
  samplingOf,
  type Texture,
  type TextureCopy,
  type TextureOptions,
} from '../../../engine/assets/textures/texture.js';
import { UnreadTexture } from '../../../engine/assets/textures/unread-texture.js';
import { checkKeys } from '../../../engine/base/checks.js';
import { bufferGlsl } from '../../../engine/gpu/buffers/buffer-glsl.js';
import { bufferUniforms } from '../../../engine/gpu/buffers/buffer-mirrors.js';
import type { Device } from '../../../engine/gpu/device/device.js';
import type { ShaderSource } from '../../../engine/gpu/device/program.js';
import { drawIntoTexture, screenShader } from '../../../engine/gpu/passes/screen-pass.js';

/** By a field's size, its value as a colour. */
const COLORS = ['vec4(vec3(value), 1.0)', 'vec4(value, 0.0, 1.0)', 'vec4(value, 1.0)', 'value'];

/** Its versions and its watchers are its buffer's. */
class BufferTexture extends UnreadTexture {
  private readonly contents: Contents;
  private readonly member: Member;
  private readonly shader: ShaderSource;

  constructor(contents: Contents, member: Member, sampling: Sampling) {
    super(sampling);
    this.contents = contents;
    this.member = member;
    const { struct, shape } = contents;
    this.shader = screenShader(
      'buffer texture',
      `${bufferGlsl([{ name: 'Items', struct: { ...struct, name: 'Item' }, ...shape }], 'wh')}
void main() {
  ${member.type} value = whItems(${shape.dimensions === 1 ? 'int(vUv.x * float(whItemsCount))' : 'ivec2(vUv * vec2(whItemsSize))'}).${member.name};
  vec4 shown = clamp(${COLORS[member.size - 1]}, 0.0, 1.0);
  fragment = vec4(fromDisplay(shown.rgb) * shown.a, shown.a);
}`,
    );
  }

  override get width(): number {
    return this.contents.shape.width || 1;
  }

  override get height(): number {
    return this.contents.shape.height || 1;
  }

  override get coverage(): Coverage {
    return this.member.size === 4 ? 'translucent' : 'opaque';
  }

  override get version(): number {
    return this.contents.version;
  }

  override watch(watcher: () => void): () => void {
    return this.contents.watch(watcher);
  }

  override fill(device: Device, copy: TextureCopy): void {
    drawIntoTexture(device, copy, this.mipmaps, this.shader, bufferUniforms(device, 'whItems', this.contents));
  }
}

/**
 * A texture that shows one field of a buffer as it changes, with no reading back. The field holds sRGB from 0 to 1, as a copy
 * from an image leaves it. It need not be named if it is the only one. There are no mipmaps unless asked.
 */
export function bufferTexture<F extends StructFields>(
  buffer: TypedBuffer<F>,
  options: TextureOptions & { readonly field?: keyof F & string } = {},
): Texture {
  const contents = contentsOf('The source of bufferTexture', buffer);
  checkKeys('bufferTexture', options, ['field', ...SAMPLING_KEYS]);
  const { field, ...sampling } = options;
  return new BufferTexture(contents, pixelMember(contents, field), samplingOf(sampling, false));
}
