/** Formulas: MathML for a page, and runs of italic, raised and lowered text for PDF and DOCX. */
import katex from 'katex';
import type { Formula } from '../figures/view';

/** Undefined if the TeX is faulty. Links, pictures and styles are not honoured. */
export function toMathMl({ tex }: Formula): string | undefined {
  try {
    const html = katex.renderToString(tex, {
      output: 'mathml',
      trust: false,
      strict: false,
      maxSize: 4,
      maxExpand: 200,
    });
    return /<math[^]*<\/math>/.exec(html)![0].replace(/ xmlns="[^"]*"|<annotation[^]*<\/annotation>/g, '');
  } catch {
    return undefined;
  }
}

export interface Run {
  text: string;
  italic?: boolean;
  shift?: 'up' | 'down';
}

interface Node {
  tag: string;
  upright: boolean;
  text: string;
  children: Node[];
}

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', '#x27': "'" };
const ACCENTS: Record<string, string> = {
  '˙': '\u0307',
  '¨': '\u0308',
  '^': '\u0302',
  '~': '\u0303',
  ˉ: '\u0304',
  '‾': '\u0304',
};

/** KaTeX's own output is regular enough to be read by its tags. */
function treeOf(mathMl: string): Node {
  const open: Node[] = [{ tag: '', upright: false, text: '', children: [] }];
  for (const [, closing, tag, attributes, text] of mathMl.matchAll(/<(\/?)(\w+)([^>]*)>([^<]*)/g)) {
    if (closing) {
      open.pop();
      continue;
    }
    const plain = text.replace(/&(#?\w+);/g, (_, name: string) => ENTITIES[name]).replace(/[\u2061-\u2064]/g, '');
    const node = { tag, upright: attributes.includes('mathvariant="normal"'), text: plain, children: [] };
    open[open.length - 1].children.push(node);
    if (!attributes.endsWith('/')) open.push(node);
  }
  return open[0];
}

const grouped = (runs: Run[]): Run[] =>
  runs.filter(({ shift }) => !shift).length > 1 ? [{ text: '(' }, ...runs, { text: ')' }] : runs;
/** A script within a script cannot be shifted again, so it is marked as in TeX. */
const SCRIPT_MARKS = { up: '^', down: '_' };
const shifted = (runs: Run[], shift: Run['shift']): Run[] =>
  runs.map((run) => ({ ...run, shift, text: (run.shift ? SCRIPT_MARKS[run.shift] : '') + run.text.trim() }));
const joined = (parts: Run[][], text: string): Run[] => parts.flatMap((runs, k) => (k ? [{ text }, ...runs] : runs));

function runsOf({ tag, upright, text, children }: Node, previous?: Node): Run[] {
  const parts = children.map((child, k) => runsOf(child, children[k - 1]));
  switch (tag) {
    case 'mi':
      return [{ text, italic: !upright && /^\p{L}$/u.test(text) }];
    case 'mo': {
      const isSign = /[+−±]/.test(text) && (!previous || (previous.tag === 'mo' && !/[)\]∣]/.test(previous.text)));
      if (/[=+−±<>≤≥≈≠×→∈]/.test(text) && !isSign) return [{ text: ` ${text} ` }];
      return [{ text: text === ',' ? ', ' : text }];
    }
    case 'mspace':
      return [{ text: ' ' }];
    case 'msub':
    case 'munder':
    case 'msubsup':
    case 'munderover':
      return [...parts[0], ...shifted(parts[1], 'down'), ...shifted(parts[2] ?? [], 'up')];
    case 'mover':
    case 'msup': {
      const accent = tag === 'mover' && ACCENTS[children[1].text];
      return accent
        ? parts[0].map((run) => ({ ...run, text: run.text + accent }))
        : [...parts[0], ...shifted(parts[1], 'up')];
    }
    case 'mfrac': {
      const quotient = [...grouped(parts[0]), { text: '/' }, ...grouped(parts[1])];
      return previous && previous.tag !== 'mo' ? grouped(quotient) : [...quotient, { text: '\u2009' }];
    }
    case 'msqrt':
      return [{ text: '√' }, ...grouped(parts.flat())];
    case 'mroot':
      return [...shifted(parts[1], 'up'), { text: '√' }, ...grouped(parts[0])];
    case 'mtable':
      return joined(parts, '; ');
    case 'mtr':
      return joined(parts, ', ');
    default:
      return text ? [{ text }] : parts.flat();
  }
}

/** Fractions and matrices are written on one line. Faulty TeX gives the formula's plain text. */
export function toRuns(formula: Formula): Run[] {
  const mathMl = toMathMl(formula);
  return mathMl ? runsOf(treeOf(mathMl)).filter(({ text }) => text) : [{ text: formula.text }];
}
