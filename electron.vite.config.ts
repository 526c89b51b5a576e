import { resolve } from 'node:path';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'electron-vite';
import type { Plugin } from 'vite';

/** KaTeX offers each font in three formats, of which every browser that we support takes the first. */
const woff2Only: Plugin = {
  name: 'woff2-only',
  enforce: 'pre',
  transform: (code, id) => (id.endsWith('katex.min.css') ? code.replace(/,url\([^)]+\) format\("\w+"\)/g, '') : null),
};

// The pool's worker and the command line are built by resources/build/node.js, and Electron uses that worker too.
export default defineConfig({
  main: {
    build: {
      rollupOptions: {
        input: { index: resolve('src-main/desktop/main.ts') },
        checks: { ineffectiveDynamicImport: false },
      },
    },
  },
  preload: {
    build: {
      // A sandboxed preload script cannot be an ES module.
      rollupOptions: {
        input: { index: resolve('src-main/desktop/preload.ts') },
        output: { format: 'cjs', entryFileNames: '[name].cjs' },
      },
    },
  },
  renderer: {
    root: 'src-renderer',
    plugins: [woff2Only, svelte()],
    build: {
      outDir: resolve('out/renderer'),
      emptyOutDir: true,
      minify: true,
      // The same files serve browsers other than Electron's.
      target: 'es2023',
      chunkSizeWarningLimit: 1000,
      rollupOptions: {
        input: resolve('src-renderer/index.html'),
        // The matrix types' modules also name the kernels and LAPACK. The window calls neither, so they drop out.
        external: [/^node:/],
        treeshake: { moduleSideEffects: (id, isExternal) => !isExternal && !id.includes('src-core') },
      },
    },
  },
});
