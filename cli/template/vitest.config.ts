import { defineConfig } from 'vitest/config';

// The first test on a machine unpacks the browser, and a scene that hangs is stopped after 30 seconds.
export default defineConfig({ test: { testTimeout: 120_000 } });
