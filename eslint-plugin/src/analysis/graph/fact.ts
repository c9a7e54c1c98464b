import { query } from "../file";
import type { Point } from "./values";

/**
 * A question about a value, a loop or an access, cached per file. It answers `unknown` past the depth limit, and
 * `inCycle` where it meets itself.
 */
export function fact<Subject extends { at: Point }, Answer>(
  unknown: Answer,
  compute: (subject: Subject) => Answer,
  inCycle: Answer = unknown,
): (subject: Subject) => Answer {
  const ask = query<Subject, Answer>(unknown, (_, subject) => compute(subject), inCycle);
  return (subject) => ask(subject.at.body.file, subject);
}
