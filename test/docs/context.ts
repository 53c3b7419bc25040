// What the manual's samples may use without declaring it. It also stands in for a scene module that a sample imports.
import type { Component, Engine, Entity, ModelSource, Quat, Scene, Texture, Vec3, World } from 'windhover';

export { expect } from 'vitest';

export declare const canvas: HTMLCanvasElement;
export declare const bar: HTMLProgressElement;
export declare const image: ImageBitmap;

export declare const engine: Engine;
export declare const scene: Scene;
export declare const world: World;

export declare const camera: Entity;
export declare const coin: Entity;
export declare const entity: Entity;
export declare const hero: Entity;
export declare const robot: Entity;

export declare const Coin: Component<Record<never, never>>;
export declare const Player: Component<Record<never, never>>;
export declare const Star: Component<Record<never, never>>;

export declare const source: ModelSource;
export declare const texture: Texture;

export declare const position: Vec3;
export declare const down: Quat;
export declare const up: Quat;

export declare function jump(direction: number): void;

export default scene;
