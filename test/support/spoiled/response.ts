import { dropping, type Trial } from '../spoil';
import { ss, tf } from '../systems';

const STATES = {
  A: [
    [-0.4, 2, 0.3],
    [-2, -0.5, 0.7],
    [0.2, -0.6, -3],
  ],
  B: [[1], [0.4], [-0.7]],
  C: [[0.6, -1, 0.8]],
  D: [[0.2]],
};
const TWO_CHANNELS = {
  ...STATES,
  B: [
    [1, 0.3],
    [0.4, -1],
    [-0.7, 0.5],
  ],
  C: [
    [0.6, -1, 0.8],
    [0.1, 0.9, 0.4],
  ],
  D: undefined,
};
const STRUCTURE = {
  kind: 'second-order',
  M: [
    [2, 0, 0],
    [0, 1, 0],
    [0, 0, 3],
  ],
  K: [
    [30, -10, 0],
    [-10, 25, -15],
    [0, -15, 15],
  ],
};
const FREE_PAIR = {
  kind: 'second-order',
  M: [
    [2, 0],
    [0, 1],
  ],
  K: [
    [10, -10],
    [-10, 10],
  ],
  C: [
    [0.3, -0.3],
    [-0.3, 0.3],
  ],
};
/** One state that the input misses, and one that the output misses. */
const HIDING = ss({
  A: [
    [-1, 1, 0, 0.5],
    [0, -2, 0, 0],
    [0, 1, -3, 0],
    [0, 0, 0, -4],
  ],
  B: [[1], [1], [1], [0]],
  C: [[1, 2, 0, 1]],
});
const UNDERSHOOTING = tf([-1, 4], [1, 1, 4]);
const SAMPLED = tf([-0.1, 0.16], [1, -1.7, 0.8], 0.1);
const SERVO = tf([2, 8], [1, 7, 10, 4, 0]);
/** Has three gain crossovers, around a resonance. */
const RESONANT_LOOP = tf([25], [1, 0.1, 25, 0]);

const MODE_LISTS = ['poles', 'naturalFrequencies', 'dampingRatios', 'shapes'];
const withoutCrossover = (list, margin) => (fields) =>
  fields[list].length === 1 ? { ...fields, [list]: [], [margin]: Infinity } : dropping(-1, list)(fields);

export const TRIALS: Record<string, Trial> = {
  modes: {
    studies: [
      { model: ss(STATES) },
      { model: SAMPLED },
      { model: tf([1], [1, 3, 7, 5]) },
      { model: STRUCTURE },
      { model: FREE_PAIR },
      { model: STRUCTURE, options: { method: 'shift-invert', count: 2 } },
    ],
    unchecked: {
      'shapes/sign': 'the sign of a shape is arbitrary',
      'census.squaredFrequency/sign': 'evidence, which is compared with the list',
    },
    spoils: { 'the lowest mode dropped': dropping(0, ...MODE_LISTS) },
  },
  'frequency-response': {
    studies: [
      { model: ss(TWO_CHANNELS) },
      { model: SAMPLED },
      { model: ss(STATES), options: { method: 'hessenberg', count: 20 } },
      { model: ss(STATES), options: { method: 'interpolation', count: 100 } },
    ],
    unchecked: {
      condition: 'describes the method',
      pieces: 'describes the method',
      factorizations: 'a count of work',
    },
  },
  'time-response': {
    studies: [
      { model: UNDERSHOOTING },
      { model: SAMPLED },
      { model: SAMPLED, options: { times: [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6] } },
      { model: ss(TWO_CHANNELS), options: { signal: 'impulse' } },
      { model: ss(STATES), options: { signal: 'initial', initialState: [1, 0, -1] } },
      { model: ss(STATES), options: { signal: 'input', times: [0, 0.5, 1], input: [0, 1, 0.5] } },
    ],
    spoils: {
      'the overshoot dropped': (fields) =>
        fields.stepInfo && { ...fields, stepInfo: [[{ ...fields.stepInfo[0][0], overshoot: 0, peakTime: null }]] },
    },
  },
  margins: {
    studies: [{ model: SERVO }, { model: RESONANT_LOOP }, { model: SAMPLED }],
    spoils: {
      'a gain crossover dropped': withoutCrossover('gainCrossovers', 'phaseMargin'),
      'a phase crossover dropped': withoutCrossover('phaseCrossovers', 'gainMargin'),
    },
  },
  'root-locus': {
    studies: [{ model: SERVO }, { model: SAMPLED }, { model: ss(STATES), options: { gains: [0, 0.5, 2, 40] } }],
    spoils: {
      'a zero dropped': dropping(0, 'zeros'),
      'a crossing dropped': (fields) =>
        fields.crossings.length > 0 ? { ...fields, crossings: [], stableGains: [[0, Infinity]] } : undefined,
      'no stable gain': dropping(0, 'stableGains'),
      'a branch dropped': (fields) => ({ ...fields, branches: fields.branches.map((poles) => poles.slice(1)) }),
    },
  },
  norms: {
    studies: [{ model: ss(TWO_CHANNELS) }, { model: SAMPLED }, { model: tf([2], [1, -0.2, 4]) }],
    spoils: {
      'a Hankel value dropped': (fields) => (fields.stable ? dropping(-1, 'hankelSingularValues')(fields) : undefined),
      'a lower peak': (fields) => (fields.stable ? undefined : { ...fields, peakGain: 0.5, peakFrequency: 0 }),
    },
  },
  structure: {
    studies: [
      { model: HIDING },
      { model: ss(TWO_CHANNELS) },
      { model: ss({ ...TWO_CHANNELS, B: STATES.B }) },
      { model: SAMPLED },
    ],
    spoils: {
      'a zero dropped': dropping(0, 'zeros'),
      'a pole dropped': dropping(0, 'poles'),
      'a hidden pole dropped': dropping(0, 'uncontrollablePoles'),
    },
  },
  discretize: {
    studies: ['zoh', 'foh', 'tustin', 'matched'].flatMap((method) =>
      [ss(STATES), UNDERSHOOTING].map((model) => ({ model, options: { dt: 0.1, method } })),
    ),
  },
  connect: {
    studies: ['series', 'parallel', 'feedback'].flatMap((operation) => [
      { model: ss(STATES), options: { operation, with: UNDERSHOOTING } },
      { model: SAMPLED, options: { operation, with: tf([1, -0.8], [1, -0.5], 0.1) } },
    ]),
  },
};
