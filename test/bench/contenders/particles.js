// The particle workload: squares that leave the middle in every direction, fall, and are replaced after their lifetime.
export const LIFETIME = 2;
export const SPEED = [20, 100];
export const GRAVITY = 30;
export const SIDE = 2;

/** Lively ones also spin by so many radians a second, and end at this share of their size and of their opacity. */
export const SPIN = 3;
export const END = 0.5;
