/** Validates a set of fields, and words the first fault so that it names the field and the cause. */
import * as z from 'zod';
import { refuse, type Refusal, type RefusalCode } from '../base/errors';
import { suggestion } from '../base/suggestion';

const TYPE_WORDS: Record<string, string> = {
  number: 'a finite number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  object: 'a set of named fields',
  record: 'a set of named values',
};

function complaint(issue: z.core.$ZodRawIssue): string | undefined {
  const given = typeof issue.input === 'number' ? String(issue.input) : JSON.stringify(issue.input)?.slice(0, 40);
  switch (issue.code) {
    case 'invalid_type':
      return given === undefined
        ? 'is required'
        : `should be ${TYPE_WORDS[issue.expected] ?? issue.expected}, not ${given}`;
    case 'too_small':
    case 'too_big': {
      const [inclusive, strict] = issue.code === 'too_small' ? ['at least', 'above'] : ['at most', 'below'];
      const limit = issue.code === 'too_small' ? issue.minimum : issue.maximum;
      const bound = `${issue.inclusive ? inclusive : strict} ${limit}`;
      if (issue.origin === 'array') return `needs ${bound} entries`;
      return issue.origin === 'string' ? `needs ${bound} characters` : `must be ${bound}, not ${given}`;
    }
    case 'invalid_value':
      return `${given === undefined ? 'is required' : `cannot be ${given}`}.${suggestion(String(issue.input), issue.values.map(String))}`;
    case 'unrecognized_keys': {
      const known = issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape) : [];
      return `is unknown.${suggestion(issue.keys[0], known)}`;
    }
    case 'invalid_union':
      return given === undefined ? 'is required' : `cannot be ${given}`;
  }
}

const ROOTS = {
  options: { code: 'invalid-option', subject: 'The option' },
  model: { code: 'invalid-model', subject: "The model's field" },
  study: { code: 'invalid-study', subject: "The study's field" },
  request: { code: 'invalid-request', subject: "The request's field" },
} satisfies Record<string, { code: RefusalCode; subject: string }>;

export function parseValue<T>(schema: z.ZodType<T>, input: unknown, root: keyof typeof ROOTS): T {
  const outcome = schema.safeParse(input, { error: complaint });
  if (outcome.success) return outcome.data;
  // A misspelt name explains the missing field beside it, so it goes first.
  const issue = outcome.error.issues.find(({ code }) => code === 'unrecognized_keys') ?? outcome.error.issues[0];
  const path = [...issue.path, ...(issue.code === 'unrecognized_keys' ? [issue.keys[0]] : [])].join('.');
  const cause = issue.code === 'custom' ? (issue.params?.refusal as Refusal | undefined) : undefined;
  const subject = path ? `${ROOTS[root].subject} "${path}"` : `The ${root}`;
  // A refusal from deeper code is a sentence of its own; ours continue the subject.
  const message = /^[a-z]/.test(issue.message) ? `${subject} ${issue.message}` : `${subject}: ${issue.message}`;
  const code = cause?.code === 'too-large' ? cause.code : ROOTS[root].code;
  refuse(code, /[.?]$/.test(message) ? message : `${message}.`, path ? `${root}.${path}` : root);
}
