import { bufferOf, type ByteSource, checkedOffset, startOf } from "./source.js";

/** "short-input" where more input could have helped, and "bad-data" where none could. */
export type ReadErrorCode = "short-input" | "bad-data";

/** What a field, a cursor or a stream throws on input that it cannot read. */
export interface ReadError extends RangeError {
  readonly code: ReadErrorCode;
  /** Such as "chunks[2].data". It is empty for the outermost field. */
  readonly path: string;
  /** From the start of the input. */
  readonly offset: number;
}

/** The text of a problem, with `base` added to each offset in it. */
type Wording = (base: number) => string;

interface Fault {
  readonly code: ReadErrorCode;
  readonly offset: number;
  /** What `offset` counts from. */
  readonly source: ByteSource;
}

/** All that is needed to make an error again, as seen from further out. Only one on reading has a fault. */
interface Report {
  readonly Type: RangeErrorConstructor | TypeErrorConstructor;
  readonly path: string;
  readonly wording: Wording;
  readonly fault?: Fault;
}

// A registered symbol, since a record may hold fields from both the ES module and the CommonJS one.
const reportKey = /* @__PURE__ */ Symbol.for("endian-runtime.report");

function errorOf(report: Report): Error {
  const { Type, path, wording, fault } = report;
  const error = new Type(path === "" ? wording(0) : `Field ${path}: ${wording(0)}`);
  const hidden = (value: unknown) => ({ value, writable: true, configurable: true });
  if (fault)
    Object.defineProperties(error, { code: hidden(fault.code), path: hidden(path), offset: hidden(fault.offset) });
  return Object.defineProperty(error, reportKey, { value: report });
}

/** Any error but a RangeError or a TypeError is the user's own business, and passes as it is. */
function revised(error: unknown, revise: (report: Report) => Partial<Report>): unknown {
  if (!(error instanceof RangeError || error instanceof TypeError)) return error;
  const report = (error as { [reportKey]?: Report })[reportKey] ?? {
    Type: error instanceof RangeError ? RangeError : TypeError,
    path: "",
    wording: () => error.message,
  };
  return errorOf({ ...report, ...revise(report) });
}

export function joinPath(outer: string, inner: string): string {
  return outer === "" || inner === "" || inner.startsWith("[") ? outer + inner : `${outer}.${inner}`;
}

/** Each level that an error passes on its way out adds its step, giving "Field points[2].x: ...". */
export function inField(error: unknown, step: string): unknown {
  return revised(error, ({ path }) => ({ path: joinPath(step, path) }));
}

export function readError(code: ReadErrorCode, source: ByteSource, offset: number, wording: Wording): Error {
  return errorOf({ Type: RangeError, path: "", wording, fault: { code, offset, source } });
}

/** `problem` is given the offset to name. */
export function badData(source: ByteSource, offset: number, problem: (at: number) => string): Error {
  return readError("bad-data", source, offset, (base) => problem(base + offset));
}

export function outOfRange(source: ByteSource, offset: number, size: number, length: number): Error {
  const wording = (base: number) => `Out of range: offset ${base + offset}, size ${size}, length ${base + length}`;
  return readError(offset >= 0 ? "short-input" : "bad-data", source, offset, wording);
}

export function unsafeInteger(source: ByteSource, offset: number): Error {
  return badData(source, offset, (at) => `Not a safe integer at offset ${at}: read it as a bigint`);
}

/** `checkedOffset`, whose error has a code. */
export function offsetToRead(source: ByteSource, offset: number | undefined, size: number): number {
  try {
    return checkedOffset(source, offset, size);
  } catch (error) {
    throw error instanceof RangeError ? outOfRange(source, Math.trunc(offset ?? 0), size, source.byteLength) : error;
  }
}

/** For an error from a region whose bytes were all there, so that no more input could help. */
export function inRegion(error: unknown): unknown {
  if ((error as Partial<ReadError> | undefined)?.code !== "short-input") return error;
  return revised(error, ({ fault }) => ({ fault: fault && { ...fault, code: "bad-data" } }));
}

function movedBy({ wording, fault }: Report, distance: number, source?: ByteSource): Partial<Report> {
  return {
    wording: (base) => wording(base + distance),
    fault: fault && { code: fault.code, offset: fault.offset + distance, source: source ?? fault.source },
  };
}

/** For an error from bytes that began `start` bytes into the input. */
export function countedFrom(error: unknown, start: number): unknown {
  return revised(error, (report) => movedBy(report, start));
}

/** For an error from the user's code for the field at `offset`, which may have read a part of `source` on its own. */
export function fromUserCode(
  error: unknown,
  source: ByteSource,
  offset: number,
  code: ReadErrorCode = "bad-data",
): unknown {
  return revised(error, (report) => {
    const { fault } = report;
    if (!fault || bufferOf(fault.source) !== bufferOf(source)) return { fault: { code, offset, source } };
    return movedBy({ ...report, fault: { ...fault, code } }, startOf(fault.source) - startOf(source), source);
  });
}
