import { formatFrequency, formatNumber } from '../../../figures/format';
import type { View } from '../../../figures/view';
import { realSchur } from '../../../linalg/schur';
import { twoNorm } from '../../../linalg/svd';
import { balanceSystem, dual, requireSignals, standardForm, toModel, type System } from '../../../models/system';
import { balanceGramians, type Balancing } from '../../../numerics/balancing';
import { gramianResidual, h2Norm } from '../../../numerics/gramians';
import { peakGain, type Peak } from '../../../numerics/level-sets';
import { minimalRealization } from '../../../numerics/minimal';
import { findBoundaryPole, isStable, pointAt } from '../../../numerics/poles';
import { checkAtMost, defineAnalysis, type Check, type Result } from '../../analysis';
import { transferOf } from '../../shared/agreement';
import { bodeCurves } from '../../shared/bode';
import { hankelChart } from '../../shared/hankel-chart';
import { singularValueFigure } from '../../shared/singular-values';

interface NormFields {
  stable: boolean;
  peakGain: number;
  peakFrequency: number;
  hInfinity: number;
  h2: number;
  hankelSingularValues: Float64Array | null;
}

function checkNorms(system: System, { gain, frequency }: Peak, balancing?: Balancing): Check[] {
  const checks: Check[] = [];
  if (gain < Infinity) {
    const again = twoNorm(
      frequency === Infinity ? system.D : transferOf(toModel(system))(pointAt(frequency, system.dt)),
    );
    checks.push(
      checkAtMost(
        'Peak gain',
        Math.abs(again - gain) / (gain || 1),
        1e-7,
        'The relative difference from the gain that a separate solve gives at the peak frequency.',
      ),
    );
  }
  if (balancing) {
    const residual = Math.max(gramianResidual(system, balancing.reach), gramianResidual(dual(system), balancing.sight));
    checks.push(
      checkAtMost(
        'Gramians',
        residual,
        1e-10,
        'The relative residual of the two Lyapunov equations behind the H2 norm and the Hankel values.',
      ),
    );
  }
  return checks;
}

function present(fields: NormFields, system: System): View {
  const { stable, peakGain: gain, peakFrequency, hInfinity, h2, hankelSingularValues } = fields;
  const [curve] = bodeCurves([{ name: 'Gain', model: toModel(system) }]);
  const onCurve =
    peakFrequency >= curve.frequencies[0] && peakFrequency <= curve.frequencies[curve.frequencies.length - 1];
  const marks =
    gain > 0 && gain < Infinity
      ? [{ label: `Peak ${formatNumber(gain)}`, x: onCurve ? peakFrequency : undefined, y: 20 * Math.log10(gain) }]
      : [];
  const peak = `${formatNumber(gain)}, at ${formatFrequency(peakFrequency)}`;
  return {
    summary: stable
      ? `The H∞ norm is ${peak}, and the H2 norm is ${formatNumber(h2)}.`
      : `The model is not stable, so its norms are infinite; its largest gain along the frequency axis (L∞) is ${peak}.`,
    values: [
      { label: 'H∞ norm', value: hInfinity },
      { label: 'H2 norm', value: h2 },
      { label: 'Peak gain (L∞)', value: 20 * Math.log10(gain), unit: 'dB' },
      { label: 'Peak frequency', value: peakFrequency, unit: 'rad/s' },
    ],
    figures: [
      singularValueFigure(curve, marks),
      ...(hankelSingularValues?.[0] ? [hankelChart(hankelSingularValues)] : []),
    ],
    tables: [],
  };
}

export const analysis = defineAnalysis({
  id: 'norms',
  title: 'Norms',
  purpose: 'The worst-case gain (H∞), the response to noise (H2) and the Hankel singular values.',
  question: 'behaviour',
  kinds: ['state-space'],
  options: {},
  help: `- The **H∞ norm** is the largest gain over all frequencies and input directions. It is found by level sets, to eight digits, so no peak is missed however narrow. For an unstable model it is infinite, and the largest gain along the axis is given apart as the **peak gain** (L∞).
- The **H2 norm** is the RMS output under unit white noise, or the energy of the impulse response. Feedthrough makes it infinite in continuous time only.
- The **Hankel singular values** rank the states by their share in the response. A quick fall means that the model can be reduced well.`,
  references: [
    'N. Bruinsma and M. Steinbuch, "A fast algorithm to compute the H∞-norm of a transfer function matrix", 1990.',
    'S. Hammarling, "Numerical solution of the stable, non-negative definite Lyapunov equation", 1982.',
  ],
  run(model, _, { progress }): Result<NormFields, System> {
    const system = balanceSystem(standardForm(model));
    requireSignals(system.C.rows, system.B.cols);
    const schur = realSchur(system.A);
    const poles = schur.values;
    const stable = isStable(system.A, poles, system.dt);
    progress(0.1, 'Gramians');
    const balancing = stable ? balanceGramians(system, schur) : undefined;
    progress(0.6, 'Level sets');
    const peak = peakGain(system, { poles, balancing });
    // The peak may lie on a pole that the inputs and outputs do not see, where the full model cannot be solved.
    const seen = !stable && findBoundaryPole(system.A, poles, system.dt) ? minimalRealization(system) : system;
    return {
      fields: {
        stable,
        peakGain: peak.gain,
        peakFrequency: peak.frequency,
        hInfinity: stable ? peak.gain : Infinity,
        h2: balancing ? h2Norm(system, balancing.reach) : Infinity,
        hankelSingularValues: balancing?.hankelValues ?? null,
      },
      checks: checkNorms(seen, peak, balancing),
      warnings: stable
        ? []
        : ['The model is not stable, so its H∞ and H2 norms are infinite and it has no Hankel singular values.'],
      details: system,
    };
  },
  present: ({ fields, details }) => present(fields, details!),
});
