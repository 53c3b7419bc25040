// The particle workload: squares that leave the middle in every direction, fall, and are replaced after their lifetime.
export const LIFETIME = 2;
export const SPEED = [20, 100];
export const GRAVITY = 30;
export const SIDE = 2;
