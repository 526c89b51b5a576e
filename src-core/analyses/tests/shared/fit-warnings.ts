/** What is doubtful about a least-squares fit, whose Jacobian has this rank. */
export function fitWarnings(converged: boolean, rank: number, parameterCount: number): string[] {
  const warnings: string[] = [];
  if (!converged) warnings.push('The fit did not converge. These are its last parameters; start again from them.');
  if (rank < parameterCount) {
    warnings.push(
      `The data determine only ${rank} combinations of the ${parameterCount} parameters, so other values fit as well. ` +
        'Give more data or fewer parameters.',
    );
  }
  return warnings;
}
