import { createRandom } from '../../../src-core/base/random';
import { randomSystem } from '../numeric';
import { denseSystem, system } from '../polynomials';
import { dropping, type Trial } from '../spoil';

const LISTS = ['solutions', 'multiplicities', 'backwardErrors', 'sensitivities', 'foundByScan'];
const PROVENANCE = 'says which search proposed a solution, and nothing about the solution';

const curves = system('xy', ['x^2 + 2*y^2 - 3 + 0.3*x', 'x*y - 0.4 + 0.1*y']);
const box = [
  [-3, 3],
  [-3, 3],
];

/** The first item of each list stands in for the last too. */
function repeating(...names) {
  return (fields) => {
    if (!(fields[names[0]].length > 1)) return undefined;
    const present = names.filter((name) => fields[name]);
    return { ...fields, ...Object.fromEntries(present.map((name) => [name, fields[name].with(-1, fields[name][0])])) };
  };
}

const changingEquilibria = (change) => (fields) => ({ ...fields, equilibria: fields.equilibria.map(change) });

function placing(seed, inputs, outputs, poles, dt = undefined) {
  const plant = randomSystem(createRandom(seed), inputs * outputs, inputs, outputs, dt);
  return { model: { kind: 'state-space', ...plant }, options: { poles } };
}

function droppingGain(list, ...others) {
  return (fields) => {
    const dropped = fields[list].length > 0 && dropping(0, list, ...others)(fields);
    return dropped ? { ...dropped, complexCount: fields.complexCount - 1 } : undefined;
  };
}

export const TRIALS: Record<string, Trial> = {
  'solve-polynomials': {
    studies: [
      { model: curves },
      { model: curves, options: { method: 'multiresultant', box } },
      { model: system('xy', ['x^3 + y - 2', 'x*y + 3']), options: { method: 'fast-macaulay', domain: 'complex' } },
      { model: system('xy', ['T(3, x) - 0.3*y', 'T(2, y) + 0.2*x']), options: { basis: 'chebyshev' } },
      { model: system('xyz', ['x^2 - 2', 'x*y - 3', 'z^2 - y', 'x*z^2 - 3']) },
      { model: system('x', ['(x - 1)^2*(x + 2)*(x^2 + 1)']) },
      { model: system('z', ['(-0.6 + 0.1*i)*z + 0.75*z^2*conj(z) - 0.15']) },
    ],
    unchecked: {
      details: "the sizes, spectra and scans of a method's own matrices, which are the record of its work",
      foundByScan: PROVENANCE,
    },
    spoils: {
      'first solution dropped': dropping(0, ...LISTS),
      'last solution dropped': dropping(-1, ...LISTS),
      'no solution': (fields) => ({ ...fields, ...Object.fromEntries(LISTS.map((name) => [name, []])) }),
      'a solution twice': repeating(...LISTS),
    },
  },
  equilibria: {
    studies: [
      { model: system('xv', ['v', '-0.2*v + 4*x - x^3 + 0.5']) },
      { model: system('xv', ['v', '-0.2*v + 4*x - x^3 + 0.5']), options: { method: 'multiresultant', box } },
      { model: system('xy', ['(x - 1)^2*(x + 2)', 'x - 3*y']) },
    ],
    unchecked: { foundByScan: PROVENANCE },
    spoils: {
      'an equilibrium dropped': dropping(0, 'equilibria', 'foundByScan'),
      'no equilibrium': (fields) => ({ ...fields, equilibria: [] }),
      'all called stable': changingEquilibria((item) => ({ ...item, stability: 'stable' })),
      'an eigenvalue dropped': changingEquilibria(dropping(0, 'eigenvalues')),
    },
  },
  'output-feedback': {
    studies: [
      placing(1, 1, 3, [-1, -2, -3]),
      placing(1, 2, 3, [-1, -1.5, -2, -2.5, -3, -3.5]),
      placing(2, 2, 2, [0.1, 0.3, 0.5, 0.7], 0.1),
    ],
    spoils: {
      'a real gain dropped': droppingGain('gains', 'poleErrors'),
      'a complex gain dropped': droppingGain('complexGains'),
      'a gain twice': repeating('gains'),
    },
  },
  'macaulay-null-space': {
    studies: [
      { model: denseSystem(createRandom(1), 'xy', [2, 3]) },
      { model: denseSystem(createRandom(2), 'xy', [3, 3]), options: { explicit: false } },
      {
        model: denseSystem(createRandom(3), 'xy', [2, 3], { basis: 'chebyshev' }),
        options: { method: 'fast', basis: 'chebyshev' },
      },
      { model: system('xy', ['(x + y - 1)*(x - 2)', '(x + y - 1)*(y^2 - 3)']), options: { degree: 5 } },
      { model: system('xy', ['x^2 - 1', 'y^2 - 4', 'x*y - 2']), options: { degree: 3 } },
      { model: system('xy', ['x^2 + 2*y^2 - 3e24 + 3e11*x', 'x*y - 4e23 + 1e11*y']), options: { degree: 4 } },
    ],
    unchecked: {
      'nullSpace/sign': 'a basis spans the same space with either sign',
      'nullSpace/factor': 'a basis spans the same space at any length',
      scales: 'the units in which the method worked; the null space is in the given variables whatever they are',
      displacementRank: "the size of the method's generators, which counts its work",
      gap: "describes the method's nodes, and not the null space",
    },
    spoils: {
      'a vector dropped'(fields) {
        const dropped = dropping(-1, 'nullSpace')(fields);
        return dropped && { ...dropped, compact: undefined, rank: fields.rank + 1, nullity: fields.nullity - 1 };
      },
      'monomials in reverse'(fields) {
        const { nullSpace } = fields;
        return nullSpace?.data && { ...fields, nullSpace: { ...nullSpace, data: nullSpace.data.toReversed() } };
      },
    },
  },
};
