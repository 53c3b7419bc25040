import {
  bufferTexture,
  createBuffer,
  defineKernel,
  defineStruct,
  readBuffer,
  runKernel,
  type Texture,
  type World,
} from 'windhover';

const Pixel = defineStruct('Pixel', { color: 'vec3' });
const Tone = defineStruct('Tone', { grey: 'float' });

const greyscale = defineKernel('greyscale', {
  output: Tone,
  inputs: { picture: Pixel },
  code: `
    void run(inout Tone tone) {
      float light = dot(fromDisplay(picture(cell).color), vec3(0.2126, 0.7152, 0.0722));
      tone.grey = toDisplay(vec3(light)).r;
    }`,
});

/** Turns a picture grey on the GPU, and reads that back to count how many pixels have each of so many tones. */
export async function measureTones(
  world: World,
  image: Texture,
  tones: number,
): Promise<{ grey: Texture; counts: number[] }> {
  const picture = createBuffer(Pixel, [image.width, image.height]);
  const result = createBuffer(Tone, [image.width, image.height]);
  picture.copy(image);
  runKernel(world, greyscale, result, { picture });
  const counts = new Array<number>(tones).fill(0);
  for (const grey of (await readBuffer(result)).toArray('grey'))
    counts[Math.min(Math.floor(grey * tones), tones - 1)]++;
  return { grey: bufferTexture(result, { mipmaps: true }), counts };
}
