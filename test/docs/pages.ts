import { readdirSync } from 'node:fs';
import { join } from 'node:path';

const inDocs = readdirSync('docs', { recursive: true }).map((name) => join('docs', name));

export const MANUAL_PAGES = ['README.md', 'CONTRIBUTING.md', ...inDocs.filter((name) => name.endsWith('.md'))];
