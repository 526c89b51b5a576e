/** What is remembered between launches: preferences and recent projects. */
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import * as z from 'zod';
import { onDisk, saveBytes } from '../../src-core/formats/disk';
import { freeName } from '../../src-core/values/names';
import { PROJECT_EXTENSION, projectName, safeFileName } from './file-names';

const RECENT_LIMIT = 20;

export const preferencesSchema = z.object({
  theme: z.enum(['system', 'light', 'dark']),
  frequencyUnit: z.enum(['rad/s', 'Hz']),
  leftWidth: z.number().min(100).max(1000),
  rightWidth: z.number().min(100).max(1000),
});
export type Preferences = z.output<typeof preferencesSchema>;

const DEFAULTS: Preferences = { theme: 'system', frequencyUnit: 'rad/s', leftWidth: 250, rightWidth: 290 };
const storedSchema = z.object({ preferences: preferencesSchema.partial(), recent: z.array(z.string()) });

export interface KnownProject {
  path: string;
  name: string;
  modified: string;
}

export interface Folders {
  settings: string;
  /** Where a project goes when the user names no place. */
  projects: string;
}

/** POLEWRIGHT_HOME takes the place of both. */
export function defaultFolders(): Folders {
  const { POLEWRIGHT_HOME, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (POLEWRIGHT_HOME) return { settings: POLEWRIGHT_HOME, projects: POLEWRIGHT_HOME };
  const unix = process.platform === 'darwin' ? 'Library/Application Support' : '.config';
  return {
    settings: join(APPDATA || XDG_CONFIG_HOME || join(homedir(), unix), 'Polewright'),
    projects: join(homedir(), 'Documents', 'Polewright'),
  };
}

export class Settings {
  preferences: Preferences = DEFAULTS;
  private recent: string[] = [];
  private readonly path: string;

  constructor(readonly folders: Folders) {
    this.path = join(folders.settings, 'settings.json');
    try {
      const stored = storedSchema.parse(JSON.parse(readFileSync(this.path, 'utf8')));
      this.preferences = { ...DEFAULTS, ...stored.preferences };
      this.recent = stored.recent;
    } catch {
      // On a first launch, or with a damaged file, the defaults serve.
    }
  }

  prefer(change: Partial<Preferences>): void {
    this.preferences = preferencesSchema.parse({ ...this.preferences, ...change });
    this.save();
  }

  remember(path: string): void {
    this.recent = [path, ...this.recent.filter((other) => other !== path)].slice(0, RECENT_LIMIT);
    this.save();
  }

  /** The recent projects, then the others in the projects folder. The window can open no others by path. */
  knownProjects(): KnownProject[] {
    const { projects } = this.folders;
    const names = existsSync(projects) ? readdirSync(projects).filter((name) => name.endsWith(PROJECT_EXTENSION)) : [];
    return [...new Set([...this.recent, ...names.map((name) => join(projects, name))])]
      .filter((path) => existsSync(path))
      .map((path) => ({ path, name: projectName(path), modified: statSync(path).mtime.toISOString() }));
  }

  /** A path in the projects folder that no file has. */
  freshProjectPath(name: string): string {
    const pathOf = (candidate: string): string => join(this.folders.projects, candidate + PROJECT_EXTENSION);
    onDisk('use', this.folders.projects, () => mkdirSync(this.folders.projects, { recursive: true }));
    return pathOf(freeName(safeFileName(name), { has: (candidate) => existsSync(pathOf(candidate)) }));
  }

  private save(): void {
    try {
      mkdirSync(dirname(this.path), { recursive: true });
      saveBytes(this.path, JSON.stringify({ preferences: this.preferences, recent: this.recent }, null, 2));
    } catch (error) {
      console.error(`Settings will not be remembered. ${(error as Error).message}`);
    }
  }
}
