// Finds files, exports and dependencies that nothing uses.
export default {
  entry: [
    'src-main/{library,cli/main,jobs/worker,desktop/main,desktop/preload}.ts',
    'src-renderer/{main.ts,svelte.config.js}',
    'resources/build/*.js',
    'test/**/*.{test,bench}.ts',
    'test/{bench/harness/{run.js,measure.ts,peer.ts},package/*.js,released/record.ts}',
    'test/main/support/{busy-workbench.ts,racing-creator.ts,unruly-worker.js}',
  ],
  ignore: ['src-core/linalg/kernels/assembly/**'],
  // These are found by their paths at run time or in the build.
  ignoreDependencies: ['dejavu-fonts-ttf', 'emlapack'],
  ignoreExportsUsedInFile: { interface: true, type: true },
  include: ['files', 'dependencies', 'unlisted', 'exports', 'types', 'duplicates'],
};
