import { assemble } from '../../../src-core/linalg/sparse/matrix';
import { dropping, type Trial } from '../spoil';

/** Unit masses between two walls, with two actuators. */
function chain(n, stiffness) {
  const banded = (diagonal, beside) =>
    assemble(n, n, (put) => {
      for (let i = 0; i < n; i++) {
        put(i, i, diagonal);
        if (i === 0) continue;
        put(i, i - 1, beside);
        put(i - 1, i, beside);
      }
    });
  const B = assemble(n, 2, (put) => [0.1, 0.4].forEach((place, j) => put(Math.floor(place * n), j, 1)));
  return {
    kind: 'second-order',
    M: banded(1, 0),
    C: banded(0.04 + 2e-4 * stiffness, -1e-4 * stiffness),
    K: banded(2 * stiffness, -stiffness),
    B,
  };
}

const poles = { re: [-0.5, -0.5], im: [2, -2] };

export const TRIALS: Record<string, Trial> = {
  'place-vibration-poles': {
    studies: [
      { model: chain(3, 4), options: { poles } },
      { model: chain(3, 4), options: { poles, method: 'barrier', maxGain: 100 } },
      { model: chain(601, 1e5), options: { poles } },
    ],
    unchecked: { iterations: 'counts the work of the method', history: 'records the work of the method' },
    spoils: {
      'a closed-loop pole dropped': dropping(-1, 'poles'),
      // A large model lists only some of its kept poles.
      'a kept pole dropped from both lists': (fields) =>
        fields.poles.length === 2 * fields.positionGain.cols ? dropping(-1, 'poles', 'keptPoles')(fields) : undefined,
      'gains exchanged': (fields) => ({
        ...fields,
        positionGain: fields.velocityGain,
        velocityGain: fields.positionGain,
      }),
      'a gain beyond its bound': (fields) => ({ ...fields, gainNorm: 1000 }),
    },
  },
};
