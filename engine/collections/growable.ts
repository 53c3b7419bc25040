import { grown } from './arrays.js';

/** A list of numbers in a typed array that doubles as it fills. */
export class GrowableArray<T extends Float32Array | Float64Array | Int32Array | Uint32Array> {
  /** Valid up to `length`, and replaced when the list grows. */
  data: T;
  length = 0;

  constructor(type: new (length: number) => T) {
    this.data = new type(16);
  }

  push(value: number): void {
    if (this.length === this.data.length) this.data = grown(this.data, this.length * 2);
    this.data[this.length++] = value;
  }

  /** A copy of exactly the values pushed. */
  toArray(): T {
    return this.data.slice(0, this.length) as T;
  }
}
