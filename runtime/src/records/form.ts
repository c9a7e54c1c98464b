import type { ByteOrder } from "../order.js";
import type { Signedness } from "../scalars/odd-widths.js";
import type { Codec } from "./codec.js";
import type { Extent, UntilExtent } from "./length.js";
import type { Siblings } from "./scope.js";
import type { Field, FieldType } from "./types.js";

export interface StructMember {
  readonly name: string;
  readonly field: FieldType;
  /** It starts at a multiple of this, counted from the start of the record. */
  readonly boundary: number;
  /** Undefined after a member of variable size. */
  readonly offset: number | undefined;
}

export interface BitRange {
  readonly name: string;
  readonly width: number;
  readonly signedness: Signedness;
  /** The place of the range's lowest bit in the container. */
  readonly shift: number;
}

export interface ScalarForm {
  readonly kind: "scalar";
  readonly family: Signedness | "bigSigned" | "bigUnsigned" | "float";
  readonly order: ByteOrder;
  /** Faster than the field's `read`, for a range that is checked. */
  readonly readInRange: Field["read"];
}

export interface StructForm {
  readonly kind: "struct";
  readonly members: readonly StructMember[];
  /** Its size is a multiple of this. */
  readonly endBoundary: number;
}

export interface ArrayForm {
  readonly kind: "array";
  readonly element: FieldType;
  readonly extent: Extent | UntilExtent;
}

export interface BitsForm {
  readonly kind: "bits";
  readonly container: Field;
  readonly ranges: readonly BitRange[];
}

/** Bytes or text whose length comes from the data. */
export interface RunForm {
  readonly kind: "run";
  readonly extent: Extent;
  /** The range must be checked already. */
  readonly take: (bytes: Uint8Array, start: number, end: number) => unknown;
  readonly isText: boolean;
}

export interface SizedForm {
  readonly kind: "sized";
  readonly extent: Extent;
  readonly inner: FieldType;
}

export interface ChoiceForm {
  readonly kind: "choice";
  /** The earlier field that holds the tag, unless a function gives it. */
  readonly name?: string;
  readonly tagIn: (siblings: Siblings) => unknown;
  /** The index in `arms` of each case. One more arm, if there is one, is for all other tags. */
  readonly keys: ReadonlyMap<string, number>;
  readonly arms: readonly FieldType[];
}

export interface DeferredForm {
  readonly kind: "deferred";
  /** It must not be called before the first read or write. */
  readonly resolve: () => { readonly field: FieldType; readonly codec: Codec };
}

export interface CustomForm {
  readonly kind: "custom";
  readonly measure: (rest: Uint8Array, siblings: Siblings) => number;
}

/** What a built-in field is made of: all that `compile` and the fields around it need to know. */
export type Form = { readonly codec?: Codec } & (
  | ScalarForm
  | StructForm
  | ArrayForm
  | BitsForm
  | RunForm
  | SizedForm
  | ChoiceForm
  | DeferredForm
  | CustomForm
  | { readonly kind: "text" | "cstring"; readonly unitSize: number }
  | { readonly kind: "magic"; readonly expected: Uint8Array }
  | { readonly kind: "unordered"; readonly path: string; readonly sample: FieldType }
  | { readonly kind: "varint"; readonly isBigInt: boolean; readonly maxSize: number }
  | { readonly kind: "alignment"; readonly boundary: number }
  | { readonly kind: "bytes" | "derived" | "padding" }
);

// A registered symbol is the same in the ES module, the CommonJS module and the two builds of `compile`.
// Its number changes whenever `Form` or `Codec` does, so that another release's fields are not misread.
const formKey = /* @__PURE__ */ Symbol.for("endian-runtime.form.3");

/** The property is not enumerable: a user's `{ ...uint8, read }` must not pass for a uint8. */
export function withForm<Type extends object>(field: Type, form: Form): Type {
  return Object.defineProperty(field, formKey, { value: form });
}

/** Undefined for a field of the user's own. */
export function formOf(field: FieldType): Form | undefined {
  return Object.hasOwn(field, formKey) ? (field as FieldType & Record<typeof formKey, Form>)[formKey] : undefined;
}
