import { STAGE_NAMES } from '../../../methods/placement/stages';
import * as field from '../../../values/result-field';

const stage = field.record('What ran on the way to the gain, in order.', {
  name: field.choice(
    'The step. `hessenberg`, `staircase`, `dfp` and `power-sor` are the named methods; `quasi-newton` runs `dfp`, ' +
      'after `start-repair` if its start is singular. `auto` searches by `l-bfgs` and then `polish` or ' +
      '`fine-l-bfgs`, and may go on to `volume-comparison` and then `second-polish` or `largest-volume`. ' +
      '`sections` realises a sampled transfer function in well-conditioned states. `rescaling` means that the ' +
      'given states hid a coupling or lost the poles, so the method ran in scaled ones. `correction` mends, in ' +
      '32 digits, a gain that missed distinct poles by over 1e-9 of their size.',
    STAGE_NAMES,
  ),
  iterations: field.optional(field.integer('The iterations that it took. It is absent if the step does not iterate.')),
  history: field.optional(
    field.list(field.number('Its own measure at the start and after each iteration. It is absent if none is kept.')),
  ),
});

export const results = {
  method: field.choice('The method that ran. Under `auto` it names the family, and `stages` gives the details.', [
    'quasi-newton',
    'power-sor',
    'staircase',
    'hessenberg',
  ]),
  stages: field.list(stage),
  gain: field.matrix(
    "K of u = -Kx, inputs × states. For an observer it is the gain that enters E x', which is EL, states × outputs.",
  ),
  L: field.optional(
    field.matrix("The gain of the observer x' = Ax + Bu + L(y - Cx - Du). It is absent without `observer`."),
  ),
  gainNorm: field.number('The Frobenius norm of `gain`.'),
  poles: field.complexList(
    'The poles of the closed loop, computed afresh: as requested, then as `keptPoles`. Sampled ones are values of z.',
    '1/s',
  ),
  eigenvectors: field.complexMatrix(
    'Unit columns in the order of `poles`. For an observer they are those of the transposed problem.',
  ),
  conditionNumber: field.number(
    'The 2-norm condition number of `eigenvectors`; 1 is ideal. It depends on the units of the states.',
  ),
  poleConditions: field.vector('For each pole, how many times larger its shift can be than the error that causes it.'),
  keptPoles: field.complexList('The open-loop poles that were to stay, the least stable first.', '1/s'),
  poleError: field.number('The largest distance from a wanted or kept pole, over the larger of 1 and its modulus.'),
  blockSizes: field.list(field.integer("The sizes of the blocks of the plant's controllability staircase.")),
  uncontrollablePoles: field.complexList(
    'The poles that no gain moves; for an observer, the unobservable ones.',
    '1/s',
  ),
  schurVectors: field.optional(
    field.matrix(
      "The orthogonal Q that makes Q'(A - BK)Q block triangular. It is absent unless `hessenberg` or `staircase` " +
        'placed a full list.',
    ),
  ),
  history: field.optional(
    field.list(
      field.number(
        "The method's measure at the start and after each iteration. It is absent unless an iterative method " +
          'was asked for by name.',
      ),
    ),
  ),
  iterations: field.optional(field.integer('The iterations taken. It is absent whenever `history` is.')),
  converged: field.optional(
    field.boolean('Whether the search converged. It is absent if a direct method gave the gain.'),
  ),
};

export type PlacementFields = field.FieldsOf<typeof results>;
