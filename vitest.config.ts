import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
    setupFiles: ['test/support/setup.ts'],
    // Everything runs on the embedded LAPACK unless the variable says otherwise, and the linear algebra again on
    // the system's, where there is one.
    projects: [
      {
        extends: true,
        test: {
          name: 'all',
          include: ['test/**/*.test.ts'],
          env: { POLEWRIGHT_LAPACK: process.env.POLEWRIGHT_LAPACK ?? 'embedded' },
        },
      },
      {
        extends: true,
        test: { name: 'native', include: ['test/core/linalg/**/*.test.ts'], env: { POLEWRIGHT_LAPACK: '' } },
      },
    ],
  },
});
