import * as m from '../../../src-core/linalg/matrix';
import { linspace } from '../../../src-core/linalg/vector';
import { dropping, type Trial } from '../spoil';

/** The receptances of two oscillators, at 6 and at 10 rad/s. */
function responses(points) {
  const frequencies = Array.from(linspace(1, 19, points));
  const part = (top) => frequencies.map((w) => [36, 100].map((k) => top(w, k) / ((k - w ** 2) ** 2 + (0.5 * w) ** 2)));
  return {
    kind: 'measured-response',
    frequencies,
    responses: { re: part((w, k) => k - w ** 2), im: part((w) => -0.5 * w) },
  };
}

const modes = {
  kind: 'modal-data',
  eigenvalues: { re: [-3, -0.6, -3, -2], im: [40, 8, -40, 21] },
  shapes: [
    [1, 1, 1, 1],
    [-2, 1.5, -2, 0.3],
    [1, 2, 1, -1],
  ],
};

export const TRIALS: Record<string, Trial> = {
  'measured-response': {
    studies: [{ model: responses(181) }],
    spoils: {
      'a channel dropped': dropping(-1, 'channelNames', 'peakMagnitudes', 'peakFrequencies'),
      'a point beside the peak': (fields) => {
        const { frequencies, responses: H } = responses(181);
        const peakMagnitudes = fields.peakMagnitudes.with(0, Math.hypot(H.re[51][0], H.im[51][0]));
        return { ...fields, peakMagnitudes, peakFrequencies: fields.peakFrequencies.with(0, frequencies[51]) };
      },
    },
    warnsOn: { 'Points across a peak': { model: responses(19) } },
  },
  'measured-modes': {
    studies: [{ model: modes }],
    spoils: {
      'a mode dropped': (fields) => ({
        ...dropping(-1, 'poles', 'naturalFrequencies', 'dampingRatios')(fields),
        autoMac: m.block(fields.autoMac, 0, 2, 0, 2),
      }),
      'damped frequencies for natural ones': (fields) => ({
        ...fields,
        naturalFrequencies: Float64Array.from(fields.poles, ({ im }) => im),
      }),
      'the shapes left unsorted': (fields) => ({ ...fields, autoMac: m.select(fields.autoMac, [2, 0, 1], [2, 0, 1]) }),
    },
    warnsOn: {
      'Likeness of shapes': {
        model: {
          ...modes,
          shapes: [
            [1, 1, 1, 1],
            [1, 1.5, 1, 0.3],
          ],
        },
      },
    },
  },
};
