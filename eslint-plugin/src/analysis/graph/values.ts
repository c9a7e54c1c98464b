import type { Analysis } from "../file";
import type { Basis } from "../knowledge/basis";
import type { Order, Scalar } from "../knowledge/elements";
import type { Parameter } from "../program/callers";
import type { Slot } from "../program/slots";
import type { Storage } from "../program/types/storage";
import type { FunctionNode, Node } from "../syntax/ast";
import type { Block, Cell } from "./build/state";
import type { Copier } from "./copy";
import type { Answers } from "./fact";
import type { Step } from "./steps";

/**
 * What an expression works out to. A variable, a field of a local object or a private helper's parameter is no value of
 * its own: reading one gives the value that was put there.
 */
export type Value =
  Constant | Input | Operation | Unary | Load | Call | Choice | Carried | Final | List | Fields | Unknown;

export type Primitive = number | bigint | string | boolean | null | undefined;

interface Made {
  /** Unique in the file. Within a body it rises in the order of evaluation. */
  readonly id: number;
  /** Where a message points. For a value inside a summarised callee, that is the call. */
  readonly node: Node;
  readonly at: Point;
  uses: Use[];
  answers: Answers | null;
  /** Set for a value of a callee as one call sees it, or of a loop as one pass does. */
  copied?: { original: Value; copier: Copier };
}

export interface Constant extends Made {
  readonly kind: "constant";
  readonly value: Primitive;
}

/** A value from outside the body: a parameter, `this`, a global, a variable of another function, or a field. */
export interface Input extends Made {
  readonly kind: "input";
  readonly name: string;
  /** Set for a field. */
  readonly object: Value | undefined;
  /** Set for a variable or parameter. */
  readonly slot: Slot | undefined;
  readonly parameter: Parameter | undefined;
  /** The call that may have changed it since it was last seen. */
  readonly after: Call | undefined;
}

/**
 * JavaScript's binary operators, with `x++` as `x + 1`, `~x` as `x ^ -1`, `~~x` as `x | 0`, a template as `+`, a `case`
 * as `===` and `Math.pow` as `**`. The others are "min", "max", "imul", "asUintN" and "asIntN".
 */
export interface Operation extends Made {
  readonly kind: "operation";
  readonly operator: string;
  readonly left: Value;
  readonly right: Value;
  /** The operands as they are spelt here, for messages and fixes. */
  readonly leftNode: Node;
  readonly rightNode: Node;
  /** False for one that the source only implies, or that is copied from a callee or another pass. It has no text to fix. */
  readonly isWritten: boolean;
}

/** "!", "-", "typeof", "Number" (also for `+x`), "BigInt", "floor", "ceil", "round", "trunc", "abs" or "clz32". */
export interface Unary extends Made {
  readonly kind: "unary";
  readonly operator: string;
  readonly operand: Value;
  readonly operandNode: Node;
}

export interface Load extends Made {
  readonly kind: "load";
  readonly access: Access;
}

/** `resultOf` says what it gives, where that is known. */
export interface Call extends Made {
  readonly kind: "call";
  /** The last name of the callee, or "". */
  readonly name: string;
  /** As in "Buffer.from", where the callee is a built-in. */
  readonly global: string | undefined;
  /** What is called where that is no method, and the key of a method that is picked at run time. */
  readonly callee: Value | undefined;
  readonly receiver: Value | undefined;
  readonly args: readonly Value[];
  readonly calleeNode: Node;
  readonly receiverNode: Node | undefined;
  readonly argNodes: readonly Node[];
  readonly isNew: boolean;
  /** The index of the first spread argument, or Infinity. */
  readonly spreadAt: number;
  /** For `map` and its kin: the loop that it makes, and what one pass gives. */
  readonly mapping: { loop: Loop; item: Value } | undefined;
  /** For a copy, which has no text to tell this from. */
  readonly known: Callee | undefined;
  readonly before: Block | undefined;
}

/** What tells a method of the platform from one that only has its name. */
export interface Callee {
  /** Of the memory: the receiver, or the first argument of a helper. */
  readonly storage: Storage;
  readonly isOwnMethod: boolean;
  /** The name under which the runtime exports it. */
  readonly helper: string | undefined;
}

export interface Choice extends Made {
  readonly kind: "choice";
  readonly test: Value;
  readonly yes: Value;
  readonly no: Value;
  /** Where each arm ends, and so which guards hold for it. */
  readonly yesAt: Point;
  readonly noAt: Point;
}

/** A variable or field as it stands at the top of a pass. */
export interface Carried extends Made {
  readonly kind: "carried";
  readonly name: string;
  readonly isField: boolean;
  readonly loop: Loop;
  readonly start: Value;
  /** What it is at the top of the next pass. */
  next: Value;
}

/** What a value inside a loop is on the pass that leaves the loop. */
export interface Final extends Made {
  readonly kind: "final";
  readonly loop: Loop;
  readonly value: Value;
  readonly leftAt: Point;
}

export interface List extends Made {
  readonly kind: "list";
  readonly items: readonly Value[];
  readonly itemNodes: readonly Node[];
  /** The index of the first spread item, which stands in `items` as the list that is spread, or Infinity. */
  readonly spreadAt: number;
}

/** An object literal. */
export interface Fields extends Made {
  readonly kind: "fields";
  readonly fields: ReadonlyMap<string, Value>;
}

export interface Unknown extends Made {
  readonly kind: "unknown";
  /** Set for a function expression. */
  readonly fn: FunctionNode | undefined;
}

