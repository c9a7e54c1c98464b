import { type Analysis, answerIn, cached, type Memo, query } from "../file";
import type { Body, Point } from "./values";

/** A value keeps its own answers, in a list. In a large file, finding them in a table would take a quarter of the time. */
export interface Answers extends Memo {
  /** A copy that is made by spreading starts a list of its own. */
  readonly subject: object;
  readonly question: object;
  next: Answers | null;
}

function noAnswer(subject: object, question: object): Answers {
  return { known: undefined, subject, question, next: null };
}

/**
 * A question about a value, a loop or an access, cached per file. It answers `unknown` past the depth limit, and
 * `inCycle` where it meets itself.
 */
export function fact<Subject extends { at: Point; answers?: Answers | null }, Answer>(
  unknown: Answer,
  compute: (subject: Subject) => Answer,
  inCycle: Answer = unknown,
): (subject: Subject) => Answer {
  const question = { unknown, inCycle, compute: (_: Analysis, subject: Subject) => compute(subject) };
  const askOfOther = query(unknown, question.compute, inCycle);
  return (subject) => {
    const { at, answers } = subject;
    if (answers === undefined) return askOfOther(at.body.file, subject);
    let memo = answers?.subject === subject ? answers : (subject.answers = noAnswer(subject, question));
    while (memo.question !== question) memo = memo.next ??= noAnswer(subject, question);
    return answerIn(memo, question, at.body.file, subject);
  };
}

/** A question about a body that never depends on itself, cached per file. */
export function perBody<Answer>(compute: (body: Body) => Answer): (body: Body) => Answer {
  const ask = cached((_, body: Body) => compute(body));
  return (body) => ask(body.file, body);
}
