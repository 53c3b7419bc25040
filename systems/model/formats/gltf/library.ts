// glTF-Transform, as far as it is used. build.mjs bundles it into this module, since its own imports of Node's modules would
// fail a user's bundle for the browser.
export { GLB_BUFFER, Logger, WebIO } from '@gltf-transform/core';
export {
  EXTMeshGPUInstancing,
  EXTMeshoptCompression,
  EXTTextureWebP,
  KHRDracoMeshCompression,
  KHRLightsPunctual,
  KHRMaterialsEmissiveStrength,
  KHRMaterialsUnlit,
  KHRMeshQuantization,
  KHRTextureTransform,
} from '@gltf-transform/extensions';
