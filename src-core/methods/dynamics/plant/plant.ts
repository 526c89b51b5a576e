/**
 * What work in the frequency domain needs of a system, however it is known: by a rational model, by
 * measurements, or otherwise. Automatic grids, Bode and Nyquist curves and the search for
 * crossovers are written against this alone. Nothing here assumes finitely many poles, so a time
 * delay fits: it adds to `response` and `phase`, and has no roots.
 */
import type { ComplexTensor, Tensor } from '../../../linalg/types';
import type { Vector } from '../../../linalg/vector';
import type { ChannelRoots } from './channel-roots';

/** In rad/s. */
export type FrequencyRange = [from: number, to: number];

export interface Plant {
  outputs: number;
  inputs: number;
  /** The sample time; absent in continuous time. */
  dt?: number;
  /** Given if the response is known only between these frequencies. */
  range?: FrequencyRange;
  /**
   * The response at frequencies in rad/s, in any order, as [frequency][output][input]. Entries are
   * not finite at a pole and outside `range`.
   */
  response(frequencies: Vector): ComplexTensor;
  /**
   * The phase, in degrees, of this plant's `response` at those frequencies. The plant chooses the
   * whole turns.
   */
  phase(frequencies: Vector, response: ComplexTensor): Tensor;
  /** The poles and zeros of each channel, the inputs running fastest. Empty if they are not known. */
  roots(): readonly ChannelRoots[];
}
