/** A write to what `world.get` returned, which nothing reads. */
export interface ChangedCopy {
  readonly component: string;
  readonly field: string;
  /** Whether it writes inside the field's value, which is sound if the component holds that by reference. */
  readonly inside: boolean;
  readonly place: string;
}

/** What the command has read in a scene's source. Components are given by name. */
export interface SourceNotes {
  /** The mistakes that the source alone shows. */
  readonly warnings: readonly string[];
  readonly changedCopies: readonly ChangedCopy[];
  /** The events that it may emit. */
  readonly emitted: readonly string[];
  /** The components that it passes to `add`; 'any' if it computes them. */
  readonly added: 'any' | readonly string[];
  /** Those that it gives to anything that could change them. */
  readonly written: readonly string[];
  /** The components in each call of `spawn`. */
  readonly spawned: readonly (readonly string[])[];
  /** The capitalised names in it. */
  readonly mentioned: readonly string[];
  /** The numbers that it multiplies by 60. */
  readonly minutes: readonly number[];
  /** The x and y of the OnScreen entities that it never moves, unless it moves none. */
  readonly fixedHuds: 'all' | readonly (readonly number[])[];
}
