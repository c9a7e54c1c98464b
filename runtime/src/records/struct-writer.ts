import { inField } from "../errors.js";
import { type Codec, codecOf, gapBefore } from "./codec.js";
import {
  type Draft,
  draftBeside,
  extend,
  fillPlaceholders,
  locateChecks,
  type OmittedLength,
  type Placeholder,
  reserve,
} from "./draft.js";
import { checkObject, isFiller } from "./field.js";
import type { StructForm } from "./form.js";
import type { OwnLength } from "./names.js";
import { templateOf } from "./record-reader.js";
import { looksOutward, type Needs, NO_SIBLINGS, settleLength, type Siblings, valueAt } from "./scope.js";

interface WriteStep extends Pick<Codec, "encode" | "minSize"> {
  readonly name: string;
  readonly boundary: number;
  readonly kept: boolean;
  /** The lengths of later members that lie in this one. */
  readonly lengths: readonly OwnLength[];
}

/** A member that is written last, since a length in it was left out. */
interface Postponed {
  readonly step: WriteStep;
  readonly omitted: readonly OmittedLength[];
  readonly beside: Draft;
}

/** One record that is being written. */
interface OpenRecord {
  readonly start: number;
  readonly scope: Record<string, unknown>;
  readonly postponed: Postponed[];
  readonly placeholders: Placeholder[];
}

function encodeMember(draft: Draft, { name, encode }: WriteStep, value: unknown, siblings: Siblings): unknown {
  const checks = draft.lateChecks.length;
  try {
    const completed = encode(draft, value, siblings);
    if (draft.lateChecks.length > checks) locateChecks(draft, checks, name);
    return completed;
  } catch (error) {
    throw inField(error, name);
  }
}

/** A postponed varint may yet grow, and so change every gap after it. */
function padTo(draft: Draft, { start, placeholders }: OpenRecord, boundary: number): void {
  const size = gapBefore(draft.length - start, boundary);
  if (placeholders.length === 0) {
    extend(draft, size);
    return;
  }
  const gap = reserve(draft, size, (at) => {
    const zeros = draftBeside(draft);
    extend(zeros, gapBefore(at - start, boundary));
    return zeros;
  });
  placeholders.push(gap);
}

function postponeIfOmitted(draft: Draft, record: OpenRecord, step: WriteStep, input: Siblings): boolean {
  const level = draft.scopes.length - 1;
  const omitted = step.lengths
    .filter(({ keys }) => valueAt(input, keys) === undefined)
    .map(({ name, keys, isBigInt }) => ({ name, keys, isBigInt, level, value: undefined, mayBeZero: false }));
  if (omitted.length === 0) return false;
  const beside = draftBeside(draft);
  draft.omitted.push(...omitted);
  record.postponed.push({ step, omitted, beside });
  record.placeholders.push(reserve(draft, step.minSize, () => beside));
  return true;
}

/** The last goes first, since a part of it may give a length in an earlier one. */
function writePostponed(draft: Draft, { scope, postponed, placeholders }: OpenRecord): void {
  for (const { step, omitted, beside } of postponed.reverse()) {
    for (const length of omitted) if (length.value === undefined && length.mayBeZero) settleLength(draft, length, 0);
    draft.omitted.length -= omitted.length;
    scope[step.name] = encodeMember(beside, step, scope[step.name], scope) ?? scope[step.name];
    for (const length of omitted) length.value = valueAt(scope, length.keys);
  }
  fillPlaceholders(draft, placeholders);
}

function writeSteps({ members }: StructForm, lengths: readonly OwnLength[]): WriteStep[] {
  return members.map(({ name, boundary, field }) => {
    const { encode, minSize } = codecOf(field);
    const own = lengths.filter(({ keys }) => keys[0] === name);
    return { name, boundary, encode, minSize, kept: !isFiller(field), lengths: own };
  });
}

/** Its members look at no other field. */
export function fixedRecordEncoder(form: StructForm): Codec["encode"] {
  const steps = writeSteps(form, []);
  return (draft, value) => {
    const start = draft.length;
    const input = checkObject(value, "The value of a struct");
    for (const step of steps) {
      if (step.boundary > 1) extend(draft, gapBefore(draft.length - start, step.boundary));
      encodeMember(draft, step, input[step.name], NO_SIBLINGS);
    }
    if (form.endBoundary > 1) extend(draft, gapBefore(draft.length - start, form.endBoundary));
  };
}

export function variableRecordEncoder(form: StructForm, lengths: readonly OwnLength[], needs: Needs): Codec["encode"] {
  const steps = writeSteps(form, lengths);
  const template = templateOf(form.members);
  const isNested = looksOutward(needs);
  return (draft, value, siblings) => {
    const input = checkObject(value, "The value of a struct");
    const scope = { ...template, ...input, ...(isNested && siblings) };
    const record: OpenRecord = { start: draft.length, scope, postponed: [], placeholders: [] };
    let hasComputed = false;
    draft.scopes.push(scope);
    for (const step of steps) {
      const given = input[step.name];
      if (step.boundary > 1) padTo(draft, record, step.boundary);
      const isPostponed = step.lengths.length > 0 && postponeIfOmitted(draft, record, step, input);
      const completed = isPostponed ? undefined : encodeMember(draft, step, given, scope);
      if (step.kept) scope[step.name] = completed ?? given;
      if (isPostponed || completed !== undefined) hasComputed = true;
    }
    if (form.endBoundary > 1) padTo(draft, record, form.endBoundary);
    if (record.postponed.length > 0) writePostponed(draft, record);
    draft.scopes.pop();
    if (!hasComputed) return undefined;
    const completed: Record<string, unknown> = { ...template };
    for (const { name, kept } of steps) if (kept) completed[name] = scope[name];
    return completed;
  };
}
