import * as complex from '../../../linalg/complex';
import { eigenvalues } from '../../../linalg/eigen';
import type { Complex } from '../../../linalg/types';
import { indices, maximum } from '../../../linalg/vector';
import { MAX_MINORS } from '../../../methods/synthesis/output-feedback/place';
import type { StateSpaceModel } from '../../../models/state-space';
import { regularForm } from '../../../models/system';
import { poleList } from '../../../values/schemas';
import type { Request } from '../../analysis';

export const options = {
  poles: poleList().meta({
    label: 'Wanted poles',
    help: 'One for each state, with complex ones in conjugate pairs.',
  }),
};

export type OutputFeedbackRequest = Request<'state-space' | 'transfer-function', typeof options>;

/** Those in the upper half plane, and for an odd order the real one last. */
function butterworthPoles(order: number, radius: number): Complex[] {
  return indices(Math.ceil(order / 2)).map((k) => {
    if (2 * k + 1 === order) return complex.of(-radius);
    return complex.polar(radius, Math.PI / 2 + (Math.PI * (2 * k + 1)) / (2 * order));
  });
}

/**
 * A Butterworth pattern as fast as the plant's fastest pole, or for a sampled plant at 1 rad a
 * sample.
 */
export function suggestPoles(model: StateSpaceModel): Complex[] {
  const order = Math.min(model.A.rows, MAX_MINORS.linear);
  const system = order === model.A.rows ? regularForm(model) : null;
  const moduli = system ? eigenvalues(system.A).map(complex.abs) : [];
  const radius = model.dt ? 1 : maximum([0, ...moduli]) || 1;
  const rounded = (value: number): number => Number(value.toPrecision(3));
  return butterworthPoles(order, radius).flatMap((s) => {
    const { re, im } = model.dt ? complex.exp(s) : s;
    const imaginaryParts = im === 0 ? [0] : [im, -im];
    return imaginaryParts.map((part) => complex.of(rounded(re), rounded(part)));
  });
}