export type Role =
  /** Of an operation or a unary. */
  | "operand"
  /** The condition of a branch or a loop. */
  | "test"
  /** It goes on as it is, as an arm of a choice, into the next pass, or out of a loop. */
  | "arm"
  | "callee"
  | "receiver"
  | "argument"
  /** A field or an element of it is read or written. */
  | "object"
  | "index"
  /** Stored in an element. */
  | "stored"
  /** Of a list that is written out or mapped. */
  | "item"
  /** Put in a field: of the object `by`, where that is known. */
  | "kept"
  /** Given to a variable, a private helper's parameter or its result. Reads in the same body are uses of their own. */
  | "named"
  /** Put in a field or a shared variable that is written again before anyone else can look. */
  | "overwritten"
  | "returned"
  | "exported"
  | "other";

export interface Use {
  role: Role;
  /** The value as it is spelt at this use. */
  readonly node: Node;
  readonly at: Point;
  /** The value that this use helps to make. */
  readonly by: Value | undefined;
  /** For "object", "index" and "stored", where an element is accessed. */
  readonly access: Access | undefined;
  /** For "kept", "named" and "overwritten", and for "object" where a field is read. */
  readonly holder: Holder | undefined;
}

/** A variable, a field or a function's result, where a value is put into it. */
export interface Holder {
  readonly name: string;
  /** The name, member, property or function that stands for it. */
  readonly node: Node;
  /** Set for a variable. */
  readonly slot: Slot | undefined;
}

/** Where in its body something happens. */
export interface Point {
  readonly body: Body;
  readonly guard: Guard | undefined;
  readonly loop: Loop | undefined;
}

/** A test whose outcome is known. `!`, a true `&&` and a false `||` have been taken apart. */
export interface Guard {
  readonly test: Value;
  readonly holds: boolean;
  /**
   * "check": the other outcome throws. "loop": it ends a loop. "call": the test is a call that has returned, and
   * `guardsBehind` says what that shows.
   */
  readonly kind: "branch" | "check" | "loop" | "call";
  readonly outer: Guard | undefined;
  readonly depth: number;
}

/** Every spelling of a loop. One over a list is counted by `pass`, up to the list's length. */
export interface Loop {
  readonly node: Node;
  /** Just before it. */
  readonly at: Point;
  /** Counts from 0. */
  readonly pass: Carried;
  readonly list: Value | undefined;
  readonly carried: Carried[];
  /** The end of a pass that goes on to another. Undefined where none does. */
  repeatsAt: Point | undefined;
  readonly exits: Exit[];
}

export interface Exit {
  readonly how: "test" | "jump" | "throw";
  readonly at: Point;
}

/** One number that is read from memory or written to it, however that is spelt. */
export interface Access {
  /** In the same order as the ids of values. */
  readonly id: number;
  readonly node: Node;
  readonly at: Point;
  readonly direction: "read" | "write";
  /** "item" is an element that a loop, a pattern or a list implies. "join" and "split" are made of `parts`. */
  readonly api: "element" | "item" | "DataView" | "Buffer" | "runtime" | "helper" | "hex" | "join" | "split";
  /** A hint where only a name says that the memory is accessed in this way. */
  readonly basis: Basis;
  readonly memory: Value;
  readonly storage: Storage;
  /** Where in the memory, in steps of `unit` bytes. It is the call itself where a reader keeps its own position. */
  readonly position: Value;
  readonly unit: number;
  /** In bytes. An element of unknown type counts as one. */
  readonly size: number;
  /** Undefined for an element of unknown type. */
  readonly scalar: Scalar | undefined;
  /** Undefined for a single byte, for the host's order, and where the order is decided at run time. */
  readonly order: Order | undefined;
  /** What decides the order, where it is little-endian if this is true. */
  readonly isLittle?: Value | undefined;
  readonly written: Value | undefined;
  /** How many stores to its elements came before. Two loads are equal only where this is. */
  readonly version: number;
  readonly parts?: readonly Access[] | undefined;
  /** For a helper: the access that it makes for this call. */
  readonly inner?: Access;
  /** The memory, the position and the written value as they are spelt. */
  readonly target: Node;
  readonly offset?: Node | undefined;
  readonly value?: Node | undefined;
}

/** A function, a field's initialiser or the program, with the callbacks of its loops and its private helpers. */
export interface Body {
  readonly file: Analysis;
  readonly node: Node;
  /** Each list is in the order of evaluation, and holds only what the source spells out. */
  readonly operations: Operation[];
  readonly unaries: Unary[];
  readonly calls: Call[];
  readonly choices: Choice[];
  readonly lists: List[];
  readonly elements: Access[];
  readonly loops: Loop[];
  readonly returns: { value: Value; node: Node; at: Point }[];
  readonly parameters: Value[];
  /** The default of each parameter that has one. */
  readonly defaults: (Value | undefined)[];
  readonly valueAt: Map<Node, Value>;
  /** For each statement, and each operand that runs only under a condition. */
  readonly points: Map<Node, Point>;
  /** What the variables and fields hold, for reading them after the body is built. */
  readonly state: BodyState;
  /** Set where it is built in steps. They are listed by the loop that they are directly in. */
  readonly steps: Map<Loop | undefined, Step[]> | undefined;
}

interface BodyState {
  readonly entry: Point;
  readonly variables: Map<Slot | string, Cell>;
  readonly fields: Map<Value, Map<string, Cell>>;
  /** The ids of the calls that may change a field. */
  readonly callTimes: number[];
  /** Where the body returns. Undefined where it always throws. */
  exit: { block: Block; at: Point; result: Cell } | undefined;
  /** Once set, a value that is made no longer counts as a use of its parts. */
  isSealed: boolean;
}
