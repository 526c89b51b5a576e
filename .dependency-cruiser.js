// The directions in which imports may point. docs/architecture.md says what each layer is for.

/** The layers of the core. Each imports only from those before it. */
const LAYERS = [
  'base',
  'linalg',
  'numerics',
  'values',
  'models',
  'methods',
  'figures',
  'formats',
  'analyses',
  'reports',
];

const layerRules = LAYERS.slice(0, -1).map((layer, place) => ({
  name: `${layer}-imports-a-later-layer`,
  from: { path: `^src-core/${layer}/` },
  to: { path: `^src-core/(${LAYERS.slice(place + 1).join('|')})/` },
}));

const rules = [
  ...layerRules,
  {
    name: 'file-outside-the-layers',
    from: {},
    to: { path: '^src-core/', pathNot: `^src-core/(${LAYERS.join('|')})/` },
  },
  {
    name: 'cycle',
    comment: 'A form nests its controls, so components may be recursive.',
    from: { pathNot: '\\.svelte$' },
    to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only', 'type-import'] } },
  },
  {
    name: 'lapack-called-outside-linalg',
    from: { pathNot: '^src-core/linalg/' },
    to: { path: '^src-core/linalg/lapack/', pathNot: '/choose\\.ts$' },
  },
  {
    name: 'method-knows-options',
    from: { path: '^src-core/methods/' },
    to: { path: 'node_modules/zod/|^src-core/values/(schemas|result-field)' },
  },
  {
    name: 'analysis-imports-another',
    comment: 'What two analyses share belongs in methods/, or in a shared/ folder of their group or of analyses/.',
    from: { path: '^src-core/analyses/([^/]+)/([^/]+)' },
    to: { path: '^src-core/analyses/[^/]+/', pathNot: '^src-core/analyses/(shared|$1/shared|$1/$2)/' },
  },
];

export default {
  forbidden: rules.map((rule) => ({ severity: 'error', ...rule })),
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '^src-core/linalg/kernels/assembly/' },
    tsPreCompilationDeps: true,
    skipAnalysisNotInRules: true,
  },
};
