import { inField, joinPath } from "../errors.js";

/** A test that must wait until all is written. It is given the bytes from `start` to the end of its region. */
export interface LateCheck {
  start: number;
  /** Undefined outside any region. */
  end: number | undefined;
  readonly check: (rest: Uint8Array) => void;
  path: string;
}

/** A named length that was left out of the value. The first field that it measures gives it. */
export interface OmittedLength {
  readonly name: string;
  /** The way to it from its record. */
  readonly keys: readonly string[];
  readonly isBigInt: boolean;
  /** The index in `Draft.scopes` of its record. */
  readonly level: number;
  value: unknown;
  /** Set where it measures the elements of an empty array, for which any length will do. */
  mayBeZero: boolean;
}

/** One write in progress. `bytes` holds only zeros past `length`, and `extend` may replace it. */
export interface Draft {
  bytes: Uint8Array;
  length: number;
  readonly lateChecks: LateCheck[];
  /** What the fields of each open record see, outermost first. */
  readonly scopes: Record<string, unknown>[];
  /** Those of the open records. */
  readonly omitted: OmittedLength[];
  depth: number;
}

/** Bytes that stand in for something whose size or content is known only once later bytes are written. */
export interface Placeholder {
  readonly start: number;
  readonly size: number;
  /** The index of the first late check that lies after it. */
  readonly laterChecks: number;
  /** What replaces it, given where it starts by then. */
  readonly content: (start: number) => Draft;
}

export function newDraft(capacity: number): Draft {
  return { bytes: new Uint8Array(capacity), length: 0, lateChecks: [], scopes: [], omitted: [], depth: 0 };
}

/** A draft for the content of a placeholder, within the same records. */
export function draftBeside({ scopes, omitted, depth }: Draft): Draft {
  return { bytes: new Uint8Array(8), length: 0, lateChecks: [], scopes, omitted, depth };
}

export function withCapacity(bytes: Uint8Array, capacity: number): Uint8Array {
  if (capacity <= bytes.length) return bytes;
  const grown = new Uint8Array(Math.max(capacity, bytes.length * 2));
  grown.set(bytes);
  return grown;
}

/** Adds `size` zeros, and gives the offset of the first. */
export function extend(draft: Draft, size: number): number {
  const start = draft.length;
  draft.length += size;
  draft.bytes = withCapacity(draft.bytes, draft.length);
  return start;
}

export function append(draft: Draft, bytes: Uint8Array): void {
  const start = extend(draft, bytes.length);
  draft.bytes.set(bytes, start);
}

export function reserve(draft: Draft, size: number, content: Placeholder["content"]): Placeholder {
  return { start: extend(draft, size), size, laterChecks: draft.lateChecks.length, content };
}

function moveChecks(checks: readonly LateCheck[], distance: number): void {
  for (const late of checks) {
    late.start += distance;
    if (late.end !== undefined) late.end += distance;
  }
}

function moveTail(draft: Draft, from: number, distance: number): void {
  const end = extend(draft, distance);
  draft.bytes.copyWithin(from + distance, from, end).fill(0, draft.length, end);
}

/** The placeholders must be in the order of their bytes. */
export function fillPlaceholders(draft: Draft, placeholders: readonly Placeholder[]): void {
  const added: LateCheck[] = [];
  let moved = 0;
  for (const { start, size, laterChecks, content } of placeholders) {
    const at = start + moved;
    const { bytes, length, lateChecks } = content(at);
    if (length !== size) {
      moveTail(draft, at + size, length - size);
      moveChecks(draft.lateChecks.slice(laterChecks), length - size);
      moved += length - size;
    }
    for (let index = 0; index < length; index++) draft.bytes[at + index] = bytes[index] as number;
    moveChecks(lateChecks, at);
    for (const late of lateChecks) added.push(late);
  }
  for (const late of added) draft.lateChecks.push(late);
}

export function checkLater({ lateChecks }: Draft, start: number, check: LateCheck["check"]): void {
  lateChecks.push({ start, end: undefined, check, path: "" });
}

/** Adds `step` to the path of each late check from number `first` on, as `inField` does for an error. */
export function locateChecks({ lateChecks }: Draft, first: number, step: string): void {
  for (const late of lateChecks.slice(first)) late.path = joinPath(step, late.path);
}

/** Ends a region, which holds the late checks from number `first` on. */
export function closeRegion({ lateChecks, length }: Draft, first: number): void {
  for (const late of lateChecks.slice(first)) late.end ??= length;
}

/** For a field from `start` on that runs to the end, where its definition could not tell that it would. */
export function checkNothingFollows(draft: Draft, start: number): void {
  const size = draft.length - start;
  checkLater(draft, start, ({ length }) => {
    if (length > size) throw new RangeError(`This runs to the end, but ${length - size} bytes follow it`);
  });
}

export function runLateChecks({ bytes, length, lateChecks }: Draft): void {
  for (const { start, end = length, check, path } of lateChecks) {
    try {
      check(bytes.subarray(start, end));
    } catch (error) {
      throw path === "" ? error : inField(error, path);
    }
  }
}
