/** Typesets a formula as TeX. Names are escaped, so a user's text never becomes a command. */
import { parseEquation, type Expression } from './parse';

/** `tex` is typeset where that is possible; `text` is the same as a formula to copy. */
export interface Formula {
  text: string;
  tex: string;
}

const GREEK = new Set(
  (
    'alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi chi psi omega ' +
    'Gamma Delta Theta Lambda Sigma Phi Psi Omega'
  ).split(' '),
);
const ESCAPES: Record<string, string> = {
  '\\': '\\textbackslash{}',
  '^': '\\textasciicircum{}',
  '~': '\\textasciitilde{}',
};

function wordToTex(word: string): string {
  if (GREEK.has(word)) return `\\${word} `;
  return /^([A-Za-z]|\d+)$/.test(word)
    ? word
    : `\\text{${word.replace(/[\\^~{}$&#%_]/g, (sign) => ESCAPES[sign] ?? `\\${sign}`)}}`;
}

/** Any text as one symbol: `x1` and `k_left` get a subscript, and `omega` its letter. */
export function nameToTex(name: string): string {
  const parts = /^([A-Za-z]+)(?:_(\w+)|(\d+))$/.exec(name);
  return parts ? `${wordToTex(parts[1])}_{${wordToTex(parts[2] ?? parts[3])}}` : wordToTex(name);
}

export function numberToTex(value: number, digits: number = 15): string {
  return String(Number(value.toPrecision(digits))).replace(/e\+?(-?\d+)$/, ' \\times 10^{$1}');
}

const bracketed = (tex: string): string => `\\left(${tex}\\right)`;
const asFactor = (node: Expression): string => (node.type === 'sum' ? bracketed(toTex(node)) : toTex(node));

/** A sign in front needs no brackets, but one further on does. */
function productToTex(factors: Expression[]): string {
  if (factors.length <= 1) return factors.length === 0 ? '1' : toTex(factors[0]);
  const parts = factors.map((node, k) =>
    k === 0 && node.type === 'sum' && node.terms.length === 1 ? toTex(node) : asFactor(node),
  );
  // Without the dot, 2 times 1/3 would read as the mixed number 2⅓.
  return parts.reduce((tex, part) => `${tex}${/^(\\frac)?\{?\d/.test(part) ? ' \\cdot ' : '\\,'}${part}`);
}

function toTex(node: Expression): string {
  switch (node.type) {
    case 'number':
      return numberToTex(node.value);
    case 'name':
      return nameToTex(node.name);
    case 'sum':
      return node.terms
        .map(({ negated, operand }, k) => {
          if (k === 0 && !negated) return toTex(operand);
          const tex = asFactor(operand);
          const sign = negated ? ' - ' : ' + ';
          return sign + (tex.startsWith(' - ') ? bracketed(tex) : tex);
        })
        .join('');
    case 'product': {
      const [top, bottom] = [false, true].map((side) =>
        node.factors.filter(({ inverted }) => inverted === side).map(({ operand }) => operand),
      );
      return bottom.length > 0 ? `\\frac{${productToTex(top)}}{${productToTex(bottom)}}` : productToTex(top);
    }
    case 'power': {
      const base = toTex(node.base);
      return `{${node.base.type === 'name' || /^[\d.]+$/.test(base) ? base : bracketed(base)}}^{${toTex(node.exponent)}}`;
    }
    case 'call': {
      const inside = node.operands.map(toTex).join(', ');
      if (node.name === 'sqrt') return `\\sqrt{${inside}}`;
      if (node.name === 'abs') return `\\left|${inside}\\right|`;
      return node.name === 'conj' ? `\\overline{${inside}}` : `${wordToTex(node.name)}${bracketed(inside)}`;
    }
  }
}

/** A formula or an equation, beside its typeset form. Bad syntax is refused. */
export function typeset(text: string): Formula {
  const [left, right] = parseEquation(text);
  return { text, tex: right ? `${toTex(left)} = ${toTex(right)}` : toTex(left) };
}
