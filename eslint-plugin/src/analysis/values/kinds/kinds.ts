import type { Node } from "../../syntax/ast";
import { type Basis, weakest } from "../../knowledge/basis";
import { elementTypeNamed, type Scalar, UINT8 } from "../../knowledge/elements";

/**
 * How much of its buffer a view covers. "outside" means that a caller decides.
 * They are in order of risk, and the riskier wins when two meet.
 */
const SPANS = ["whole", "unknown", "prefix", "outside", "part"] as const;
export type Span = (typeof SPANS)[number];

export interface Storage {
  /** "object" is anything known to be none of the others. "mixed" is known to be more than one. */
  kind:
    | "number"
    | "bigint"
    | "string"
    | "array"
    | "buffer"
    | "dataview"
    | "typed"
    | "memory"
    | "object"
    | "mixed"
    | "unknown"
    | "nothing";
  /** A hint where a name says so, or where some paths give this kind and others are unknown. */
  basis: Basis;
  /** Whether the basis is a proof. */
  isProven: boolean;
  /** For a typed array its elements, and for a buffer those of the array it was taken from. */
  element?: Scalar;
  isNodeBuffer?: boolean;
  span?: Span;
  /** The expression that allocated the memory, where the file shows exactly one. */
  allocation?: Node;
  /** Set for memory that something outside the file changes while views of it exist. */
  isLive?: boolean;
  /** Set for memory that comes from `new ArrayBuffer`, and so has no element width of its own. */
  isBlank?: boolean;
}

export const UNKNOWN: Storage = { kind: "unknown", basis: "hint", isProven: false };
/** Null, undefined, or a value still being worked out: it gives way to whatever it meets. */
export const NOTHING: Storage = { kind: "nothing", basis: "proof", isProven: true };

export function proven(kind: Storage["kind"], details?: Partial<Storage>): Storage {
  return { kind, basis: "proof", isProven: true, ...details };
}

/** The same, known no better than `basis`. */
export function atBest(basis: Basis, storage: Storage): Storage {
  return basis === "hint" && storage.basis === "proof" ? { ...storage, basis, isProven: false } : storage;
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

export function nodeBuffer(span: Span, allocation?: Node): Storage {
  return proven("typed", { element: UINT8, isNodeBuffer: true, span, allocation });
}

const NAMED_KINDS = new Map<string, Storage["kind"]>([
  ["number", "number"],
  ["bigint", "bigint"],
  ["string", "string"],
  ["boolean", "object"],
  ["ArrayBuffer", "buffer"],
  ["ArrayBufferLike", "buffer"],
  ["DataView", "dataview"],
  ["TypedArray", "typed"],
  ["ArrayBufferView", "typed"],
  ["WebAssembly.Memory", "memory"],
  ...["Array", "ReadonlyArray", "ArrayLike", "Iterable", "Set"].map((name) => [name, "array"] as const),
]);

/** What a built-in type or class name says about its values. */
export function storageNamed(name: string): Storage | undefined {
  if (name === "Buffer") return nodeBuffer("unknown");
  if (name === "SharedArrayBuffer") return proven("buffer", { isLive: true });
  if (name === "null" || name === "undefined") return NOTHING;
  const element = elementTypeNamed(name);
  if (element) return proven("typed", { element });
  const kind = NAMED_KINDS.get(name);
  return kind && proven(kind);
}

export function joinAll(storages: readonly Storage[]): Storage {
  return storages.reduce(join, NOTHING);
}

export function join(a: Storage, b: Storage): Storage {
  if (a.kind === "nothing") return b;
  if (b.kind === "nothing") return a;
  const span = SPANS[Math.max(SPANS.indexOf(a.span ?? "unknown"), SPANS.indexOf(b.span ?? "unknown"))];
  if (a.kind === "unknown" || b.kind === "unknown") {
    return {
      ...(a.kind === "unknown" ? b : a),
      basis: "hint",
      isProven: false,
      span,
      allocation: undefined,
      isBlank: undefined,
    };
  }
  if (a.kind !== b.kind)
    return { kind: "mixed", basis: "hint", isProven: false, span: isView(a) && isView(b) ? span : undefined };
  return {
    kind: a.kind,
    basis: weakest(a.basis, b.basis),
    isProven: a.isProven && b.isProven,
    element: a.element?.name === b.element?.name ? a.element : undefined,
    isNodeBuffer: a.isNodeBuffer && b.isNodeBuffer,
    span,
    allocation: a.allocation === b.allocation ? a.allocation : undefined,
    isLive: a.isLive ?? b.isLive,
    isBlank: a.isBlank && b.isBlank,
  };
}
