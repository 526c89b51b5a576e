/** A filter is solved as its dual regulator. The same refusals and warnings are worded for each. */

export interface Wording {
  /** Why R must be positive definite. */
  whyDefinite: string;
  /** The matrix that must be definite in discrete time. */
  sampledWeight: string;
  /** What follows if the weights are indefinite. */
  ifIndefinite: string;
  /** What the regulator's (A, B) and its (A, Q) must be. */
  stabilizable: string;
  detectable: string;
  /** Of a mode that does not decay, and that the regulator's inputs do not reach. */
  unreached(mode: string): string;
  /** Of a mode on the stability boundary that the regulator's cost does not see. */
  unweighted(mode: string): string;
}

export const REGULATOR_WORDING: Wording = {
  whyDefinite: 'every input has to cost something.',
  sampledWeight: "R + B'PB",
  ifIndefinite: 'some motion has a negative cost.',
  stabilizable: 'stabilizable',
  detectable: 'detectable through Q',
  unreached: (mode) => `The model is not stabilizable: the inputs do not reach ${mode}, which does not decay.`,
  unweighted: (mode) =>
    `The cost does not see ${mode}, which lies on the stability boundary. Give that motion a weight in Q.`,
};

export const FILTER_WORDING: Wording = {
  whyDefinite: 'every measurement has to carry some noise.',
  sampledWeight: "R + CPC'",
  ifIndefinite: 'some blend of the noises has a negative variance.',
  stabilizable: 'detectable from the outputs',
  detectable: 'stabilizable by the noise',
  unreached: (mode) => `The model is not detectable: the outputs do not see ${mode}, which does not decay.`,
  unweighted: (mode) =>
    `No process noise drives ${mode}, which lies on the stability boundary. ` +
    'Give that motion some noise, through G and Q.',
};
