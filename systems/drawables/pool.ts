/** A reference-counted cache. Each value has a small id from 1, which is reused once its last user has gone. */
export class Pool<T extends { readonly id: number }> {
  /** By id, with gaps. */
  readonly values: (T | undefined)[] = [undefined];
  private readonly byKey = new Map<unknown, T>();
  private readonly keys: unknown[] = [undefined];
  private readonly users: number[] = [0];
  private readonly free: number[] = [];

  /** Counts one more user of the value for `key`, which `create` makes if there is none. */
  acquire(key: unknown, create: (id: number) => T): T {
    let value = this.byKey.get(key);
    if (!value) {
      const id = this.free.pop() ?? this.values.length;
      value = create(id);
      this.byKey.set(key, value);
      this.values[id] = value;
      this.keys[id] = key;
      this.users[id] = 0;
    }
    return this.retain(value);
  }

  get(key: unknown): T | undefined {
    return this.byKey.get(key);
  }

  /** Counts one more user. */
  retain(value: T): T {
    this.users[value.id]++;
    return value;
  }

  /** Counts one user less, and returns whether that was the last. */
  release({ id }: T): boolean {
    if (--this.users[id] > 0) return false;
    this.byKey.delete(this.keys[id]);
    this.values[id] = this.keys[id] = undefined;
    this.free.push(id);
    return true;
  }
}
