/** A first move for the forms: stabilise what is unstable, or else damp the lowest mode that the inputs reach. */
import { Refusal } from '../../../../base/errors';
import * as complex from '../../../../linalg/complex';
import type { Complex, Matrix } from '../../../../linalg/types';
import { indices, maximum, sortedIndices } from '../../../../linalg/vector';
import { isolateModes, modesOf, scalePlant } from '../../../../methods/placement/modes';
import type { Request } from '../../../../methods/placement/selection';

export type Move = { move: Complex[]; poles: Complex[] };

/** A lightly damped mode gets this damping ratio; others get twice their own, up to the most. */
const DAMPING = 0.1;
const MAX_DAMPING = 0.7;
/** Poles within this share of the spectral radius lie at the origin: a double one splits by about √ε. */
const ORIGIN = 1e-7;
/** Limits on what is moved at once and on the modes tried, which keep the form short and quick to open. */
const MAX_MOVED = 8;
const MAX_TRIES = 20;

const rounded = ({ re, im }: Complex): Complex => complex.of(Number(re.toPrecision(7)), Number(im.toPrecision(7)));

/** The same natural frequency with more damping; a real pole becomes stable, or faster. */
function improved(s: Complex): Complex {
  const size = complex.abs(s);
  if (s.im === 0) return complex.of(s.re > 0 ? -size : -2 * size);
  const own = -s.re / size;
  const ratio = own < 0.8 * DAMPING ? Math.max(DAMPING, Math.min(-own, MAX_DAMPING)) : Math.min(2 * own, MAX_DAMPING);
  return own < ratio
    ? complex.of(-ratio * size, Math.sign(s.im) * size * Math.sqrt(1 - ratio ** 2))
    : complex.scale(s, 1.5);
}

/** `values` hold each pair side by side. `canMove` says whether the inputs reach the poles at the given places. */
export function suggestAmong(
  values: Complex[],
  canMove: (places: number[]) => boolean,
  { dt, radius }: Pick<Request, 'dt' | 'radius'>,
): Move | undefined {
  // A sampled pole on the negative axis has no continuous twin; its modulus stands in for it.
  const continuous = values.map((z) => {
    if (!dt) return z;
    return complex.scale(complex.log(z.im === 0 ? complex.of(Math.max(Math.abs(z.re), ORIGIN)) : z), 1 / dt);
  });
  const sizes = continuous.map(complex.abs);
  const tiny = ORIGIN * (dt ? 1 / dt : (radius ?? maximum(sizes)));
  const order = sortedIndices(sizes);
  const pace = sizes[order.find((k) => sizes[k] > tiny) ?? -1] ?? (dt ? 0.2 / dt : 1);
  const groups = order.filter((k) => values[k].im >= 0).map((k) => (values[k].im > 0 ? [k, k + 1] : [k]));
  const unstable = order.filter((k) => sizes[k] <= tiny || continuous[k].re > tiny);
  const isRinging = ([k]: number[]): boolean =>
    sizes[k] > tiny && -continuous[k].re < 0.9 * MAX_DAMPING * sizes[k] && values[k].im > 0;
  const candidates = [
    ...(unstable.length > 0 && unstable.length <= MAX_MOVED ? [unstable] : []),
    ...groups.filter(isRinging).slice(0, MAX_TRIES),
    ...groups.slice(0, MAX_TRIES),
  ];
  const chosen = candidates.find(canMove);
  if (!chosen) return undefined;
  const targets = chosen.map((k, j) =>
    sizes[k] <= tiny ? complex.of(-pace * 0.7 ** (j + 1)) : improved(continuous[k]),
  );
  return {
    move: chosen.map((k) => rounded(values[k])),
    poles: targets.map((s) => rounded(dt ? complex.exp(complex.scale(s, dt)) : s)),
  };
}

export function suggestMove(A: Matrix, B: Matrix, dt?: number): Move | undefined {
  const plant = scalePlant(A, B, true);
  const modes = modesOf(plant);
  const controllable = indices(plant.form.order).map((k) => modes.values[k]);
  return suggestAmong(controllable, (places) => isolateModes(plant, modes, places, []).unreached.length === 0, { dt });
}

/** The form opens even on a model in which nothing can be moved. Running it then names the cause. */
export function suggestOrDefault(suggest: () => Move | undefined): Partial<Move> {
  const fallback = { poles: [complex.of(-1, 1), complex.of(-1, -1)] };
  try {
    return suggest() ?? fallback;
  } catch (error) {
    if (error instanceof Refusal) return fallback;
    throw error;
  }
}
