/** Every kind of model, one line each. The export's name is free; the declaration's `kind` is what studies use. */
export { stateSpace } from './state-space';
export { transferFunction } from './transfer-function';
export { secondOrder } from './second-order';
export { dissipativeHamiltonian } from './dissipative-hamiltonian';
export { matrix } from './matrix';
export { modalData } from './modal-data';
export { measuredResponse } from './measured-response';
export { measurements } from './measurements';
export { network } from './parametric/network';
export { beam } from './parametric/beam';
export { ring } from './parametric/ring';
export { parametricStructure, parametricStates } from './parametric/matrices';
export { polynomialSystem } from './polynomial-system';
export { spectrum } from './spectrum';
export { affineFamily } from './affine-family';
