/** Numbers as an engineer reads them, for sentences, tables and labels. */

export function formatNumber(value: number, digits: number = 4): string {
  if (Number.isNaN(value)) return 'undefined';
  if (!Number.isFinite(value)) return value > 0 ? '∞' : '-∞';
  const size = Math.abs(value);
  // A whole number keeps its digits, unless it is round enough to lose none.
  if (Number.isInteger(value) && size < 1e7 && (size < 1e6 || Number(value.toPrecision(digits)) !== value))
    return String(value);
  if (size >= 1e-3 && size < 1e6) return String(Number(value.toPrecision(digits)));
  return value
    .toExponential(digits - 1)
    .replace(/(\.\d*?)0*e\+?/, '$1e')
    .replace('.e', 'e')
    .replace('e+', 'e');
}

export function formatComplex({ re, im }: { re: number; im: number }, digits: number = 4): string {
  if (im === 0) return formatNumber(re, digits);
  if (re === 0) return `${formatNumber(im, digits)}i`;
  return `${formatNumber(re, digits)} ${im < 0 ? '-' : '+'} ${formatNumber(Math.abs(im), digits)}i`;
}

/** A frequency in rad/s, in both units, for a sentence that cannot follow the user's preference. */
export function formatFrequency(omega: number): string {
  if (omega === 0 || !Number.isFinite(omega)) return `${formatNumber(omega)} rad/s`;
  return `${formatNumber(omega)} rad/s (${formatNumber(omega / (2 * Math.PI))} Hz)`;
}

/** "1 state", "3 states". */
export function counted(count: number, singular: string, plural: string = `${singular}s`): string {
  return `${count} ${count === 1 ? singular : plural}`;
}
