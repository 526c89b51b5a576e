/** The digests of a sweep's points as one result. */
import { refuse } from '../../../base/errors';
import { counted } from '../../../base/format';
import { followModes } from '../../../methods/sweep/follow-modes';
import type { SweepPoints } from '../../../methods/sweep/sample-points';
import { answerOf, type Answered, type Digest } from '../../digest';
import type { Quantity, SweepFields } from './results';

export function statusOf(digest: Digest | undefined): SweepFields['status'][number] {
  if (!digest) return 'missing';
  return 'failure' in digest ? 'failed' : 'done';
}

function quantitiesOf(answers: readonly (Answered | undefined)[]): Quantity[] {
  const all = answers.flatMap((answer) => answer?.quantities ?? []);
  const units = new Map(all.map(({ label, unit }) => [label, unit]));
  const valueOf = (answer: Answered | undefined, label: string): number | null => {
    const value = answer?.quantities.find((quantity) => quantity.label === label)?.value;
    return value === undefined || Number.isNaN(value) ? null : value;
  };
  return [...units].map(([label, unit]) => ({ label, unit, values: answers.map((answer) => valueOf(answer, label)) }));
}

/** Refuses a sweep of which no point has an answer. */
export function gatherPoints(
  design: SweepPoints,
  digests: readonly (Digest | undefined)[],
  isPath: boolean,
): SweepFields {
  const answers = design.points.map((_, point) => answerOf(digests[point]));
  const failures = digests.flatMap((digest, point) =>
    digest && 'failure' in digest ? [{ point, message: digest.failure }] : [],
  );
  if (!answers.some(Boolean)) {
    if (failures.length === 0) refuse('cancelled', 'No point of the sweep was run.');
    refuse('no-solution', `Every point of the sweep failed. The first: ${failures[0].message}`, 'options.study');
  }
  const modes = answers.map((answer) => answer?.modes);
  return {
    ...design,
    status: design.points.map((_, point) => statusOf(digests[point])),
    quantities: quantitiesOf(answers),
    failures,
    doubts: answers.flatMap((answer, point) => (answer?.doubt ? [{ point, message: answer.doubt }] : [])),
    modes: followModes(modes, isPath),
  };
}

/** How many points came to this, and the first one's cause. */
function remarkOn(points: SweepFields['failures'], outcome: string): string[] {
  if (points.length === 0) return [];
  const [{ point, message }] = points;
  return [`${counted(points.length, 'point')} ${outcome}. Point ${point + 1}: ${message}`];
}

export function warningsOf({ points, status, failures, doubts }: SweepFields): string[] {
  const missing = status.filter((state) => state === 'missing').length;
  return [
    ...(missing > 0 ? [`The sweep is incomplete: ${missing} of ${points.length} points were not run.`] : []),
    ...remarkOn(failures, 'failed'),
    ...remarkOn(doubts, 'came with a warning'),
  ];
}
