/**
 * What a connection's response should be, from the two parts' own, with their errors carried
 * through to first order.
 */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { factorComplexLU } from '../../../linalg/lu';
import { add, identity } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import type { Complex, ComplexMatrix, Matrix } from '../../../linalg/types';
import { boundedValues } from '../frequency/bounded';
import { probePoints } from '../frequency/probes';
import { responseGap, type PointResponse } from '../frequency/response-gap';
import type { Connection, Operation } from './connection';

/** A transfer matrix at a point, with a bound on the error of each entry. */
interface BoundedMatrix {
  value: ComplexMatrix;
  error: Matrix;
}

const { moduli } = complexMatrix;

/**
 * The value of `h` has the sign in it already; its error is still to be multiplied by `factor`, the
 * sign's size.
 */
type Formula = (g: BoundedMatrix, h: BoundedMatrix, factor: number) => BoundedMatrix | null;

const FORMULAS: Record<Operation, Formula> = {
  parallel: (g, h, factor) => ({ value: complexMatrix.add(g.value, h.value), error: add(g.error, h.error, factor) }),

  series: (g, h, factor) => ({
    value: complexMatrix.multiply(h.value, g.value),
    error: add(multiply(moduli(h.value), g.error), multiply(h.error, moduli(g.value)), factor),
  }),

  feedback(g, h, factor) {
    const I = identity(g.value.rows);
    const returnDifference = factorComplexLU(complexMatrix.subtract(I, complexMatrix.multiply(g.value, h.value)));
    if (returnDifference.singular) return null;
    const value = returnDifference.solve(g.value);
    const inputOfG = complexMatrix.add(identity(g.value.cols), complexMatrix.multiply(h.value, value));
    const fromG = multiply(moduli(returnDifference.solve(I)), g.error, moduli(inputOfG));
    const fromH = multiply(moduli(value), h.error, moduli(value));
    return { value, error: add(fromG, fromH, factor) };
  },
};

function combinedResponse({ G, H, operation, sign }: Connection): PointResponse {
  return (s) => {
    const g = boundedValues(G, s);
    const h = boundedValues(H, s);
    if (!g || !h) return null;
    const signed = { value: complexMatrix.scale(h.value, complex.of(sign)), error: h.error };
    return FORMULAS[operation](g, signed, Math.abs(sign));
  };
}

/** How far `response` is from that, across the band of the connection's `poles`. */
export function connectionGap(connection: Connection, poles: readonly Complex[], response: PointResponse): number {
  return responseGap(probePoints(poles, connection.dt), response, combinedResponse(connection));
}
