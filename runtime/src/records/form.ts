import type { ByteOrder } from "../order.js";
import type { Signedness } from "../scalars/odd-widths.js";
import type { Codec } from "./codec.js";
import type { Extent } from "./length.js";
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
  readonly extent: Extent;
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
}

/** What a built-in field is made of: all that `compile` and the fields around it need to know. */
export type Form = { readonly codec?: Codec } & (
  | ScalarForm
  | StructForm
  | ArrayForm
  | BitsForm
  | RunForm
  | { readonly kind: "text"; readonly unitSize: number }
  | { readonly kind: "magic"; readonly expected: Uint8Array }
  | { readonly kind: "unordered"; readonly path: string }
  | { readonly kind: "bytes" | "cstring" | "custom" | "padding" | "varint" }
);

// A registered symbol is the same in the ES module, the CommonJS module and the two builds of `compile`.
// Its number changes whenever `Form` or `Codec` does, so that another release's fields are not misread.
const formKey = /* @__PURE__ */ Symbol.for("endian-runtime.form.2");

/** The property is not enumerable: a user's `{ ...uint8, read }` must not pass for a uint8. */
export function withForm<Type extends object>(field: Type, form: Form): Type {
  return Object.defineProperty(field, formKey, { value: form });
}

/** Undefined for a field of the user's own. */
export function formOf(field: FieldType): Form | undefined {
  return Object.hasOwn(field, formKey) ? (field as FieldType & Record<typeof formKey, Form>)[formKey] : undefined;
}
