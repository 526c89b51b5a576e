/** What a file's functions mean for the variables of its main code. Their own variables never replace those. */
import { Refusal } from '../../base/errors';
import { asMatrix, entriesOf, requireRoomFor, type Value } from './arithmetic';
import { assignedBy, Constants } from './constants';
import { namesIn, type Scope } from './scopes';

/** The main code's variables that a call may change: global ones, and those that a nested function does not declare. */
export function sharedVariables(functions: Scope[]): Set<string> {
  const shared = functions.flatMap(({ steps, inputs, outputs, isNested }) => {
    const globals = new Set(steps.flatMap(({ text }) => (/^global\b/.test(text) ? namesIn(text) : [])));
    const declared = new Set([...inputs, ...outputs]);
    const isShared = (name: string): boolean => globals.has(name) || (isNested && !declared.has(name));
    return steps.flatMap(({ text }) => assignedBy(text)).filter((name) => isShared(name.split('.')[0]));
  });
  return new Set(shared);
}

function isSquare(value: Value): boolean {
  const { rows, cols } = asMatrix(value);
  return rows > 1 && rows === cols;
}

/** A function's constants. Of its inputs it knows those that every call passes under their own names. */
function constantsOf({ inputs, steps }: Scope, calls: string[], outer: Constants): Map<string, Value> {
  const constants = new Constants(false);
  const passed = calls.map((call) => new Set(call.split(/[(),]/).map((part) => part.trim())));
  const assigned = new Set(steps.flatMap(({ text }) => assignedBy(text)));
  try {
    for (const [name, value] of outer.known) {
      if (!inputs.includes(name) || passed.every((parts) => parts.has(name))) constants.set(name, value);
    }
    constants.follow(steps);
  } catch (error) {
    // A function that cannot be read offers nothing, and must not keep the main code from being read.
    if (error instanceof Refusal) return new Map();
    throw error;
  }
  return new Map([...constants.known].filter(([name, value]) => assigned.has(name) && value !== outer.known.get(name)));
}

/** No file that people write has more, and each one costs a pass over the main code. */
const MAX_FUNCTIONS = 50;

/**
 * The matrices that the main code leaves to its functions, by the name of each function. They are the results of a call
 * such as `[A, B] = plant()`; and if the main code has no model of its own, those of a function such as an ODE's right side.
 */
export function leftToFunctions(main: Scope, functions: Scope[], outer: Constants): Map<string, Map<string, Value>> {
  const hasModel = [...outer.known.values()].some(isSquare) || outer.known.has('den');
  const isOwn = (name: string): boolean => outer.known.has(name) || outer.lost.has(name);
  const offers = new Map<string, Map<string, Value>>();
  let held = 0;
  for (const scope of functions.slice(0, MAX_FUNCTIONS)) {
    const calls = main.steps.filter(({ text }) => text.includes(scope.name) && namesIn(text).includes(scope.name));
    const constants = constantsOf(
      scope,
      calls.map(({ text }) => text),
      outer,
    );
    const isResult = (name: string): boolean =>
      scope.outputs.includes(name) &&
      calls.some(({ line, text, isConditional }) => {
        const [, left = '', called] = /^([^=]*)=\s*(\w+)\s*(\([^()]*\))?$/.exec(text) ?? [];
        const target = left
          .trim()
          .replace(/^\[|\]$/g, '')
          .trim()
          .split(/[\s,]+/)[scope.outputs.indexOf(name)];
        return !isConditional && called === scope.name && target === name && outer.lost.get(name)?.line === line;
      });
    const squares = [...constants].filter(([, value]) => isSquare(value)).map(([name]) => name);
    const holdsModel = !hasModel && squares.length > 0 && squares.every((name) => isResult(name) || !isOwn(name));
    const offered = [...constants].filter(([name]) => isResult(name) || (holdsModel && !isOwn(name)));
    for (const [, value] of offered) {
      held += entriesOf(value);
      requireRoomFor(held);
    }
    if (offered.length > 0) offers.set(scope.name, new Map(offered));
  }
  return offers;
}
