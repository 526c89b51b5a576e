import { eigenvalues } from '../../../linalg/eigen';
import { responseOf } from '../../../methods/dynamics/frequency/response-gap';
import { connectedDynamics } from '../../../methods/dynamics/interconnection/connect-models';
import type { Connection } from '../../../methods/dynamics/interconnection/connection';
import { connectionGap } from '../../../methods/dynamics/interconnection/connection-gap';
import { checkAtMost, type Check } from '../../analysis';
import { checkStability } from '../../shared/stability-check';
import type { ConnectFields } from './results';

export function checkConnected({ model, stable }: ConnectFields, connection: Connection): Check[] {
  const dynamics = connectedDynamics(connection, model);
  const gap =
    model.dt === connection.dt ? connectionGap(connection, eigenvalues(dynamics.A), responseOf(model)) : Infinity;
  return [
    checkAtMost(
      'Same response',
      gap,
      1e-7,
      "The result differs by this share from the two models' responses combined, across the band of its poles.",
    ),
    checkStability(stable, dynamics),
  ];
}
