/** Measured frequency responses as a plant with one input, and an output for each measured channel. */
import * as complexMatrix from '../../../linalg/complex-matrix';
import type { ComplexTensor, Tensor } from '../../../linalg/types';
import type { Vector } from '../../../linalg/vector';
import type { MeasuredResponseModel } from '../../../models/measured-response';
import { emptyResponse } from '../frequency/evaluator';
import type { Plant } from './plant';

/**
 * The middle of the turn in which the phase is given, so that noise about its usual values does not
 * make it jump.
 */
const MIDDLE_PHASE = { receptance: -90, mobility: 0, accelerance: 90 };

/**
 * The index of the last of the rising `frequencies` that is at most `frequency`, which must not be
 * below the first.
 */
function indexBelow(frequencies: Float64Array, frequency: number): number {
  let low = 0;
  let high = frequencies.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (frequencies[middle] <= frequency) low = middle;
    else high = middle;
  }
  return low;
}

/**
 * At a measured frequency the response is the measured value, and between two it lies on the
 * straight line that joins theirs in the complex plane. The phase is wrapped into one turn, since a
 * measurement cannot count turns.
 */
export function measuredPlant({ frequencies: measured, responses, quantity }: MeasuredResponseModel): Plant {
  const H = complexMatrix.from(responses);
  const outputs = H.cols;
  const lowest = measured[0];
  const highest = measured[measured.length - 1];
  const middlePhase = quantity ? MIDDLE_PHASE[quantity] : 0;

  function response(frequencies: Vector): ComplexTensor {
    const values = emptyResponse(frequencies.length, outputs, 1);
    values.re.fill(NaN);
    for (let k = 0; k < frequencies.length; k++) {
      const frequency = frequencies[k];
      if (!(frequency >= lowest && frequency <= highest)) continue;
      const below = indexBelow(measured, frequency);
      const offset = frequency - measured[below];
      const share = offset === 0 ? 0 : offset / (measured[below + 1] - measured[below]);
      for (let channel = 0; channel < outputs; channel++) {
        const at = below + channel * H.rows;
        values.re[k * outputs + channel] = interpolateEntry(H.re, at, share);
        values.im[k * outputs + channel] = interpolateEntry(H.im, at, share);
      }
    }
    return values;
  }

  function phase(_: Vector, { shape, re, im }: ComplexTensor): Tensor {
    const data = re.map((real, k) => {
      const degrees = (Math.atan2(im[k], real) * 180) / Math.PI;
      return degrees - 360 * Math.round((degrees - middlePhase) / 360);
    });
    return { shape, data };
  }

  return { outputs, inputs: 1, range: [lowest, highest], response, phase, roots: () => [] };
}

/** The value that lies this share of the way from entry `at` to the next. */
function interpolateEntry(values: Float64Array, at: number, share: number): number {
  return share === 0 ? values[at] : values[at] + share * (values[at + 1] - values[at]);
}
