import type { Scope } from "@typescript-eslint/utils/ts-eslint";
import type { Analysis } from "../../file";
import type { Scalar } from "../../knowledge/elements";
import type { ClassNode, FunctionNode, Node } from "../../syntax/ast";
import type { Shape } from "../struct-shapes";
import type { Access, LoopRun } from "./events";
import type { Run } from "./run";

/** What an expression stands for while a function is followed without being run. */
export type Value = Term | Instance | Bytes;

export type Term = Constant | Sum | Operation | Choice | Read | Unknown;

export type Primitive = number | bigint | string | boolean | null | undefined;

interface TermBase {
  /** Terms with one key are equal. */
  key: string;
  /** How many terms it is made of. */
  weight: number;
  /** Set where it is made of constants and these reads alone. */
  reads?: readonly Access[];
  /** Set where it is another value shifted down, and perhaps masked. */
  slice?: { source: Term; shift: number };
  type?: "bigint" | "text";
  /** Set for the code of a character. */
  isCharacter?: boolean;
  /** What the code calls it, and how many calls deep that name is. */
  label?: string;
  labelDepth?: number;
}

/** A value that may turn out to be an object or some bytes. */
interface Openable {
  members?: Map<string, Cell>;
  bytes?: Bytes;
  /** An instance of the class that it has been found to belong to. */
  model?: Instance;
  isTextDecoder?: boolean;
  stream?: Stream;
}

/** Bytes that are read or written in sequence, by methods that are known only by name. */
export interface Stream {
  view: Bytes;
  isRuntime: boolean;
}

export interface Constant extends TermBase {
  kind: "constant";
  value: Primitive;
}

export interface Sum extends TermBase {
  kind: "sum";
  constant: number;
  parts: readonly Part[];
}

export type Part = readonly [atom: Term, factor: number];

export interface Operation extends TermBase {
  kind: "operation";
  operator: string;
  operands: Term[];
}

export interface Choice extends TermBase, Openable {
  kind: "choice";
  test: Term;
  yes: Value;
  no: Value;
}

/** An item of a list that is only assumed to hold bytes may yet be an object. */
export interface Read extends TermBase, Openable {
  kind: "read";
  access: Access;
}

export interface Unknown extends TermBase, Openable {
  kind: "unknown";
  /** Set for a member of another value. */
  member?: { owner: Value; name: string };
  /** Set for a member whose name is not a constant. */
  computed?: { owner: Value; key: Term };
  /** Set for a built-in: "Math.floor". */
  global?: string;
  /** Set for the value that a cell has at the top of a pass through this loop. */
  loop?: LoopRun;
  isImported?: boolean;
  isParameter?: boolean;
  /** For an imported value, where it is first named. */
  named?: Site;
  /** What it was when its object was made. */
  initially?: Primitive;
  fieldType?: FieldType;
}

/** One of the runtime's field types, or a choice between two. */
export type FieldType = Shape | { test: Term; yes: FieldType; no: FieldType };

/** An object, an array or a function. */
export interface Instance {
  kind: "instance";
  members: Map<string, Cell>;
  accessors?: Map<string, { get?: Value; set?: Value }>;
  prototype?: Value;
  run: Run;
  born: string;
  /** Whether it may have members that are not listed. */
  isOpen: boolean;
  isList?: boolean;
  /** For a list, its items taken as bytes. */
  bytes?: Bytes;
  label?: string;
  code?: Code;
  /** For a prototype, the function or class that it belongs to. */
  owner?: Instance;
  stream?: Stream;
  /** For what `bind` gives. */
  bound?: { target: Value; receiver: Value; args: Value[] };
}

export interface Code {
  node: FunctionNode | ClassNode;
  /** The frame in which it was made. */
  outer: Frame;
  /** The object that it was first made a member of. */
  home?: Value;
  superclass?: Value;
}

/** A buffer, or a view of one. */
export interface Bytes {
  kind: "bytes";
  /** Views of the same bytes share this. */
  memory: Memory;
  start: Term;
  /** In bytes. */
  size?: Term;
  /** Absent for an ArrayBuffer and a DataView. */
  element?: Scalar;
  /** Whether its elements are little-endian, where that does not depend on the host. */
  order?: Term;
  /** The view that it was made from. */
  parent?: Bytes;
  /** Its `buffer`. */
  backing?: Bytes;
  members?: Map<string, Cell>;
  /** Set while nothing shows that it holds bytes. */
  isAssumed?: boolean;
  /** Set where what is written to it does not reach its parent. */
  isCopy?: boolean;
  label?: string;
}

export interface Memory {
  /** Where its first byte lies in its ArrayBuffer. */
  byteOffset?: Term;
  /** Set where the code allocates it. */
  isFresh?: boolean;
  /** The memory whose start was copied to this one's. */
  copyOf?: Memory;
  /** The memories whose place it took in a variable or field. */
  replaces?: Set<Memory | undefined>;
}

/** A variable of one call, or a member of one object. */
export interface Cell {
  name: string;
  /** Its first value. Later ones are in the state. */
  first: Value;
  run: Run;
  /** A key from when it was made, or from when its object was. */
  born: string;
  variable?: Scope.Variable;
  owner?: Value;
  /** Set once code outside a constructor has changed it. */
  isReassigned?: boolean;
}

/** One call of a function. */
export interface Frame {
  file: Analysis;
  /** The function, class or program. */
  body: Node;
  variables: Map<Scope.Variable, Cell>;
  run: Run;
  outer?: Frame;
  caller?: Site;
  depth: number;
  receiver: Value;
  callee?: Instance;
  isConstructor?: boolean;
  /** Set once a function has been made in it, which may outlive it. */
  isCaptured?: boolean;
  /** Set for the function that is traced, and for the callbacks written in it. */
  isOwn?: boolean;
}

export interface Site {
  node: Node;
  frame: Frame;
}

export function isTerm(value: Value): value is Term {
  return value.kind !== "instance" && value.kind !== "bytes";
}

export function isOpenable(value: Value): value is Unknown | Choice | Read {
  return (
    value.kind === "unknown" ||
    value.kind === "choice" ||
    (value.kind === "read" && value.access.view.isAssumed === true)
  );
}

export function isSame(a: Value, b: Value): boolean {
  return a === b || (isTerm(a) && isTerm(b) && a.key === b.key);
}

/** The bytes that a value has been used as so far. */
export function bytesIn(value: Value): Bytes | undefined {
  if (value.kind === "bytes") return value;
  return value.kind === "instance" || isOpenable(value) ? value.bytes : undefined;
}
