/** A polynomial as a formula that `expandFormula` reads back, and as TeX. Terms keep their order. */
import type { Complex } from '../../linalg/types';
import { nameToTex, numberToTex, type Formula } from '../formula/tex';
import type { Multivariate } from './polynomial';

interface Notation {
  number(value: number): string;
  power(name: string, k: number): string;
  chebyshev(name: string, k: number): string;
  times: string;
}

/** A real coefficient without its sign, or a complex one in brackets. */
function writeCoefficient({ re, im }: Complex, { number, times }: Notation): string {
  if (im === 0) return number(Math.abs(re));
  const sign = im < 0 ? '-' : '+';
  return `(${number(re)} ${sign} ${number(Math.abs(im))}${times}i)`;
}

function write(p: Multivariate, names: readonly string[], notation: Notation): string {
  const writeFactor = p.basis === 'chebyshev' ? notation.chebyshev : notation.power;
  const terms = p.terms.map(({ exponents, coefficient }, place) => {
    const factors = exponents.flatMap((k, j) => (k > 0 ? [writeFactor(names[j], k)] : []));
    const size = writeCoefficient(coefficient, notation);
    if (size !== '1' || factors.length === 0) factors.unshift(size);
    const product = factors.join(notation.times);
    const isNegative = coefficient.im === 0 && coefficient.re < 0;
    if (place === 0) return isNegative ? `-${product}` : product;
    return isNegative ? ` - ${product}` : ` + ${product}`;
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
