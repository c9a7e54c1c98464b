import type { ByteOrder } from "../order.js";
import { codecOf, fixedDecoder } from "../records/codec.js";
import { checkField, isFixed } from "../records/field.js";
import { type Form, formOf, withForm } from "../records/form.js";
import { variableSized } from "../records/from-codec.js";
import type { Field, FieldType } from "../records/types.js";
import { oncePerOrder } from "../records/unordered.js";
import { bytesHolding } from "../scalars/indexing.js";
import { checkedOffset } from "../source.js";
import { fixedCode } from "./fixed.js";
import { generate, type Program } from "./program.js";
import { generatedDecoder } from "./variable.js";

// Generated code throws through the plain reader's own checks, so the errors are the same. It never starts again:
// in a record that holds itself through a field of the user's own, that would double the work at each level.

const COMPILED_KINDS: readonly Form["kind"][] = ["struct", "array", "bits", "sized", "choice"];

const compiledTypes = /* @__PURE__ */ new WeakMap<FieldType, FieldType>();

function fixedEntry(program: Program, field: Field): string {
  return `function read(source, offset = 0) {
    let bytes = source, at = offset;
    const isIndex = typeof at === "number" && at >>> 0 === at;
    if (!(source instanceof Uint8Array && isIndex && bytes[at + ${field.size - 1}] !== undefined)) {
      try {
        at = ${program.constant(checkedOffset)}(source, offset, ${field.size});
        bytes = ${program.constant(bytesHolding)}(source, at, ${field.size});
      } catch {
        return ${program.constant(field.read)}(source, offset);
      }
    }
    return ${fixedCode(program, field, 0, "bytes")};
  }`;
}

function withGeneratedReader(field: FieldType, form: Form): FieldType | undefined {
  if (form.kind === "unordered") return withForm({ ...field }, form);
  if (!COMPILED_KINDS.includes(form.kind)) return undefined;
  const codec = codecOf(field);
  if (isFixed(field)) {
    const read = generate((program) => fixedEntry(program, field)) as Field["read"] | undefined;
    if (!read) return undefined;
    return withForm({ ...field, read }, { ...form, codec: { ...codec, decode: fixedDecoder(field.size, read) } });
  }
  const decode = generatedDecoder(field);
  if (!decode) return undefined;
  const fast = variableSized(field.alignment, { ...codec, decode }, form);
  return Object.assign(fast, { ...field, read: fast.read });
}

function compiledOnce(field: FieldType): FieldType {
  const known = compiledTypes.get(field);
  if (known) return known;
  const form = formOf(field);
  const compiled = form && withGeneratedReader(field, form);
  if (!compiled) return field;
  const { withOrder } = field as { withOrder?: (order: ByteOrder) => FieldType };
  if (withOrder) Object.assign(compiled, { withOrder: oncePerOrder((order) => compiledOnce(withOrder(order))) });
  compiledTypes.set(field, compiled).set(compiled, compiled);
  return compiled;
}

/**
 * The same record, array, region, choice or bit fields, read by generated code: on its own, through a cursor and after `withOrder`.
 * Where code cannot be generated, the result reads as `record` does.
 */
export function compile<Type extends FieldType>(record: Type): Type {
  return compiledOnce(checkField(record, "The record to compile")) as Type;
}
