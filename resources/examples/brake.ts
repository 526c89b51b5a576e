import type { Example } from './example';

/** The normal contact stiffness between pad and disc, in N/m. */
const CONTACT = 2e7;

/**
 * A pad that moves along and across a disc, which bends under it. Friction turns the contact force into a tangential
 * one and makes the stiffness unsymmetric, until two modes merge and one grows: the mode coupling of Hoffmann, Fischer,
 * Allgaier and Gaul, "A minimal model for studying properties of the mode-coupling type instability in friction
 * induced oscillations", 2002. The values are our own.
 */
function brakeModel(friction: number): Record<string, unknown> {
  const drag = friction * CONTACT;
  return {
    kind: 'second-order',
    M: [
      [0.25, 0, 0],
      [0, 0.25, 0],
      [0, 0, 1.5],
    ],
    K: [
      [5.2e7, -4e6 + drag, -drag],
      [-4e6, 2.2e7 + CONTACT, -CONTACT],
      [0, -CONTACT, 9e7 + CONTACT],
    ],
    C: [
      [140, 0, 0],
      [0, 130, 0],
      [0, 0, 250],
    ],
    B: [[1], [0], [0]],
    // Scaled so that a perturbation Δ is a change of the friction coefficient.
    Cp: [[0, CONTACT, -CONTACT]],
    coordinateNames: ['Pad, along', 'Pad, across', 'Disc'],
    inputNames: ['Friction force'],
    inputUnits: ['N'],
    outputNames: ['Contact force'],
    outputUnits: ['N'],
  };
}

export const brake: Example = {
  id: 'brake',
  title: 'A brake that nears squeal',
  description:
    'The stability radius gives a friction coefficient up to which the brake is sure to be quiet, and the pitch of the ' +
    'squeal. Two models with friction show the modes before and after it.',
  models: () => ({
    'Without friction': brakeModel(0),
    'Friction 0.2': brakeModel(0.2),
    'Friction 0.6': brakeModel(0.6),
  }),
  steps: [
    { name: 'Safe friction', model: 'Without friction', analysis: 'stability-radius' },
    {
      name: 'Damping to spare',
      model: 'Without friction',
      analysis: 'stability-radius',
      options: { structure: 'hermitian' },
    },
    { name: 'Quiet modes', model: 'Friction 0.2', analysis: 'modes' },
    { name: 'Squealing modes', model: 'Friction 0.6', analysis: 'modes' },
  ],
};
