/** Two models to be joined, and the conditions for that. */
import { refuseOption } from '../../../base/errors';
import { counted } from '../../../base/format';
import { requireSignals } from '../../../models/system';
import { sizesOf, type FirstOrderModel, type ModelSizes } from '../dynamic-model';

export type Operation = 'series' | 'parallel' | 'feedback';

export interface Connection {
  G: FirstOrderModel;
  H: FirstOrderModel;
  operation: Operation;
  /** A factor on H. */
  sign: number;
  dt?: number;
}

/** Sample times this near to each other, relatively, are the same. */
const SAME_SAMPLE_TIME = 1e-12;

/** A continuous constant is the same at any sample time. */
function fitsAnySampleTime(model: FirstOrderModel): boolean {
  return model.kind === 'transfer-function' && !model.dt && sizesOf(model).states === 0;
}

function commonSampleTime(G: FirstOrderModel, H: FirstOrderModel): number | undefined {
  const own = G.dt ?? 0;
  const other = H.dt ?? 0;
  const areSame = Math.abs(own - other) <= SAME_SAMPLE_TIME * own;
  if (areSame || fitsAnySampleTime(G) || fitsAnySampleTime(H)) return own || other || undefined;
  const describe = (dt: number): string => (dt ? `sampled at ${dt} s` : 'continuous');
  refuseOption(
    'with',
    `The models have unlike sample times: this one is ${describe(own)}, and the other ${describe(other)}. ` +
      'Discretize them alike first.',
  );
}

function requireMatchingSizes(G: ModelSizes, H: ModelSizes, operation: Operation): void {
  requireSignals(G.outputs, G.inputs);
  const { inputs, outputs } = {
    series: { inputs: G.outputs, outputs: H.outputs || 1 },
    parallel: { inputs: G.inputs, outputs: G.outputs },
    feedback: { inputs: G.outputs, outputs: G.inputs },
  }[operation];
  if (H.inputs === inputs && H.outputs === outputs) return;
  const needed = `${counted(inputs, 'input')} and ${counted(outputs, 'output')}`;
  refuseOption(
    'with',
    `The sizes do not match: in ${operation} the other model needs ${needed}, but it has ${H.inputs} and ${H.outputs}.`,
  );
}

/** Refuses unlike sample times, and sizes that do not fit. */
export function prepareConnection(
  G: FirstOrderModel,
  H: FirstOrderModel,
  operation: Operation,
  sign: number,
): Connection {
  const dt = commonSampleTime(G, H);
  requireMatchingSizes(sizesOf(G), sizesOf(H), operation);
  return { G, H, operation, sign, dt };
}
