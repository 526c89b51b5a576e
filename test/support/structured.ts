/** The examples of the papers on structured problems. */

/** -Δu + 2p₁u_x + 2p₂u_y - p₃u on the unit square by central differences (Calvetti, Golub and Reichel, §7). */
export function convectionDiffusion(side, p1, p2, p3, shift = 0) {
  const h = 1 / (side + 1);
  const entry = (x, y, value) => ({ offset: [x, y], value });
  return {
    kind: 'grid',
    size: [side, side],
    stencil: [
      entry(0, 0, 4 - p3 * h * h + shift),
      entry(-1, 0, -1 - p1 * h),
      entry(1, 0, -1 + p1 * h),
      entry(0, -1, -1 - p2 * h),
      entry(0, 1, -1 + p2 * h),
    ],
  };
}

/** Georg and Widmann's three ellipsoids (Table 2), with their potential at the origin from the exact radial integral. */
export const ELLIPSOIDS = {
  model: {
    kind: 'solid',
    shape: `min(${['4*(x+0.5)^2 + 16*y^2', ...['+', '-'].map((s) => `(1-x${s}sqrt(3)*y)^2 + 4*(sqrt(3)*x${s}y)^2`)]}) + 16*z^2 - 1.44`,
    box: new Array(3).fill([-1.2, 1.2]),
  },
  options: { integrand: '1/(4*pi*sqrt(x^2+y^2+z^2))' },
  potential: 0.117903835884,
};

const CENTRE = [4, -3, 2];
const HALF_AXES = [3, 2, 1];
/** The directions of the half-axes, which are orthonormal. */
const DIRECTIONS = [
  [2, 2, -1],
  [-1, 2, 2],
  [2, -1, 2],
].map((direction) => direction.map((entry) => entry / 3));

/** An ellipsoid away from the origin, with no axis along x, y or z. */
export const TILTED_ELLIPSOID = {
  centre: CENTRE,
  halfAxes: HALF_AXES,
  directions: DIRECTIONS,
  model: {
    kind: 'solid',
    box: CENTRE.map((middle) => [middle - 2.6, middle + 2.7]),
    shape: `${DIRECTIONS.map((direction, k) => {
      const along = direction.map((entry, a) => `(${entry})*(${'xyz'[a]} - (${CENTRE[a]}))`).join(' + ');
      return `((${along})/${HALF_AXES[k]})^2`;
    }).join(' + ')} - 1`,
  },
};
