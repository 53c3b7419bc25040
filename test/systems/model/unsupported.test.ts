import { expect, test } from 'vitest';
import { loadModel } from 'windhover';
import { folderWith, windhover } from '../../support/command.js';

const PADDING = '\0\x01\x02'.repeat(40);

test.each([
  ['FBX', 'a.fbx', `Kaydara FBX Binary  \0\x1a\0${PADDING}`],
  ['FBX', 'a.fbx', '; FBX 7.4.0 project file\nFBXHeaderExtension:  {\n}'],
  ['MD2', 'a.md2', `IDP2\x08\0\0\0${PADDING}`],
  ['AWD', 'a.awd', `AWD\x02\x01${PADDING}`],
  ['PLY', 'a.ply', 'ply\nformat ascii 1.0\nelement vertex 0\nend_header\n'],
  ['COLLADA (DAE)', 'a.dae', '\ufeff<?xml version="1.0"?>\n<COLLADA></COLLADA>'],
  ['3DS', 'a.3ds', `MM\x40\0\0\0\x02\0\x0a\0\0\0${PADDING}`],
])('%s is named with what to do, under its own name or under that of an OBJ', async (format, name, content) => {
  const refusal = { code: 'asset-format', message: expect.stringContaining(`is in the ${format} format`) };
  for (const from of [new File([content], name), new File([content], 'a.obj'), [new File([content], name)]])
    await expect(loadModel(from)).rejects.toMatchObject(refusal);
  await expect(loadModel(new File([content], name))).rejects.toThrow(/Convert it to glTF/);
});

test('a format with no signature is known by its extension, but an OBJ under such a name loads', async () => {
  await expect(loadModel(new File([`PK\x03\x04${PADDING}`], 'a.3MF'))).rejects.toThrow('the 3MF format');
  const model = await loadModel(new File(['v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n'], 'a.fbx'));
  expect(model.triangles).toBe(1);
});

test('the command names the format too', async () => {
  const result = await windhover(['render', 'a.fbx', '--out', 'a.png'], folderWith({ 'a.fbx': 'Kaydara FBX' }));
  expect(result).toMatchObject({ code: 2, stderr: expect.stringMatching(/FBX format.*Convert it to glTF/) });
});
