/** The matrices that a MATLAB script assigns as constants. It is never run, and what is left out is warned of. */
import { firstRepeat } from '../../values/names';
import { warnOfOpenEnd } from '../lines';
import { withoutBlockComments } from '../matlab/block-comments';
import { Constants } from '../matlab/constants';
import { toMatrix } from '../matlab/expression';
import { leftToFunctions, sharedVariables } from '../matlab/local-functions';
import { namesIn, scopesOf, type Scope } from '../matlab/scopes';
import { statementsOf } from '../matlab/statements';
import { listed, type Findings, type Reader } from '../reader';

/** A line that ends in a semicolon, a comment in MATLAB's style, or a keyword that Python lacks. */
const MATLAB_SIGN = /;[ \t]*(%.*)?$|^[ \t]*(%|(function|end)\b)/m;

/** Adds what the functions offer, unless two of them offer one name, and so leave open which is meant. */
function takeFromFunctions(main: Scope, functions: Scope[], constants: Constants, found: Findings): void {
  const offers = leftToFunctions(main, functions, constants);
  if (firstRepeat([...offers.values()].flatMap((offered) => [...offered.keys()])) >= 0) {
    return found.warn(`The functions ${listed([...offers.keys()])} have variables of one name, and were left out.`);
  }
  for (const [source, offered] of offers) {
    for (const [name, value] of offered) constants.set(name, value);
    found.warn(`Taken from the function ${source}, and not from the main code: ${listed([...offered.keys()])}.`);
  }
}

export const read: Reader = ({ text, progress }, found) => {
  const { code, openAt } = withoutBlockComments(text);
  if (openAt) found.warn(`The comment that opens in line ${openAt} is never closed, so nothing below it was read.`);
  const { main, functions } = scopesOf(statementsOf(code));
  const shared = sharedVariables(functions);
  const functionNames = new Set(functions.map(({ name }) => name));
  const constants = new Constants(!MATLAB_SIGN.test(text));
  constants.follow(main.steps, ({ line, text: step }, place) => {
    progress(place / main.steps.length);
    if (shared.size === 0 || !namesIn(step).some((name) => functionNames.has(name))) return;
    for (const name of shared) if (constants.known.has(name)) constants.lose(name, line, 'a function may change it');
  });
  takeFromFunctions(main, functions, constants, found);
  if (constants.known.size === 0 && functions.length > 0)
    found.warn(`A function's variables are its own, so those of ${listed([...functionNames])} were not read.`);

  for (const warning of constants.warnings) found.warn(warning);
  for (const name of constants.texts) found.skip(name, 'text');
  const lost = [...constants.lost].map(([name, { line, cause }]) => `${name} (line ${line}: ${cause})`);
  if (lost.length > 0) found.warn(`The script is read, never run, so these were left out: ${listed(lost)}.`);
  if (!/%[^\n]*$/.test(text.slice(-200))) warnOfOpenEnd(text, found);
  for (const [name, value] of constants.known) found.add(name, toMatrix(value));
};
