/**
 * The evidence for a sweep. Each point's own checks vouch for its numbers; these test that all points have passed them,
 * and that the tables hold each number at its point and its mode.
 */
import { dot, sum } from '../../../linalg/vector';
import type { FollowedModes, SampledMode } from '../../../methods/sweep/follow-modes';
import { checkAtMost, type Check, type Part } from '../../analysis';
import { answerOf, type Answered, type Digest } from '../../digest';
import { statusOf } from './gather';
import type { SweepFields } from './results';

/** From a repeated frequency, whose shapes are arbitrary, the criterion may fall to a half. */
const SHAPE_CHANGE = 0.55;

function assurance(a: SampledMode, b: SampledMode): number {
  const inner = Math.hypot(dot(a.re, b.re) + dot(a.im, b.im), dot(a.re, b.im) - dot(a.im, b.re));
  const length = ({ re, im }: SampledMode): number => Math.sqrt(dot(re, re) + dot(im, im));
  return (inner / length(a) / length(b)) ** 2 || 0;
}

/** The least criterion between a mode and its partner: along a path the one before, and otherwise the first. */
function leastAssurance({ places }: FollowedModes, answers: (Answered | undefined)[], isPath: boolean): number {
  const leaders: SampledMode[] = [];
  let least = 1;
  places.forEach((row, point) =>
    row.forEach((place, curve) => {
      const mode = place === null ? undefined : answers[point]?.modes?.[place];
      if (!mode) return;
      if (leaders[curve]) least = Math.min(least, assurance(leaders[curve], mode));
      if (isPath || !leaders[curve]) leaders[curve] = mode;
    }),
  );
  return least;
}

function areModesRight(followed: FollowedModes | undefined, answers: (Answered | undefined)[], point: number): boolean {
  const own = answers[point]?.modes ?? [];
  if (!followed) return own.length === 0;
  const places = followed.places[point] ?? [];
  const taken = places.filter((place) => place !== null);
  return (
    new Set(taken).size === taken.length &&
    places.every((place, curve) => {
      const mode = place === null ? { frequency: null, damping: null } : own[place];
      return (
        Object.is(followed.frequencies[point][curve], mode?.frequency) &&
        Object.is(followed.dampingRatios[point][curve], mode?.damping)
      );
    })
  );
}

/** Whether a row of the result holds the parameters that its point was run with, and what that run gave. */
function isRowRight(fields: SweepFields, part: Part, digest: Digest | undefined, point: number): boolean {
  const { parameters } = part.model as { parameters: Record<string, number> };
  const given = answerOf(digest)?.quantities.filter(({ value }) => !Number.isNaN(value)) ?? [];
  const stated = fields.quantities.filter(({ values }) => values[point] !== null);
  return (
    fields.status[point] === statusOf(digest) &&
    fields.parameters.every((name, j) => fields.points[point]?.[j] === parameters[name]) &&
    stated.length === new Set(given.map(({ label }) => label)).size &&
    stated.every(({ label, values }) => given.some((own) => own.label === label && own.value === values[point]))
  );
}

export function checkSweep(
  fields: SweepFields,
  parts: readonly Part[],
  digests: readonly (Digest | undefined)[],
  isPath: boolean,
): Check[] {
  const answers = parts.map((_, point) => answerOf(digests[point]));
  const wrongRows = parts.filter(
    (part, point) => !isRowRight(fields, part, digests[point], point) || !areModesRight(fields.modes, answers, point),
  );
  const curves = answers.find((answer) => answer?.modes?.length)?.modes?.length ?? 0;
  const shortRows = fields.modes?.places.filter((row) => row.length !== curves) ?? [];
  const checks = [
    checkAtMost(
      'Points without an answer',
      sum(answers.map((answer) => Number(!answer))),
      0,
      'Points that failed or were not run.',
      'The table gives each cause.',
    ),
    checkAtMost(
      'Points in doubt',
      answers.filter((answer) => answer?.doubt).length,
      0,
      'Points whose own result has a warning or a failed check.',
      'Run the analysis at such a point to see its evidence.',
    ),
  ];
  if (fields.modes)
    checks.push(
      checkAtMost(
        'Change of shape',
        1 - leastAssurance(fields.modes, answers, isPath),
        SHAPE_CHANGE,
        '1 minus the lowest modal assurance criterion between a mode and its partner.',
        'Modes may have been swapped; use a finer grid.',
      ),
    );
  checks.push(
    checkAtMost(
      'Misplaced rows',
      wrongRows.length + shortRows.length,
      0,
      "Points whose row differs from the parameters that they were run with, or from that run's result.",
    ),
  );
  // Passing says nothing of numbers that had no check of their own.
  return answers.some((answer) => answer?.unchecked) ? checks.filter(({ verdict }) => verdict === 'warn') : checks;
}
