/** Every kind of model, one line each, in the order in which they are offered. */
import { affineFamily } from './affine-family';
import { borderBasis } from './border-basis';
import { dissipativeHamiltonian } from './dissipative-hamiltonian';
import { matrix } from './matrix';
import { matrixFamily } from './matrix-family';
import { measuredResponse } from './measured-response';
import { measurements } from './measurements';
import { modalData } from './modal-data';
import { beam } from './parametric/beam';
import { parametricStates, parametricStructure } from './parametric/matrices';
import { network } from './parametric/network';
import { ring } from './parametric/ring';
import { polynomialSystem } from './polynomial-system';
import { secondOrder } from './second-order';
import { spectrum } from './spectrum';
import { stateSpace } from './state-space';
import { grid } from './structured/grid';
import { periodic } from './structured/periodic';
import { solid } from './structured/solid';
import { toeplitz } from './structured/toeplitz';
import { transferFunction } from './transfer-function';

export const DECLARED_KINDS = [
  stateSpace,
  secondOrder,
  transferFunction,
  network,
  beam,
  ring,
  parametricStructure,
  parametricStates,
  polynomialSystem,
  modalData,
  measuredResponse,
  measurements,
  borderBasis,
  dissipativeHamiltonian,
  matrixFamily,
  matrix,
  affineFamily,
  periodic,
  solid,
  grid,
  toeplitz,
  spectrum,
] as const;
