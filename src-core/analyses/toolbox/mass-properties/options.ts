import { spaceFormula } from '../../../methods/quadrature/integrand';
import type { MassSettings } from '../../../methods/quadrature/mass-properties';
import { formula } from '../../../models/structured/fields';
import { point } from '../../../models/structured/solid';
import type { OptionsOf } from '../../analysis';
import { solidOptions } from '../shared/solids/declarations';

export const massOptions = {
  density: formula().default(1).meta({ label: 'Density', help: 'A number, or a formula in x, y, z.' }),
  about: point()
    .default([0, 0, 0])
    .meta({ label: 'Reference point', help: 'The point to which the mass matrix refers.' }),
  ...solidOptions,
};

export function settingsOf({ density, about, tolerance }: OptionsOf<typeof massOptions>): MassSettings {
  return { density: spaceFormula(density, 'options.density'), about, tolerance };
}
