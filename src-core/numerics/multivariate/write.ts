/** A polynomial as a formula that `expandFormula` reads back, and as TeX. Terms keep their order. */
import { nameToTex, numberToTex, type Formula } from '../formula/tex';
import type { Multivariate } from './polynomial';

interface Notation {
  number(value: number): string;
  power(name: string, k: number): string;
  chebyshev(name: string, k: number): string;
  times: string;
}

function write(p: Multivariate, names: readonly string[], notation: Notation): string {
  const { number, times } = notation;
  const terms = p.terms.map(({ exponents, coefficient: { re, im } }, t) => {
    const factor = p.basis === 'chebyshev' ? notation.chebyshev : notation.power;
    const factors = exponents.flatMap((k, j) => (k > 0 ? [factor(names[j], k)] : []));
    const negative = im === 0 && re < 0;
    const size =
      im === 0 ? number(Math.abs(re)) : `(${number(re)} ${im < 0 ? '-' : '+'} ${number(Math.abs(im))}${times}i)`;
    if (size !== '1' || factors.length === 0) factors.unshift(size);
    return (t === 0 ? (negative ? '-' : '') : negative ? ' - ' : ' + ') + factors.join(times);
  });
  return terms.join('') || '0';
}

/** Such as `x^2 - 3*y`. With 17 digits the coefficients are exact. */
export function polynomialToText(p: Multivariate, names: readonly string[], digits: number = 17): string {
  return write(p, names, {
    number: (value) => String(digits >= 17 ? value : Number(value.toPrecision(digits))),
    power: (name, k) => (k === 1 ? name : `${name}^${k}`),
    chebyshev: (name, k) => `T(${k}, ${name})`,
    times: '*',
  });
}

export function polynomialToTex(p: Multivariate, names: readonly string[], digits: number = 6): string {
  return write(p, names, {
    number: (value) => numberToTex(value, digits),
    power: (name, k) => (k === 1 ? nameToTex(name) : `{${nameToTex(name)}}^{${k}}`),
    chebyshev: (name, k) => `T_{${k}}(${nameToTex(name)})`,
    times: '\\,',
  });
}

/** For a table's cell. */
export function polynomialToFormula(p: Multivariate, names: readonly string[], digits: number = 6): Formula {
  return { text: polynomialToText(p, names, digits), tex: polynomialToTex(p, names, digits) };
}
