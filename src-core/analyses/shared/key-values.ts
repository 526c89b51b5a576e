import type { KeyValue } from '../../figures/view';

/** For spreading into a view's `values`: one entry, or none for a field that is absent. */
export function valueIfGiven(label: string, value: KeyValue['value'] | undefined): KeyValue[] {
  return value === undefined ? [] : [{ label, value }];
}
