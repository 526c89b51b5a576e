/**
 * The one parser of formulas. It knows the syntax only: what names and functions mean is up to whoever walks the tree.
 * `-x^2` is -(x²), `^` groups from the right, and signs may follow an operator, as in `a+-5` and `2^-k`.
 */
import { refuse } from '../../base/errors';
import { suggestion } from '../../base/suggestion';

/** `at` is the place in the text, from 0. Sums and products are flat, so a long polynomial is a shallow tree. */
export type Expression = { at: number } & (
  | { type: 'number'; value: number }
  | { type: 'name'; name: string }
  | { type: 'sum'; terms: { negated: boolean; operand: Expression }[] }
  | { type: 'product'; factors: { inverted: boolean; operand: Expression }[] }
  | { type: 'power'; base: Expression; exponent: Expression }
  | { type: 'call'; name: string; operands: Expression[] }
);

const FORMULA_LIMITS = { characters: 1_000_000, nesting: 200 } as const;

/**
 * Refuses a formula, quoting the text around the place. Inside a `valueSchema` the field is filled in; elsewhere, pass
 * it.
 */
export function refuseFormula(text: string, at: number, cause: string, field?: string): never {
  const excerpt = `${at > 20 ? '…' : ''}${text.slice(Math.max(0, at - 20), at)}▸${text.slice(at, at + 20)}${text.length > at + 20 ? '…' : ''}`;
  const code = field?.startsWith('options') ? 'invalid-option' : 'invalid-model';
  refuse(code, `${cause} at character ${at + 1} of the formula "${excerpt}".`, field);
}

/** Refuses a symbol or a function that is not among the `known` ones, and suggests the nearest. */
export function refuseUnknownName(
  text: string,
  { type, name, at }: Expression & { name: string },
  known: readonly string[],
  field?: string,
): never {
  const hint = suggestion(name, known).trim().replace(/\.$/, '');
  refuseFormula(text, at, `Unknown ${type === 'call' ? 'function' : 'symbol'} "${name.slice(0, 40)}" (${hint})`, field);
}

const NAME = String.raw`[\p{L}_][\p{L}\p{N}_]*`;
const TOKEN = new RegExp(String.raw`\s*(?:((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)|(${NAME})|(\*\*|\S))`, 'uy');
/** What word processors and other languages write for our operators. */
const SPELLINGS: Record<string, string> = { '−': '-', '–': '-', '×': '*', '·': '*', '**': '^' };

export function isFormulaName(name: string): boolean {
  return new RegExp(`^${NAME}$`, 'u').test(name);
}

interface Token {
  kind: 'number' | 'name' | 'sign' | 'end';
  text: string;
  at: number;
}

function kindOf(match: RegExpExecArray | null): 'end' | 'number' | 'name' | 'sign' {
  if (!match) return 'end';
  if (match[1]) return 'number';
  return match[2] ? 'name' : 'sign';
}

class Parser {
  private token: Token = { kind: 'end', text: '', at: 0 };
  private position = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly field?: string,
  ) {
    if (text.length > FORMULA_LIMITS.characters) {
      refuse(
        'too-large',
        `The formula is too long: ${text.length} characters, where the limit is ${FORMULA_LIMITS.characters}.`,
        field,
      );
    }
    this.advance();
  }

  private advance(): Token {
    const taken = this.token;
    TOKEN.lastIndex = this.position;
    const match = this.text.slice(this.position, this.position + 1) ? TOKEN.exec(this.text) : null;
    this.position = match ? TOKEN.lastIndex : this.text.length;
    const text = match ? (match[1] ?? match[2] ?? match[3]) : '';
    const kind = kindOf(match);
    this.token = { kind, text: kind === 'sign' ? (SPELLINGS[text] ?? text) : text, at: this.position - text.length };
    return taken;
  }

  private sees(...signs: string[]): boolean {
    return this.token.kind === 'sign' && signs.includes(this.token.text);
  }

  private expected(what: string): never {
    const found = this.token.kind === 'end' ? 'the end' : `"${this.token.text.slice(0, 30)}"`;
    refuseFormula(this.text, this.token.at, `Expected ${what} but found ${found}`, this.field);
  }

  private close(): void {
    if (!this.sees(')')) this.expected('an operator or a closing bracket');
    this.advance();
  }

  private sum(): Expression {
    const { at } = this.token;
    const terms = [{ negated: false, operand: this.product() }];
    while (this.sees('+', '-')) terms.push({ negated: this.advance().text === '-', operand: this.product() });
    return terms.length === 1 ? terms[0].operand : { type: 'sum', terms, at };
  }

  private product(): Expression {
    const { at } = this.token;
    const factors = [{ inverted: false, operand: this.signed() }];
    while (this.sees('*', '/')) factors.push({ inverted: this.advance().text === '/', operand: this.signed() });
    return factors.length === 1 ? factors[0].operand : { type: 'product', factors, at };
  }

  private signed(): Expression {
    const { at } = this.token;
    if (++this.depth > FORMULA_LIMITS.nesting)
      refuseFormula(this.text, at, `Nesting goes deeper than ${FORMULA_LIMITS.nesting} levels`, this.field);
    let negated = false;
    while (this.sees('+', '-')) negated = negated !== (this.advance().text === '-');
    let operand = this.atom();
    if (this.sees('^')) operand = { type: 'power', at: this.advance().at, base: operand, exponent: this.signed() };
    this.depth--;
    return negated ? { type: 'sum', terms: [{ negated, operand }], at } : operand;
  }

  private atom(): Expression {
    if (this.sees('(')) {
      this.advance();
      const inner = this.sum();
      this.close();
      return inner;
    }
    if (this.token.kind !== 'number' && this.token.kind !== 'name') this.expected('a number, a name or a bracket');
    const { kind, text, at } = this.advance();
    if (kind === 'number') {
      if (!Number.isFinite(Number(text))) refuseFormula(this.text, at, 'A number is too large', this.field);
      return { type: 'number', value: Number(text), at };
    }
    if (!this.sees('(')) return { type: 'name', name: text, at };
    const operands: Expression[] = [];
    do {
      this.advance();
      operands.push(this.sum());
    } while (this.sees(','));
    this.close();
    return { type: 'call', name: text, operands, at };
  }

  /** The sides of an equation, or with `mostSides` 1 a plain formula. */
  sides(mostSides: number): Expression[] {
    const sides = [this.sum()];
    while (sides.length < mostSides && this.sees('=')) {
      this.advance();
      sides.push(this.sum());
    }
    if (this.token.kind !== 'end')
      this.expected(
        this.token.kind === 'sign' && !this.sees('(') ? 'an operator' : 'an operator (write * for a product)',
      );
    return sides;
  }
}

export function parseFormula(text: string, field?: string): Expression {
  return new Parser(text, field).sides(1)[0];
}

/** The left side, and the right one if there is an `=`. */
export function parseEquation(text: string, field?: string): [left: Expression, right?: Expression] {
  return new Parser(text, field).sides(2) as [Expression, Expression?];
}
