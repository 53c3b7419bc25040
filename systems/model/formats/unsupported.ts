/** Model formats that are not read: each one's name, its extensions, and how its files begin, where that tells. */
const FORMATS: readonly (readonly [name: string, extensions: string, start?: RegExp])[] = [
  ['FBX', 'fbx', /^(Kaydara FBX|\W*; FBX)|^FBXHeaderExtension:/m],
  ['MD2', 'md2', /^IDP2/],
  ['MD3', 'md3', /^IDP3/],
  ['MD5', 'md5 md5mesh', /^MD5Version/],
  ['MDL', 'mdl', /^(IDPO|IDST)/],
  ['AWD', 'awd', /^AWD[^ -~]/],
  ['COLLADA (DAE)', 'dae', /^\W*<[\s\S]*COLLADA/],
  ['3DS', '3ds', /^MM.{4}[^ -~]\0/s],
  ['Blender', 'blend', /^BLENDER/],
  ['PLY', 'ply', /^ply\s+(format|comment)/],
  ['OFF', 'off', /^C?N?OFF\s+\d/],
  ['USD', 'usd usda usdc usdz', /^(#usda|PXR-USDC)/],
  ['Alembic', 'abc', /^Ogawa/],
  ['VRML', 'wrl vrml', /^#VRML/],
  ['X3D', 'x3d', /^\W*<[\s\S]*X3D/],
  ['DirectX', 'x', /^xof \d/],
  ['LightWave', 'lwo lws', /^FORM.{4}LW/s],
  ['MilkShape (MS3D)', 'ms3d', /^MS3D0/],
  ['B3D', 'b3d', /^BB3D/],
  ['IQM', 'iqm', /^INTERQUAKEMODEL/],
  ['MikuMikuDance', 'pmd pmx', /^(PMX |Pmd\0)/],
  ['MagicaVoxel (VOX)', 'vox', /^VOX .\0/s],
  ['Draco (DRC)', 'drc', /^DRACO/],
  ['STEP', 'step stp ifc', /^ISO-10303/],
  ['Rhino (3DM)', '3dm', /^3D Geometry File/],
  ['AC3D', 'ac', /^AC3D/],
  ['Maya', 'ma mb', /^\/\/Maya/],
  ['3MF', '3mf'],
  ['AMF', 'amf'],
  ['SMD', 'smd'],
  ['IGES', 'iges igs'],
  ['DXF', 'dxf'],
  ['3ds Max', 'max'],
  ['SketchUp', 'skp'],
  ['Cinema 4D', 'c4d'],
];

/** The name of the unread format that a file's content shows it to be in, if any. */
export function unsupportedBySignature(bytes: Uint8Array): string | undefined {
  const start = new TextDecoder('windows-1252').decode(bytes.subarray(0, 512));
  return FORMATS.find(([, , pattern]) => pattern?.test(start))?.[0];
}

/** The name of the unread format that has an extension, given in lower case with no dot. */
export function unsupportedByExtension(extension: string): string | undefined {
  return FORMATS.find(([, extensions]) => extensions.split(' ').includes(extension))?.[0];
}

/** Tells a user what to do with a file in one of these formats. */
export function unsupportedMessage(file: string, format: string): string {
  return `${file} is in the ${format} format, which Windhover does not read. Convert it to glTF (.glb): export it again from the program that made it, or use Blender or Assimp.`;
}
