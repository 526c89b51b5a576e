/** Turns a real formula into a list of arithmetic steps, with its constant parts folded. The text is never run as code. */
import { parseFormula, refuseFormula, refuseUnknownName, type Expression } from './parse';

/** Takes the variables' values, in the order in which they were named. Outside its domain it gives NaN or ±∞. */
export type CompiledFormula = (values: Float64Array) => number;

/** In the order of the cases of `execute`. */
const OPERATIONS = ['+', '-', '*', '/', '^', 'min', 'max', 'abs', 'sqrt', 'exp', 'log', 'sin', 'cos', 'tan'];
const FUNCTIONS = OPERATIONS.slice(OPERATIONS.indexOf('min'));

/** Each step is four numbers: the operation, the slots of its operands, and the slot of its result. */
function execute(steps: Int32Array, slots: Float64Array): void {
  for (let at = 0; at < steps.length; at += 4) {
    const a = slots[steps[at + 1]];
    const b = slots[steps[at + 2]];
    const to = steps[at + 3];
    // prettier-ignore
    switch (steps[at]) {
      case 0: slots[to] = a + b; break;
      case 1: slots[to] = a - b; break;
      case 2: slots[to] = a * b; break;
      case 3: slots[to] = a / b; break;
      case 4: slots[to] = a ** b; break;
      case 5: slots[to] = Math.min(a, b); break;
      case 6: slots[to] = Math.max(a, b); break;
      case 7: slots[to] = Math.abs(a); break;
      case 8: slots[to] = Math.sqrt(a); break;
      case 9: slots[to] = Math.exp(a); break;
      case 10: slots[to] = Math.log(a); break;
      case 11: slots[to] = Math.sin(a); break;
      case 12: slots[to] = Math.cos(a); break;
      default: slots[to] = Math.tan(a);
    }
  }
}

/** Collects steps on numbered slots, of which the first hold the variables. A repeated step is made once. */
class Program {
  /** The value of each slot that is constant. */
  readonly constants: (number | undefined)[];
  private readonly steps: number[] = [];
  private readonly made = new Map<string, number>();

  constructor(private readonly variableCount: number) {
    this.constants = new Array<undefined>(variableCount).fill(undefined);
  }

  constant(value: number): number {
    return this.constants.push(value) - 1;
  }

  step(name: string, a: number, b: number = a): number {
    const operation = OPERATIONS.indexOf(name);
    const left = this.constants[a];
    const right = this.constants[b];
    if (left !== undefined && right !== undefined) {
      const slots = Float64Array.of(left, right);
      execute(Int32Array.of(operation, 0, 1, 0), slots);
      return this.constant(slots[0]);
    }
    if (name === '^' && (right === 2 || right === 3 || right === 4)) {
      const square = this.step('*', a, a);
      return right === 2 ? square : this.step('*', square, right === 3 ? a : square);
    }
    const key = `${operation} ${a} ${b}`;
    if (!this.made.has(key)) {
      this.made.set(key, this.constants.push(undefined) - 1);
      this.steps.push(operation, a, b, this.constants.length - 1);
    }
    return this.made.get(key)!;
  }

  finish(result: number): CompiledFormula {
    const steps = Int32Array.from(this.steps);
    const count = this.variableCount;
    const slots = Float64Array.from(this.constants, (value) => value ?? 0);
    return (values) => {
      for (let k = 0; k < count; k++) slots[k] = values[k];
      execute(steps, slots);
      return slots[result];
    };
  }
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
  if (typeof formula === 'number') return () => formula;
  const program = new Program(variables.length);
  const known = new Map([['pi', Math.PI], ...Object.entries(constants)]);
  const unknown = (node: Expression & { name: string }, names: string[]): never =>
    refuseUnknownName(formula, node, names, field);

  function call(node: Expression & { type: 'call' }): number {
    const { name, operands, at } = node;
    if (!FUNCTIONS.includes(name)) unknown(node, FUNCTIONS);
    if (name === 'min' || name === 'max') return operands.map(compile).reduce((a, b) => program.step(name, a, b));
    if (operands.length !== 1)
      refuseFormula(formula as string, at, `The function ${name} takes one argument, not ${operands.length},`, field);
    return program.step(name, compile(operands[0]));
  }

  /** A sum or a product, from the left. */
  const chain = (links: [operation: string, operand: Expression][], start: number): number =>
    links.reduce(
      (total, [operation, operand], k) =>
        k === 0 && '+*'.includes(operation) ? compile(operand) : program.step(operation, total, compile(operand)),
      program.constant(start),
    );

  /** Returns the slot of the value. */
  function compile(node: Expression): number {
    switch (node.type) {
      case 'number':
        return program.constant(node.value);
      case 'name':
        if (variables.includes(node.name)) return variables.indexOf(node.name);
        return program.constant(known.get(node.name) ?? unknown(node, [...variables, ...known.keys()]));
      case 'sum':
        return chain(
          node.terms.map(({ negated, operand }) => [negated ? '-' : '+', operand]),
          0,
        );
      case 'product':
        return chain(
          node.factors.map(({ inverted, operand }) => [inverted ? '/' : '*', operand]),
          1,
        );
      case 'power':
        return program.step('^', compile(node.base), compile(node.exponent));
      case 'call':
        return call(node);
    }
  }

  return program.finish(compile(parseFormula(formula, field)));
}
