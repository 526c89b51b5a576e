/** Runs the steps of one of the gallery's examples. */
import type { Example } from '../../../resources/examples/example';
import * as gallery from '../../../resources/examples/gallery';
import { suggestOptions } from '../../../src-core/analyses/study';
import { refuse } from '../../../src-core/base/errors';
import type { CheckedModel, Run } from '../../store/records';
import type { Progress } from '../tasks';
import { checkModel } from './models';
import { runForProject } from './studies';

/** These show the everyday work, and so lead the gallery. */
const LEADING = [
  gallery.dampedBeam,
  gallery.modalTest,
  gallery.servo,
  gallery.flexibleStructure,
  gallery.autopilot,
  gallery.rotor,
];

export const EXAMPLES: Example[] = [...new Set([...LEADING, ...Object.values(gallery)])];

export interface BuiltExample {
  title: string;
  models: (CheckedModel & { name: string })[];
  steps: { name: string; model: string; uses: Record<string, string>; run: Run }[];
}

export async function buildExample({ example: id }: { example: string }, progress: Progress): Promise<BuiltExample> {
  const example = EXAMPLES.find((other) => other.id === id) ?? refuse('not-found', `There is no example "${id}".`);
  const models = Object.entries(example.models()).map(([name, model]) => ({ name, ...checkModel({ model }) }));
  const steps: BuiltExample['steps'] = [];
  for (const { name, model: source, analysis, options: given, uses = {} } of example.steps) {
    const report = (fraction: number): void => progress((steps.length + fraction) / example.steps.length, name);
    report(0);
    const { model } =
      models.find((other) => other.name === source) ?? steps.find((step) => step.name === source)!.run.derivedModels[0];
    const options = given ?? (await suggestOptions(analysis, model));
    const used = Object.entries(uses).map(([option, wanted]) => [
      option,
      models.find((other) => other.name === wanted)!.model,
    ]);
    const answer = await runForProject(
      { analysis, model, options: { ...options, ...Object.fromEntries(used) }, seed: 1 },
      report,
    );
    steps.push({ name, model: source, uses, run: { ...answer, options } });
  }
  return { title: example.title, models, steps };
}
