import { expect, test } from 'vitest';
import { suggestOptions } from '../../../../../src-core/analyses/study';
import { describeKinds, parseModel } from '../../../../../src-core/models/model';
import { expectChecksPass, expectRelative, study } from '../../../../support/numeric';

const beam = describeKinds().find(({ kind }) => kind === 'beam').template;
const undamped = { ...beam, massDamping: 0, stiffnessDamping: 0 };

test('updating finds the modulus of a beam from its frequencies', async () => {
  const real = { ...undamped, parameters: { ...beam.parameters, E: 1.8e11 } };
  const frequencies = (await study('modes', real)).json.naturalFrequencies.slice(0, 3);
  const options = await suggestOptions('update-model', parseModel(beam));
  expect(options).toEqual({ named: ['E'] });
  const outcome = await study('update-model', beam, { ...options, frequencies });
  expectChecksPass(outcome);
  expectRelative(outcome.derivedModels[1].model.parameters.E, 1.8e11, 1e-6);
});

test.each([
  [beam, ['density'], /changes the mass/],
  [beam, ['e'], /not one of the model's/],
  [beam, ['E', 'E'], /twice/],
  [{ ...beam, massPerLength: 3 }, ['depth'], /linearly/],
  [{ ...beam, massPerLength: 3 }, ['E', 'width'], /"width" does not enter K linearly/],
])('a parameter that cannot be updated is refused with the cause (%#)', async (model, named, cause) => {
  await expect(study('update-model', model, { named, frequencies: [50, 300] })).rejects.toThrow(cause);
});
