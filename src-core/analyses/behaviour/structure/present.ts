import { counted } from '../../../base/format';
import type { Table, View } from '../../../figures/view';
import type { Complex } from '../../../linalg/types';
import { valueIfGiven } from '../../shared/key-values';
import { poleMap, poleTable, rootSeries } from '../../shared/pole-map';
import type { StructureFields } from './results';

function zeroTable(zeros: readonly Complex[], dt?: number): Table {
  const table = poleTable('zeros', 'Transmission zeros', zeros, dt);
  const [, frequency, damping, root] = table.columns;
  return { ...table, columns: [{ label: 'Number' }, frequency, damping, { ...root, label: 'Zero' }] };
}

export function presentStructure(fields: StructureFields, states: number): View {
  const { minimal, poles, zeros, uncontrollablePoles = [], unobservablePoles = [] } = fields;
  const { dt } = minimal;
  const tables: Table[] = [
    poleTable('poles', 'Poles', poles, dt),
    zeroTable(zeros, dt),
    poleTable('uncontrollable', 'Modes that the inputs do not reach', uncontrollablePoles, dt),
    poleTable('unobservable', 'Modes that the outputs do not see', unobservablePoles, dt),
  ];
  const series = [
    rootSeries('Poles', poles),
    rootSeries('Zeros', zeros, 'circles'),
    rootSeries('Uncontrollable', uncontrollablePoles, 'points'),
    rootSeries('Unobservable', unobservablePoles, 'points'),
  ];
  const order =
    poles.length === states
      ? `The model is minimal, with ${counted(states, 'state')}`
      : `Of ${counted(states, 'state')}, ${poles.length} can be both reached and seen`;
  return {
    summary: `${order}; it has ${counted(zeros.length, 'transmission zero')}.`,
    values: [
      { label: 'Minimal order', value: poles.length },
      ...valueIfGiven('Controllable states', fields.controllableOrder),
      ...valueIfGiven('Observable states', fields.observableOrder),
      ...valueIfGiven('Stabilizable', fields.stabilizable),
      ...valueIfGiven('Detectable', fields.detectable),
      ...valueIfGiven('Controllability indices', fields.controllabilityIndices?.join(', ')),
      ...valueIfGiven('Observability indices', fields.observabilityIndices?.join(', ')),
      { label: 'Normal rank', value: fields.normalRank },
      ...valueIfGiven('Gain of the zero-pole form', fields.gain),
      { label: 'Rank tolerance used', value: fields.tolerance },
    ],
    figures: [poleMap(series, dt, 'Poles and zeros')],
    tables: tables.filter(({ rows }) => rows.length > 0),
  };
}
