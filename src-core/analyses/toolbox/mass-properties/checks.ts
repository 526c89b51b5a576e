/** The evidence for the mass properties of a solid. */
import type { Random } from '../../../base/random';
import { column, diagonal, entry, identity, matrixOf, scaleSides } from '../../../linalg/matrix';
import { timesTranspose, transposeTimes } from '../../../linalg/product';
import { dot, maxAbs } from '../../../linalg/vector';
import type { Cover } from '../../../methods/quadrature/cover';
import { compareMoments, momentaOfRigidMotions } from '../../../methods/quadrature/mass-evidence';
import { cross, type MassSettings } from '../../../methods/quadrature/mass-properties';
import { checkAtMost, type Check } from '../../analysis';
import { mismatch } from '../../shared/stated-figures';
import { checkComparison } from '../shared/solids/checks';
import type { MassFields } from './results';

/** Well above the rounding of a few products. */
const MAX_MISMATCH = 1e-10;

function checkPrincipalAxes({ inertia, principalMoments, principalAxes: V }: MassFields): Check {
  const handedness = dot(cross(column(V, 0), column(V, 1)), column(V, 2));
  const rebuiltInertia = timesTranspose(scaleSides(null, V, principalMoments), V);
  const defects = [
    mismatch(rebuiltInertia.data, inertia.data),
    mismatch(transposeTimes(V, V).data, identity(3).data),
    mismatch(principalMoments, principalMoments.toSorted()),
    handedness - 1,
  ];
  return checkAtMost(
    'Principal axes',
    maxAbs(defects),
    MAX_MISMATCH,
    'How far the axes are from a right-handed frame in which the rising principal moments give the inertia.',
  );
}

/**
 * Each entry is judged against the diagonal ones of its row and column, which makes the check free
 * of units.
 */
function checkMassMatrix(fields: MassFields, about: number[]): Check {
  const momenta = momentaOfRigidMotions(fields, about);
  const sizes = diagonal(momenta).map(Math.sqrt);
  const defects = matrixOf(6, 6, (i, j) =>
    mismatch([entry(fields.massMatrix, i, j)], [entry(momenta, i, j)], sizes[i] * sizes[j]),
  );
  return checkAtMost(
    'Mass matrix',
    maxAbs(defects.data),
    MAX_MISMATCH,
    'How far the mass matrix is from giving the momenta of the six rigid motions.',
  );
}

export function checkMassProperties(fields: MassFields, cover: Cover, settings: MassSettings, random: Random): Check[] {
  const { inertia, volumeAndMass, centroid } = compareMoments(fields, cover, settings, random);
  if (!(fields.massError >= 0)) volumeAndMass.differences[1] = Infinity;
  return [
    checkComparison('Inertia', 'the moments and products of inertia', inertia),
    checkComparison('Volume and mass', 'the volume and the mass', volumeAndMass),
    checkComparison('Centroid', 'the centroid', centroid),
    checkPrincipalAxes(fields),
    checkMassMatrix(fields, settings.about),
  ];
}
