import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import globals from 'globals';
import typescript from 'typescript-eslint';

const forbid = (...patterns) => ({ '@typescript-eslint/no-restricted-imports': ['error', { patterns }] });
const renderer = { regex: 'src-renderer|^svelte', message: 'Only the window may use the window.' };
const electron = { regex: '^electron$', message: 'Electron stays in src-main/desktop.' };

export default typescript.config(
  { ignores: ['out', 'dist'] },
  js.configs.recommended,
  typescript.configs.recommended,
  svelte.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { 'no-eval': 'error', 'no-new-func': 'error', eqeqeq: 'error' },
  },
  { files: ['**/*.svelte', '**/*.svelte.ts'], languageOptions: { parserOptions: { parser: typescript.parser } } },
  {
    files: ['src-*/**/*.ts', 'resources/**/*.ts'],
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  {
    files: ['src-core/**', 'resources/examples/**'],
    rules: {
      ...forbid(renderer, electron, { regex: 'src-main|sqlite|^piscina', message: 'The core knows no host.' }),
      'no-restricted-globals': ['error', 'window', 'document'],
    },
  },
  { files: ['src-main/**'], rules: forbid(renderer, electron) },
  { files: ['src-main/desktop/**'], rules: forbid(renderer) },
  {
    files: ['src-renderer/**'],
    languageOptions: { globals: globals.browser },
    rules: forbid(electron, {
      regex: 'src-main|src-core/(?!figures/|base/format$|values/(binary|result-rows)$)|^node:',
      allowTypeImports: true,
      message: "The window takes only types, figures/, text forms and the messages' binary form from the rest.",
    }),
  },
);
