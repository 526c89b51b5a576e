/** `polewright serve`. */
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { refuse } from '../../src-core/base/errors';
import { serve } from '../server/server';
import { createProjectIfAbsent } from '../store/project-file';
import { Workbench } from '../workbench/workbench';

/** From the bundle's folder, out/node. */
const built = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export async function serveWorkbench(project?: string, port?: number): Promise<void> {
  if (!existsSync(built('../renderer/index.html'))) refuse('not-found', 'The window is not built. Run: npm run build');
  const workbench = new Workbench({ workerFile: built('./worker.js') });
  let server: Awaited<ReturnType<typeof serve>> | undefined;
  const stop = (): Promise<unknown> => Promise.all([server?.close(), workbench.close()]);
  try {
    server = await serve(workbench, built('../renderer'), port);
    if (project) createProjectIfAbsent(project);
    if (project) workbench.open(project);
  } catch (error) {
    await stop();
    throw error;
  }
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => void stop());
  console.log(`Polewright is at ${server.url}`);
  console.error('Open that address in a browser on this computer. Ctrl+C stops it.');
}
