import { counted } from '../../../base/format';
import type { KeyValue, Table, View } from '../../../figures/view';
import type { StructureFields } from '../../../methods/dynamics/realization/structure';
import { poleMap, poleTable, rootSeries } from '../../shared/pole-map';

export function presentStructure(fields: StructureFields, states: number): View {
  const { minimal, poles, zeros, uncontrollablePoles = [], unobservablePoles = [] } = fields;
  const { dt } = minimal;
  const optional = (label: string, value: KeyValue['value'] | undefined): KeyValue[] =>
    value === undefined ? [] : [{ label, value }];
  const zeroTable = poleTable('zeros', 'Transmission zeros', zeros, dt);
  const tables: Table[] = [
    poleTable('poles', 'Poles', poles, dt),
    {
      ...zeroTable,
      columns: [{ label: 'Number' }, ...zeroTable.columns.slice(1, 3), { ...zeroTable.columns[3], label: 'Zero' }],
    },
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
      ...optional('Controllable states', fields.controllableOrder),
      ...optional('Observable states', fields.observableOrder),
      ...optional('Stabilizable', fields.stabilizable),
      ...optional('Detectable', fields.detectable),
      ...optional('Controllability indices', fields.controllabilityIndices?.join(', ')),
      ...optional('Observability indices', fields.observabilityIndices?.join(', ')),
      { label: 'Normal rank', value: fields.normalRank },
      ...optional('Gain of the zero-pole form', fields.gain),
      { label: 'Rank tolerance used', value: fields.tolerance },
    ],
    figures: [poleMap(series, dt, 'Poles and zeros')],
    tables: tables.filter(({ rows }) => rows.length > 0),
  };
}
