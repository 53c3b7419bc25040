/** A list of numbers in a typed array that doubles as it fills. */
export class Growing<T extends Float32Array | Float64Array | Int32Array | Uint32Array> {
  /** Valid up to `length`, and replaced when the list grows. */
  data: T;
  length = 0;
  private readonly type: new (
    length: number,
  ) => T;

  constructor(type: new (length: number) => T) {
    this.type = type;
    this.data = new type(16);
  }

  push(value: number): void {
    if (this.length === this.data.length) {
      const larger = new this.type(this.length * 2);
      larger.set(this.data);
      this.data = larger;
    }
    this.data[this.length++] = value;
  }

  /** A copy of exactly the values pushed. */
  toArray(): T {
    return this.data.slice(0, this.length) as T;
  }
}
