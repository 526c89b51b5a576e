import { closedSystem } from '../../../methods/synthesis/loop-models';
import { optimalGain } from '../../../methods/synthesis/optimal-gain/solve';
import { standardForm, toModel } from '../../../models/system';
import { defineAnalysis } from '../../analysis';
import { checkRegulator } from './checks';
import { options, readProblem } from './options';
import { presentRegulator } from './present';
import { results } from './results';

export const analysis = defineAnalysis({
  id: 'lqr',
  title: 'Optimal state feedback (LQR)',
  purpose: 'The gain that best trades the size of the motion against the control effort.',
  question: 'control',
  kinds: ['state-space', 'transfer-function'],
  keywords: [
    'dlqr',
    'lqry',
    'care',
    'dare',
    'icare',
    'idare',
    'linear-quadratic regulator',
    'Riccati equation',
    'optimal control',
  ],
  options,
  results,
  help: `The feedback $u = -Kx$ minimises the integral, or in discrete time the sum, of

$$x^T Q x + u^T R u + 2 x^T N u + y^T W y.$$

A good start is a diagonal with one over the square of each signal's largest acceptable value. For a structure, weigh the outputs: its states are the displacements and then the velocities.

Every mode that does not decay must be reachable from the inputs, and the cost must see every mode on the stability boundary. $R$ must be positive definite; for a sampled model it is enough that $R + B^T P B$ is. The least cost from $x_0$ is $x_0^T P x_0$.`,
  references: [
    'A. Laub, "A Schur method for solving algebraic Riccati equations", 1979.',
    'T. Pappas, A. Laub and N. Sandell, "On the numerical solution of the discrete-time algebraic Riccati equation", 1980.',
  ],
  suggest: () => ({ Q: 1, R: 1 }),
  run(model, given) {
    const { K, P, poles, warnings } = optimalGain(readProblem(given, model));
    const coordinateNames = model.kind === 'state-space' ? model.coordinateNames : undefined;
    const closed = { ...toModel(closedSystem(standardForm(model), K), model), coordinateNames };
    return { fields: { K, P, poles }, warnings, derivedModels: [{ name: 'Closed loop', model: closed }] };
  },
  check: (fields, { model, options }) => checkRegulator(fields, readProblem(options, model)),
  present: ({ fields }, { model }) => presentRegulator(fields, model),
});
