/** Above this condition number half the digits of an answer are lost. */
export const WORST_CONDITION = 1e8;
/** Singular values of a scaled Jacobian below this share of the largest do not count towards its rank. */
export const RANK_TOLERANCE = 1e-8;

export function conditionWarnings(condition: number): string[] {
  if (condition <= WORST_CONDITION) return [];
  return [`The condition number is ${condition.toPrecision(2)}: very different answers fit the data almost as well.`];
}

export function fitWarnings(converged: boolean, rank: number, parameters: number): string[] {
  const warnings = converged ? [] : ['The fit did not converge. These are its last parameters; start again from them.'];
  if (rank < parameters)
    warnings.push(
      `The data determine only ${rank} combinations of the ${parameters} parameters, so other values fit as well. ` +
        'Give more data or fewer parameters.',
    );
  return warnings;
}
