/** The value of Vitest's --mode flag that accepts new goldens. Vitest gives it to tests as the variable MODE. */
export const UPDATE_MODE = 'update-goldens';

/** How a user accepts new images as goldens. */
export interface Acceptance {
  /** Whether they have. */
  readonly update: boolean;
  /** Completes "If the new picture is right, ". */
  readonly advice: string;
}

type Environment = Readonly<Record<string, string | undefined>>;

/** How goldens are accepted under a test runner. No shell's own syntax is needed. */
export function acceptanceIn(env: Environment): Acceptance {
  const variable = 'with WINDHOVER_UPDATE=1 in the environment';
  return {
    update: isOn(env.WINDHOVER_UPDATE) || env.MODE === UPDATE_MODE,
    advice: env.VITEST
      ? `run "npx vitest run --mode ${UPDATE_MODE}", or run again ${variable}`
      : `run again ${variable}`,
  };
}

/** Whether an environment variable's value means yes. The Windows command prompt keeps a space that comes before `&&`. */
export function isOn(value = ''): boolean {
  return !['', '0', 'false'].includes(value.trim().toLowerCase());
}
