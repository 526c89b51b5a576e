/** All that the window is generated from. */
import { listAnalyses, type AnalysisDescription } from '../../../src-core/analyses/catalogue';
import { EXPORT_FORMATS } from '../../../src-core/formats/export';
import { currentBackend } from '../../../src-core/linalg/lapack/choose';
import { describeKinds, type KindDescription } from '../../../src-core/models/model';
import { VERSION } from '../../version';
import { EXAMPLES } from './examples';

export interface ExampleCard {
  id: string;
  title: string;
  description: string;
  analyses: string[];
}

export interface Catalogue {
  analyses: AnalysisDescription[];
  kinds: KindDescription[];
  examples: ExampleCard[];
  /** By kind, for those that can be assembled from a file's variables. */
  importRoles: Record<string, NonNullable<KindDescription['importRoles']>>;
  exportFormats: typeof EXPORT_FORMATS;
  backend: string;
  version: string;
}

export async function describeCatalogue(): Promise<Catalogue> {
  const kinds = describeKinds();
  const importRoles = kinds.flatMap(({ kind, importRoles: roles }) => (roles ? [[kind, roles]] : []));
  return {
    analyses: await listAnalyses(),
    kinds,
    examples: EXAMPLES.map(({ id, title, description, steps }) => ({
      id,
      title,
      description,
      analyses: [...new Set(steps.map(({ analysis }) => analysis))],
    })),
    importRoles: Object.fromEntries(importRoles),
    exportFormats: EXPORT_FORMATS,
    backend: currentBackend().name,
    version: VERSION,
  };
}
