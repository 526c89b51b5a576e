import type * as z from 'zod';
import { refuse, refuseModel } from '../base/errors';
import { counted } from '../base/format';
import { LIMITS } from '../base/limits';
import { vector } from '../values/schemas';
import { defineKind, type ModelOf } from './kind';

const PARITIES = ['even', 'odd'] as const;
export const BLOCK_PARITIES = ['evenEven', 'evenOdd', 'oddEven', 'oddOdd'] as const;

const list = (label: string, help: string, advanced: boolean = false): z.ZodOptional<z.ZodType<Float64Array>> =>
  vector().optional().meta({ label, help, advanced });

export const spectrum = defineKind({
  kind: 'spectrum',
  title: 'Wanted eigenvalues',
  description: 'Real eigenvalues, in one list or by the symmetry of their eigenvectors',
  group: 'special',
  fields: {
    eigenvalues: list('Eigenvalues', 'In any order. Leave empty to give them by parity.'),
    even: list('Even', 'Those with symmetric eigenvectors.'),
    odd: list('Odd', 'Those with skew-symmetric eigenvectors.'),
    evenEven: list('Even, even', 'Of a grid: even across the blocks, even within each.', true),
    evenOdd: list('Even, odd', 'Even across the blocks, odd within each.', true),
    oddEven: list('Odd, even', 'Odd across the blocks, even within each.', true),
    oddOdd: list('Odd, odd', 'Odd across the blocks, odd within each.', true),
  },
  template: { eigenvalues: [1, 2, 3, 5, 8, 13] },
  validate(model) {
    const forms = [['eigenvalues'] as const, PARITIES, BLOCK_PARITIES];
    const long = forms.flat().find((name) => (model[name]?.length ?? 0) > LIMITS.gridPoints);
    if (long) refuse('too-large', `${long} is too long: the limit is ${LIMITS.gridPoints} entries.`, `model.${long}`);
    if (forms.filter((names) => names.some((name) => model[name]?.length)).length === 1) return;
    refuseModel(
      'eigenvalues',
      'Give the values in exactly one way: as eigenvalues, as even and odd, or as evenEven, evenOdd, oddEven and oddOdd.',
    );
  },
  summarize: (model) => counted(allEigenvalues(model).length, 'eigenvalue'),
});

type Lists = Partial<Record<'eigenvalues' | (typeof PARITIES | typeof BLOCK_PARITIES)[number], Float64Array>>;

/** Ascending. */
export function allEigenvalues(model: Lists): Float64Array {
  const names = ['eigenvalues', ...PARITIES, ...BLOCK_PARITIES] as const;
  return Float64Array.from(names.flatMap((name) => [...(model[name] ?? [])])).sort();
}

export type SpectrumModel = ModelOf<typeof spectrum>;
