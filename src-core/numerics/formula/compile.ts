/** Turns a real formula into nested closures, with its constant parts folded. The text is never run as code. */
import { suggestion } from '../../values/parse';
import { parseFormula, refuseFormula, type Expression } from './parse';

/** Takes the variables' values, in the order in which they were named. Outside its domain it gives NaN or ±∞. */
export type CompiledFormula = (values: Float64Array) => number;
/** A number is a part that is constant. */
type Part = number | CompiledFormula;

const FUNCTIONS = new Map<string, (x: number) => number>(
  (['abs', 'sqrt', 'exp', 'log', 'sin', 'cos', 'tan'] as const).map((name) => [name, Math[name]]),
);

const callable = (part: Part): CompiledFormula => (typeof part === 'number' ? () => part : part);

// Each operator has closures of its own, and others for a constant side, so that the engine can inline them.
function plus(a: Part, b: Part): Part {
  if (typeof a === 'number') return typeof b === 'number' ? a + b : (v) => a + b(v);
  return typeof b === 'number' ? (v) => a(v) + b : (v) => a(v) + b(v);
}

function minus(a: Part, b: Part): Part {
  if (typeof a === 'number') return typeof b === 'number' ? a - b : (v) => a - b(v);
  return typeof b === 'number' ? (v) => a(v) - b : (v) => a(v) - b(v);
}

function times(a: Part, b: Part): Part {
  if (typeof a === 'number') return typeof b === 'number' ? a * b : (v) => a * b(v);
  return typeof b === 'number' ? (v) => a(v) * b : (v) => a(v) * b(v);
}

function over(a: Part, b: Part): Part {
  if (typeof a === 'number') return typeof b === 'number' ? a / b : (v) => a / b(v);
  return typeof b === 'number' ? (v) => a(v) / b : (v) => a(v) / b(v);
}

function binary(operation: (a: number, b: number) => number, a: Part, b: Part): Part {
  if (typeof a === 'number' && typeof b === 'number') return operation(a, b);
  const [left, right] = [callable(a), callable(b)];
  return (v) => operation(left(v), right(v));
}

function power(a: Part, b: Part): Part {
  if (typeof a === 'number' || (b !== 2 && b !== 3 && b !== 4)) return binary(Math.pow, a, b);
  return (v) => {
    const x = a(v);
    return b === 2 ? x * x : b === 3 ? x * x * x : x * x * (x * x);
  };
}

/** A chain of closures would overflow the stack on a very long sum, so past this length it becomes a loop. */
const LONGEST_CHAIN = 8;

function chain<Item>(
  items: Item[],
  start: number,
  part: (item: Item) => Part,
  operator: (item: Item) => (a: Part, b: Part) => Part,
): Part {
  if (items.length <= LONGEST_CHAIN) {
    const isPlain = (item: Item): boolean => operator(item) === plus || operator(item) === times;
    return items.reduce<Part>(
      (total, item, k) => (k === 0 && isPlain(item) ? part(item) : operator(item)(total, part(item))),
      start,
    );
  }
  const steps = items.map((item) => ({ apply: operator(item), operand: callable(part(item)) }));
  return (v) => steps.reduce((total, { apply, operand }) => apply(total, operand(v)) as number, start);
}

export interface Scope {
  variables: readonly string[];
  /** Beside `pi`. */
  constants?: Readonly<Record<string, number>>;
  /** Where the formula stands, for a refusal: `model.shape`. */
  field?: string;
}

/** A number may stand for a formula. Unknown names and functions are refused with their place. */
export function compileFormula(formula: string | number, { variables, constants = {}, field }: Scope): CompiledFormula {
  if (typeof formula === 'number') return callable(formula);
  const known = new Map([['pi', Math.PI], ...Object.entries(constants)]);
  const unknown = (what: string, name: string, at: number, names: string[]): never =>
    refuseFormula(
      formula,
      at,
      `Unknown ${what} "${name.slice(0, 40)}" (${suggestion(name, names).trim().replace(/\.$/, '')})`,
      field,
    );

  function call({ name, operands, at }: Expression & { type: 'call' }): Part {
    if (name === 'min' || name === 'max')
      return chain(operands, name === 'min' ? Infinity : -Infinity, compile, () => (a, b) => binary(Math[name], a, b));
    const operation = FUNCTIONS.get(name) ?? unknown('function', name, at, [...FUNCTIONS.keys(), 'min', 'max']);
    if (operands.length !== 1)
      refuseFormula(formula as string, at, `The function ${name} takes one argument, not ${operands.length},`, field);
    const operand = compile(operands[0]);
    return typeof operand === 'number' ? operation(operand) : (v) => operation(operand(v));
  }

  function compile(node: Expression): Part {
    switch (node.type) {
      case 'number':
        return node.value;
      case 'name': {
        const index = variables.indexOf(node.name);
        return index >= 0
          ? (v) => v[index]
          : (known.get(node.name) ?? unknown('symbol', node.name, node.at, [...variables, ...known.keys()]));
      }
      case 'sum':
        return chain(
          node.terms,
          0,
          ({ operand }) => compile(operand),
          ({ negated }) => (negated ? minus : plus),
        );
      case 'product':
        return chain(
          node.factors,
          1,
          ({ operand }) => compile(operand),
          ({ inverted }) => (inverted ? over : times),
        );
      case 'power':
        return power(compile(node.base), compile(node.exponent));
      case 'call':
        return call(node);
    }
  }

  return callable(compile(parseFormula(formula, field)));
}
