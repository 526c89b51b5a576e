/** What a connection's response should be, from the two parts' own. */
import * as complex from '../../../linalg/complex';
import * as complexMatrix from '../../../linalg/complex-matrix';
import { factorComplexLU } from '../../../linalg/lu';
import { add, identity } from '../../../linalg/matrix';
import { multiply } from '../../../linalg/product';
import type { Complex } from '../../../linalg/types';
import { boundedValues } from '../frequency/bounded';
import { probePoints } from '../frequency/probes';
import { responseGap, type Response } from '../frequency/response-gap';
import type { Connection } from './connect-models';

function formula({ G, H, operation, sign }: Connection): Response {
  return (s) => {
    const g = boundedValues(G, s);
    const h = boundedValues(H, s);
    if (!g || !h) return null;
    const { moduli } = complexMatrix;
    const signed = complexMatrix.scale(h.value, complex.of(sign));
    const factor = Math.abs(sign);
    if (operation === 'parallel')
      return { value: complexMatrix.add(g.value, signed), error: add(g.error, h.error, factor) };
    if (operation === 'series') {
      const error = add(multiply(moduli(signed), g.error), multiply(h.error, moduli(g.value)), factor);
      return { value: complexMatrix.multiply(signed, g.value), error };
    }
    const one = identity(g.value.rows);
    const loop = factorComplexLU(complexMatrix.subtract(one, complexMatrix.multiply(g.value, signed)));
    if (loop.singular) return null;
    const value = loop.solve(g.value);
    const input = complexMatrix.add(identity(g.value.cols), complexMatrix.multiply(signed, value));
    const fromG = multiply(moduli(loop.solve(one)), g.error, moduli(input));
    return { value, error: add(fromG, multiply(moduli(value), h.error, moduli(value)), factor) };
  };
}

/** How far `response` is from that, across the band of the connection's `poles`. */
export function connectionGap(connection: Connection, poles: readonly Complex[], response: Response): number {
  return responseGap(probePoints(poles, connection.dt, 3), response, formula(connection));
}
