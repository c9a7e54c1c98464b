import type { Order, Scalar } from "../analysis/knowledge/elements";
import type { BitRange } from "../analysis/layout/data/records";

/** A declaration that cannot be read. The message is for the user, and names the cause. */
export class DeclarationError extends Error {}

export interface Place {
  /** An absolute path. */
  file: string;
  line: number;
}

interface Sized {
  /** As the declaration spells it: "int16_t", "struct point". */
  spelling: string;
  size: number;
  alignment: number;
}

export interface NumberType extends Sized {
  form: "number";
  kind: Scalar["kind"];
  /** Undefined for one byte, and where the declaration names none. */
  order?: Order | undefined;
  /** Set for a plain `char` and for an enum, whose sign is the compiler's choice. */
  hasEitherSign?: boolean;
  isCharacter?: boolean;
  /** Set where the type itself states its order, as `__be32` does. */
  hasOwnOrder?: boolean;
}

export interface ArrayType extends Sized {
  form: "array";
  element: DeclaredType;
  /** Undefined for one that runs to the end of the bytes. Its size is 0. */
  count: number | undefined;
}

export interface RecordType extends Sized {
  form: "struct" | "union";
  members: DeclaredMember[];
}

export type DeclaredType = NumberType | ArrayType | RecordType;

export interface DeclaredMember extends Place {
  /** Undefined for an anonymous struct or union. */
  name: string | undefined;
  type: DeclaredType;
  offset: number;
  /** For a bit field. Its type is then cut to the fewest bytes that hold it. */
  bits?: BitRange;
}

export function arrayOf(element: DeclaredType, count: number | undefined): ArrayType {
  const { spelling, size, alignment } = element;
  return { form: "array", spelling, element, count, size: size * (count ?? 0), alignment };
}
