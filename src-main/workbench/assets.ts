/** The built window's files. They are listed once, so no request's path ever reaches the file system. */
import { readdirSync, readFileSync } from 'node:fs';
import { extname, join } from 'node:path';

const MEDIA_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

export interface Asset {
  type: string;
  read(): Buffer<ArrayBuffer>;
}

/** By path: `/index.html` and `/assets/NAME`. */
export function listAssets(folder: string): Map<string, Asset> {
  const paths = ['/index.html', ...readdirSync(join(folder, 'assets')).map((name) => `/assets/${name}`)];
  return new Map(
    paths.map((path) => [
      path,
      { type: MEDIA_TYPES[extname(path)] ?? 'application/octet-stream', read: () => readFileSync(join(folder, path)) },
    ]),
  );
}
