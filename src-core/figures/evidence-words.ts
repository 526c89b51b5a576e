/** What the window, the reports and the command line say of a result without checks. */
export const NOT_CHECKED = 'Not checked';
export const NOT_CHECKED_REASON = 'This result has no checks, so nothing confirms its numbers.';
