declare module '*.glsl' {
  const source: string;
  export default source;
}

declare module 'color-name' {
  const names: Readonly<Record<string, readonly [number, number, number]>>;
  export default names;
}

declare module '*.woff2' {
  const url: string;
  export default url;
}
