import { createProjectIfAbsent } from '../store/project-file';
import type { Settings } from './settings';

/**
 * Makes a project in the projects folder, empty or of the given `bytes`, and gives its path. If another program takes
 * the free name first, this takes the next.
 */
export function createFreshProject(settings: Settings, name: string, bytes?: Uint8Array): string {
  for (;;) {
    const path = settings.freshProjectPath(name);
    if (createProjectIfAbsent(path, bytes)) return path;
  }
}
