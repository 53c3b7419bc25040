// All that the engine uses of twgl.js. The package has this file built in, since bundlers cannot drop the rest of twgl themselves.
export { createBufferFromTypedArray, createUniformSetters, setTextureParameters, setUniforms } from 'twgl.js';
