import type { Example } from './example';

/** x'' + c x' + x + g x³ = F cos ωt, driven above resonance, where three steady motions coexist. */
const parameters = { omega: 1.3, c: 0.1, g: 0.4, F: 0.3 };

/** With x = Re(z exp(iωt)). */
const phasor = {
  kind: 'polynomial-system',
  variables: ['z'],
  equations: ['(1 - omega^2 + i*c*omega)*z + 3/4*g*z^2*conj(z) = F'],
  parameters,
};

/** With x = a cos ωt + b sin ωt. */
const components = {
  kind: 'polynomial-system',
  variables: ['a', 'b'],
  equations: [
    '(1 - omega^2)*a + c*omega*b + 3/4*g*(a^2 + b^2)*a = F',
    '(1 - omega^2)*b - c*omega*a + 3/4*g*(a^2 + b^2)*b = 0',
  ],
  parameters,
};

export const duffing: Example = {
  id: 'duffing',
  title: 'Duffing oscillator',
  description:
    'The harmonic balance of a hardening spring: all three steady amplitudes at one driving frequency, found by ' +
    'different methods with no starting guess.',
  models: () => ({ 'Balance of the phasor': phasor, 'Balance of cosine and sine': components }),
  steps: [
    { name: 'Steady amplitudes', model: 'Balance of the phasor', analysis: 'solve-polynomials' },
    {
      name: 'By scanning',
      model: 'Balance of cosine and sine',
      analysis: 'solve-polynomials',
      options: {
        method: 'multiresultant',
        box: [
          [-2, 2],
          [-2, 2],
        ],
      },
    },
    {
      name: 'Count of roots',
      model: 'Balance of cosine and sine',
      analysis: 'macaulay-null-space',
      options: { degree: 8 },
    },
  ],
};
