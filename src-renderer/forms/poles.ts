/** Poles as frequency and damping. A sampled pole z stands for s = log(z) / dt. */
import type { Complex } from '../../src-core/linalg/types';

export interface Mode {
  /** In rad/s. */
  frequency: number;
  /** A ratio, not per cent. */
  damping: number;
}

export const distance = (a: Complex, b: Complex): number => Math.hypot(a.re - b.re, a.im - b.im);
export const withConjugate = ({ re, im }: Complex): Complex[] =>
  im === 0 ? [{ re, im }] : [Math.abs(im), -Math.abs(im)].map((part) => ({ re, im: part }));

/** Each pole with its conjugate, if the list has that; the upper one first. */
export function groupPairs(poles: Complex[]): Complex[][] {
  const left = [...poles];
  const groups: Complex[][] = [];
  for (let pole = left.shift(); pole; pole = left.shift()) {
    const mirror = { re: pole.re, im: -pole.im };
    const partner = left.findIndex((other) => distance(other, mirror) < 1e-9 * Math.abs(mirror.im));
    if (partner >= 0) left.splice(partner, 1);
    groups.push(partner >= 0 ? withConjugate(pole) : [pole]);
  }
  return groups;
}

/** Of one pole, a conjugate pair, or the two real poles of an overdamped mode. */
export function modeOfPoles(poles: Complex[], dt?: number): Mode {
  const [first, second] = poles.map(({ re, im }) =>
    dt ? { re: Math.log(Math.hypot(re, im)) / dt, im: Math.atan2(im, re) / dt } : { re, im },
  );
  const isOverdamped = second && first.im === 0 && first.re * second.re > 0;
  const frequency = isOverdamped ? Math.sqrt(first.re * second.re) : Math.hypot(first.re, first.im);
  if (frequency === Infinity) return { frequency, damping: 1 };
  return { frequency, damping: -(isOverdamped ? (first.re + second.re) / 2 : first.re) / frequency || 0 };
}

/** The roots of s² + 2ζωs + ω². */
export function polesOfMode({ frequency, damping }: Mode, dt?: number): Complex[] {
  const spread = frequency * Math.sqrt(Math.abs(1 - damping * damping));
  const centre = -damping * frequency;
  return [spread, -spread]
    .map((offset) => (Math.abs(damping) < 1 ? { re: centre, im: offset } : { re: centre + offset, im: 0 }))
    .map(({ re, im }) =>
      dt ? { re: Math.exp(re * dt) * Math.cos(im * dt), im: Math.exp(re * dt) * Math.sin(im * dt) } : { re, im },
    );
}
