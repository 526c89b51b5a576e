/** A law in two variables as a curve; one in three as curves at several values of the third. */
import * as complex from '../../linalg/complex';
import { column } from '../../linalg/matrix';
import type { Matrix } from '../../linalg/types';
import { indices, linspace, maxAbs, maximum, minimum } from '../../linalg/vector';
import type { CoordinateBox, CoordinateRange } from '../../numerics/multivariate/box';
import {
  constant,
  hasRealCoefficients,
  substitute,
  variable,
  type Multivariate,
} from '../../numerics/multivariate/polynomial';
import { zeroCurves, type PlaneCurves } from '../../numerics/multivariate/zero-curves';
import { termBounds } from './table/tabulate';

/** A variable takes part in a law if its terms reach this share of the largest one. */
const MIN_SHARE = 0.02;
/** So many values of a third variable each get a curve. */
const SLICES = 5;
/** The window is wider than the data by one part in this many, at each side. */
const MARGIN_DIVISOR = 20;

export interface LawCurves {
  /** The columns that run across and up, and the one that is held at several levels. */
  across: number;
  up: number;
  held?: number;
  /** In the scaled variables. */
  curves: (PlaneCurves & { level: number })[];
}

/** The variables that vary in the data, and occur in a term that matters there. */
function variablesInvolved(law: Multivariate, ranges: CoordinateBox): number[] {
  const extents = ranges.map((range) => maxAbs(range));
  const sizes = termBounds(law, extents);
  const main = law.terms.filter((_, t) => sizes[t] > MIN_SHARE * maximum(sizes));
  return indices(ranges.length).filter((k) => {
    const [low, high] = ranges[k];
    return low < high && main.some(({ exponents }) => exponents[k] > 0);
  });
}

function widened([low, high]: CoordinateRange): CoordinateRange {
  const margin = (high - low) / MARGIN_DIVISOR;
  return [low - margin, high + margin];
}

/**
 * Undefined for a complex law, or unless two or three variables take part. The others stay at their
 * middle values.
 */
export function lawCurves(law: Multivariate, U: Matrix): LawCurves | undefined {
  if (!hasRealCoefficients(law)) return undefined;
  const ranges = indices(U.cols).map((k): CoordinateRange => [minimum(column(U, k)), maximum(column(U, k))]);
  const involved = variablesInvolved(law, ranges);
  if (involved.length < 2 || involved.length > 3) return undefined;
  // A table usually ends with what the other columns determine.
  const [up, across, held] = involved.reverse();
  const window = [widened(ranges[across]), widened(ranges[up])];

  function sliceAt(level: number): Multivariate {
    const replacements = ranges.map(([low, high], k) => {
      if (k === across) return variable(2, 0);
      if (k === up) return variable(2, 1);
      return constant(2, complex.of(k === held ? level : (low + high) / 2));
    });
    return substitute(law, replacements);
  }

  const levels = held === undefined ? [0] : [...linspace(...ranges[held], SLICES)];
  return { across, up, held, curves: levels.map((level) => ({ level, ...zeroCurves(sliceAt(level), window) })) };
}
