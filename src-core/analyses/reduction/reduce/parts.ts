/** A model split into the poles that must be kept and the stable rest, which is what gets reduced. */
import * as complex from '../../../linalg/complex';
import { identity, oneNorm, zeros } from '../../../linalg/matrix';
import { multiply, transposeTimes } from '../../../linalg/product';
import { realSchur, type Schur } from '../../../linalg/schur';
import type { Matrix } from '../../../linalg/types';
import { balanceSystem, type System } from '../../../models/system';
import { SPLIT_MARGIN } from '../../../numerics/poles';
import { splitSpectrum, type Subspace } from '../../../numerics/spectral-split';

export interface Parts {
  /** Without feedthrough. */
  unstable: System;
  /** With the model's D. */
  stable: System;
  /** Of the stable part's A. */
  schur: Schur;
  unstablePoles: Schur['values'];
  /** Each part's state, for a state of the model as it was given. */
  statesOf(x: Matrix): { unstable: Matrix; stable: Matrix };
}

/** The system on one invariant subspace. */
export function restrict(system: System, { A, V, W }: Subspace): System {
  return { ...system, A, B: transposeTimes(W, system.B), C: multiply(system.C, V) };
}

/** A sampled pole this near the unit circle counts as on it. */
const SAMPLED_MARGIN = 1e-8;

export function splitUnstable(given: System): Parts {
  const { scales, ...system } = balanceSystem(given);
  const n = system.A.rows;
  const form = realSchur(system.A);
  const margin = SPLIT_MARGIN * oneNorm(system.A);
  const isUnstable = (pole: Schur['values'][number]): boolean =>
    system.dt ? complex.abs(pole) > 1 - SAMPLED_MARGIN : pole.re >= -margin;
  // A stable model keeps its own states, whose scaling a Schur form would mix.
  const [first, rest]: Subspace[] = form.values.some(isUnstable)
    ? splitSpectrum(form, isUnstable)
    : [
        { A: zeros(0), V: zeros(n, 0), W: zeros(n, 0), poles: [] },
        { A: system.A, V: identity(n), W: identity(n), poles: form.values },
      ];
  return {
    unstable: { ...restrict(system, first), D: zeros(system.D.rows, system.D.cols) },
    stable: restrict(system, rest),
    schur: first.poles.length > 0 ? { T: rest.A, Z: identity(rest.A.rows), values: rest.poles } : form,
    unstablePoles: first.poles,
    statesOf(x) {
      const balanced = { ...x, data: x.data.map((value, i) => value / scales[i]) };
      return { unstable: transposeTimes(first.W, balanced), stable: transposeTimes(rest.W, balanced) };
    },
  };
}
