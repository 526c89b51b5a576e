/** The example projects, one line each. Every analysis occurs in at least one. */
export { autopilot } from './autopilot';
export { dampedBeam } from './damped-beam';
export { modalTest } from './modal-test';
export { servo } from './servo';
export { flexibleStructure } from './flexible-structure';
export { brake } from './brake';
export { rotor } from './rotor';
export { buckledBeam } from './buckled-beam';
export { duffing } from './duffing';
export { identifiedChain } from './identified-chain';
export { tunedArray } from './tuned-array';
export { bladedDisk } from './bladed-disk';
export { flywheel } from './flywheel';
export { pump } from './pump';
