import { type Basis, weakest } from "../../knowledge/basis";
import { type Kind, NAMED_TYPES, NODE_BUFFER, type Span, SPANS, type ValueType } from "../../knowledge/platform/types";
import type { Node } from "../../syntax/ast";

export interface Storage extends ValueType {
  /** A hint where a name says so, or where some paths give this kind and others are unknown. */
  basis: Basis;
  /** Set where it is a Buffer on some paths only. */
  mayBeNodeBuffer?: boolean;
  /** Set where the file itself cut the view out of a larger one, and so may know what lies around it. */
  isCut?: boolean;
  /** The expression that allocated the memory, where the file shows exactly one. */
  allocation?: Node;
  /** Set for memory that comes from `new ArrayBuffer`, and so has no element width of its own. */
  isBlank?: boolean;
  /** Set for memory that comes from a function which lays wide views over it. */
  mayHoldHostWords?: boolean;
}

export const UNKNOWN: Storage = { kind: "unknown", basis: "hint" };
/** Null, undefined, or a value still being worked out: it gives way to whatever it meets. */
export const NOTHING: Storage = { kind: "nothing", basis: "proof" };

export function proven(kind: Kind, details?: Partial<Storage>): Storage {
  return { kind, basis: "proof", ...details };
}

export const NUMBER = proven("number");
export const BIGINT = proven("bigint");
export const OBJECT = proven("object");

/** The same, known no better than `basis`. */
export function atBest(basis: Basis, storage: Storage): Storage {
  return basis === "hint" && storage.basis === "proof" ? { ...storage, basis } : storage;
}

export function hinted(storage: Storage): Storage {
  return atBest("hint", storage);
}

/** Whether a value may still turn out to be of any kind. */
export function isOpenKind({ kind }: Storage): boolean {
  return kind === "unknown" || kind === "mixed" || kind === "nothing";
}

export function isView({ kind }: Storage): boolean {
  return kind === "typed" || kind === "dataview";
}

export function isByteArray({ kind, element }: Storage): boolean {
  return kind === "typed" && element?.size === 1;
}

export function isWideArray({ kind, element }: Storage): boolean {
  return kind === "typed" && element !== undefined && element.size > 1;
}

export function nodeBuffer(span: Span, allocation?: Node): Storage {
  return proven("typed", { ...NODE_BUFFER, span, allocation });
}

/** What is known of the memory itself, and so holds for its buffer and for every view of it. */
export function memoryFacts({
  allocation,
  isLive,
  isBlank,
  isMapped,
  isWasm,
  mayHoldHostWords,
}: Storage): Partial<Storage> {
  return { allocation, isLive, isBlank, isMapped, isWasm, mayHoldHostWords };
}

const NAMED = new Map(
  [...NAMED_TYPES].map(([name, type]) => [name, type.kind === "nothing" ? NOTHING : proven(type.kind, type)]),
);

/** What a built-in type or class name says about its values. */
export function storageNamed(name: string): Storage | undefined {
  return NAMED.get(name);
}

export function joinAll(storages: readonly Storage[]): Storage {
  return storages.reduce(join, NOTHING);
}

export function join(a: Storage, b: Storage): Storage {
  if (a.kind === "nothing" || a === b) return b;
  if (b.kind === "nothing") return a;
  const span = riskierSpan(a, b);
  const isCut = either(a.isCut, b.isCut);
  if (a.kind === "unknown" || b.kind === "unknown") {
    return { ...hinted(a.kind === "unknown" ? b : a), span, isCut, allocation: undefined, isBlank: undefined };
  }
  if (a.kind !== b.kind) return { ...hinted(proven("mixed")), span, isCut };
  return atBest(
    weakest(a.basis, b.basis),
    proven(a.kind, {
      element: a.element?.name === b.element?.name ? a.element : undefined,
      isNodeBuffer: a.isNodeBuffer && b.isNodeBuffer,
      isClamped: either(a.isClamped, b.isClamped),
      mayBeNodeBuffer: either(sharesOnSlice(a), sharesOnSlice(b)),
      span,
      isCut,
      allocation: a.allocation === b.allocation ? a.allocation : undefined,
      isLive: either(a.isLive, b.isLive),
      isBlank: a.isBlank && b.isBlank,
      isMapped: a.isMapped && b.isMapped,
      isWasm: a.isWasm && b.isWasm,
      mayHoldHostWords: either(a.mayHoldHostWords, b.mayHoldHostWords),
    }),
  );
}

/** A Buffer's `slice` is a `subarray`. */
export function sharesOnSlice({ isNodeBuffer, mayBeNodeBuffer }: Storage): boolean {
  return isNodeBuffer === true || mayBeNodeBuffer === true;
}

function either(a: boolean | undefined, b: boolean | undefined): true | undefined {
  return a === true || b === true ? true : undefined;
}

/** What is no view has no span, and gives way to one that is. */
function riskierSpan(a: Storage, b: Storage): Span | undefined {
  const risk = (each: Storage): number =>
    isView(each) || isOpenKind(each) ? SPANS.indexOf(each.span ?? "unknown") : -1;
  return SPANS[Math.max(risk(a), risk(b))];
}

export function isSettled({ kind, basis, element }: Storage): boolean {
  return basis === "proof" && kind !== "nothing" && (kind !== "typed" || element !== undefined);
}

/** A declared type decides the kind. Only the flow of values knows the span and the allocation. */
export function refine(inferred: Storage, declared: Storage | undefined): Storage {
  if (!declared || !overrides(declared, inferred)) return inferred;
  const same = inferred.kind === declared.kind ? inferred : undefined;
  return {
    ...same,
    ...declared,
    element: declared.element ?? same?.element,
    isNodeBuffer: declared.isNodeBuffer ?? same?.isNodeBuffer,
    span: inferred.span,
    isCut: inferred.isCut,
  };
}

/** A hint only fills a gap. A declared union is more than a hint, but still less than a proof. */
function overrides(declared: Storage, inferred: Storage): boolean {
  if (declared.kind === "unknown" || declared.kind === "nothing") return false;
  if (declared.kind === "mixed") return inferred.basis === "hint" || inferred.kind === "nothing";
  return declared.basis === "proof" || inferred.kind === "unknown";
}
