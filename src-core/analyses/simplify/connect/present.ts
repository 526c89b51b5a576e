import { counted } from '../../../base/format';
import type { View } from '../../../figures/view';
import { sizesOf, type FirstOrderModel } from '../../../methods/dynamics/dynamic-model';
import type { Connected } from '../../../methods/dynamics/interconnection/connect-models';
import type { Connection } from '../../../methods/dynamics/interconnection/connection';
import { compareBode, type NamedModel } from '../../shared/bode';
import { poleMap, rootSeries } from '../../shared/pole-map';
import type { ConnectFields } from './results';

const IN_STATES = ' It is given in states of its own, since polynomials in z would lose its response.';

/** The two parts, as far as they have the inputs and outputs of the result and so can share its plot. */
function comparableParts({ G, H }: Connection, joined: FirstOrderModel): NamedModel[] {
  const { outputs, inputs } = sizesOf(joined);
  return Object.entries({ G, H })
    .filter(([, part]) => sizesOf(part).outputs === outputs && sizesOf(part).inputs === inputs)
    .map(([name, part]) => ({ name, model: { ...part, dt: joined.dt }, style: 'dashed' }));
}

export function presentConnected({ model, stable }: ConnectFields, connected: Connected, connection: Connection): View {
  const { poles, polynomialsFailed } = connected;
  const verdict = stable ? 'stable' : 'not stable';
  const summary = `The ${connection.operation} connection has ${counted(poles.length, 'pole')} and is ${verdict}.`;
  return {
    summary: polynomialsFailed ? summary + IN_STATES : summary,
    values: [
      { label: 'Order', value: poles.length },
      { label: 'Stable', value: stable },
    ],
    figures: [
      compareBode([{ name: 'Connected', model }, ...comparableParts(connection, model)]),
      poleMap([rootSeries('Poles', poles)], model.dt),
    ],
    tables: [],
  };
}
