import { seeded } from '../../support/worlds.js';

/** Seeded choices. */
export function createDice(seed) {
  const random = seeded(seed);
  // Neighbouring seeds start alike.
  for (let i = 0; i < 4; i++) random();
  const between = (low, high) => low + random() * (high - low);
  const whole = (below) => Math.floor(random() * below);
  const chance = (share) => random() < share;
  return {
    between,
    whole,
    chance,
    list: (length, make) => Array.from({ length }, (_, i) => make(i)),
    pick: (choices) => choices[whole(choices.length)],
    /** Some of an object's entries. */
    some: (object, share) => Object.fromEntries(Object.entries(object).filter(() => chance(share))),
    color: () => `rgb(${60 + whole(196)}, ${60 + whole(196)}, ${60 + whole(196)})`,
  };
}
