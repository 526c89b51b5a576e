// Builds the window, and Electron's main and preload scripts. It does not need Electron's runtime.
import { build } from 'electron-vite';

await build({ logLevel: 'warn' });
