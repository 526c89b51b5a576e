/** The refusal of a system that is too large for a method. */
import { refuse } from '../../base/errors';
import { formatNumber } from '../../base/format';

/** @param what Such as "monomials". */
export function requireSystemSize(what: string, count: number, limit: number, advice: string): void {
  if (count <= limit) return;
  const need = `it needs at least ${formatNumber(count)} ${what}, where the limit is ${limit}`;
  refuse('too-large', `The system is too large: ${need}. ${advice}`);
}
