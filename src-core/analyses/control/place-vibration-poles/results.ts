import * as field from '../../../values/result-field';

export const results = {
  method: field.choice('The method that gave the gains.', ['modal', 'levenberg-marquardt', 'barrier']),
  positionGain: field.matrix("Gp of u = -Gp q - Gv q', inputs × coordinates."),
  velocityGain: field.matrix("Gv of u = -Gp q - Gv q', inputs × coordinates."),
  gainNorm: field.number('The Frobenius norm of both gains together.'),
  poles: field.complexList('The poles of the closed loop, computed afresh: as requested, then as `keptPoles`.', '1/s'),
  movedPoles: field.complexList('The open-loop poles that were replaced.', '1/s'),
  keptPoles: field.complexList(
    'The open-loop poles that were to stay, the least stable first. Of a large sparse model it holds only the ' +
      "lowest poles and the moved ones' neighbours.",
    '1/s',
  ),
  poleError: field.number('The largest distance from a wanted or kept pole, over the larger of 1 and its modulus.'),
  spillOver: field.number('The same as `poleError`, over the kept poles alone.'),
  reached: field.boolean(
    "Whether no pole is missed by over 1e-6 of its modulus, or of the slowest wanted pole's if that is larger.",
  ),
  iterations: field.optional(field.integer('The iterations of a fit. It is absent if `modal` gave the gains.')),
  history: field.optional(
    field.list(
      field.number(
        "Half the sum of the poles' squared misses, at the start and after each iteration. It is absent if " +
          '`modal` gave the gains.',
        '1/s²',
      ),
    ),
  ),
};

export type VibrationFields = field.FieldsOf<typeof results>;
