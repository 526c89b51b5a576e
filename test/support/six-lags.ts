/** Six lags, sampled so quickly that their poles crowd next to z = 1. */
import { polynomialFromRoots } from '../../src-core/numerics/polynomial';
import * as precise from '../../src-core/numerics/precise/double-double';

const den = polynomialFromRoots([1, 2, 3, 4, 5, 6].map((k) => ({ re: 1 - 0.01 * k, im: 0 })));
export const model = { kind: 'transfer-function', num: [1e-9], den, dt: 1e-3 };

/** The companion form's states at each step, by its difference equation in 32 digits. */
export function simulate(x0, input, steps) {
  const states = [x0.map(precise.of)];
  while (states.length <= steps) {
    const x = states.at(-1);
    const first = x.reduce(
      (total, value, k) => precise.subtract(total, precise.scale(value, den[k + 1])),
      precise.of(input),
    );
    states.push([first, ...x.slice(0, -1)]);
  }
  return states.map((x) => x.map(({ high }) => high));
}
