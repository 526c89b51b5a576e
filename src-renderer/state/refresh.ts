/** Bringing stale results up to date, with the models and the options that are on screen. */
import type { Failure } from '../../src-core/base/errors';
import type { ResultEntry } from '../../src-main/store/records';
import { call, CallError, failureOf } from '../client';
import type { Values } from '../forms/form-state.svelte';
import { mayNeedTest, requireMeasurements } from '../forms/measurements';
import { modelsNamedIn, saveEdits } from '../models/pending-edits';
import { attempt, describeFailure, notices } from './notices.svelte';
import { session } from './session.svelte';
import { workspace } from './workspace.svelte';

const modelsOf = (result: ResultEntry): number[] => [result, ...result.inputs].map(({ model }) => model);

const restsOn = (result: ResultEntry, parent: ResultEntry): boolean =>
  modelsOf(result).some((model) => session.model(model)?.parent === parent.id);

/** The results that may run with the wanted ones: those that follow from them, and those that any of these rest on. */
function chainOf(wanted?: number[]): ResultEntry[] {
  if (!wanted) return session.results;
  const chain = new Set(wanted.flatMap((id) => session.result(id) ?? []));
  for (const member of chain) for (const other of session.results) if (restsOn(other, member)) chain.add(other);
  for (const member of chain) for (const other of session.results) if (restsOn(member, other)) chain.add(other);
  return [...chain];
}

/** The options in a result's form, if they differ from the stored ones. */
async function changedOptions({ id }: ResultEntry): Promise<Values | undefined> {
  const form = workspace.forms[id];
  if (form && !(await form.settle())) throw new CallError({ code: 'invalid-option', message: form.firstFault! });
  return form?.isChanged ? form.request.options : undefined;
}

function reportFailure(result: number, failure: Failure): void {
  const entry = session.result(result);
  const text = `${entry ? session.fullName(entry) : 'A result'} did not run. ${describeFailure(failure)}`;
  notices.show({ text, isError: true, action: { label: 'Show', run: () => workspace.open(result) } });
}

/** Without `results`, all that are stale. */
export function refresh(results?: number[]): Promise<void> {
  return attempt(async () => {
    const project = session.project?.key;
    await saveEdits(chainOf(results).flatMap(modelsOf));
    const changed: { id: number; options: Values }[] = [];
    const failures: { result: number; failure: Failure }[] = [];
    for (const result of chainOf(results).filter(({ stale }) => stale)) {
      const { id, analysis } = result;
      try {
        const options = await changedOptions(result);
        if (mayNeedTest(analysis)) requireMeasurements(analysis, options ?? (await call('getResult', { id })).options);
        await saveEdits(modelsNamedIn(options));
        if (options) changed.push({ id, options });
      } catch (error) {
        failures.push({ result: id, failure: failureOf(error) });
      }
    }
    if (session.project?.key !== project) return;
    const except = failures.map(({ result }) => result);
    failures.push(...(await call('refreshResults', { results, changed, except })));
    if (session.project?.key === project) for (const { result, failure } of failures) reportFailure(result, failure);
  });
}
