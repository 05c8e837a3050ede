import { defineConfig } from 'vitest/config';

/** Only there to end a test that hangs: a busy machine must not fail one. */
const TIMEOUT_MS = 180_000;

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'scripts/test-setup.ts',
    // The default leaves a core idle, which on two cores doubles the time.
    maxWorkers: '100%',
    testTimeout: TIMEOUT_MS,
    hookTimeout: TIMEOUT_MS,
  },
});
