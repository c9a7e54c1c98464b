import { readerOf } from "../records/codec.js";
import { isFiller } from "../records/field.js";
import { type BitRange, type BitsForm, formOf, type ScalarForm, type StructForm } from "../records/form.js";
import type { Field, FieldType } from "../records/types.js";
import { type Program, quoted } from "./program.js";

// Code for fields of fixed size. It runs with `source`, its `bytes` and an offset `at`, in a range that is checked.

/** Numbers are read faster through a DataView, `view`, but building one takes longer than reading a small record. */
export type Via = "bytes" | "view";

/** The size of an array from which a DataView pays for itself. */
const MIN_VIEWED = 512;

/** Text and constants up to this size are spelt out byte by byte. */
const MAX_UNROLLED = 16;

const VIEW_METHODS: Record<ScalarForm["family"], Partial<Record<number, string>>> = {
  unsigned: { 1: "getUint8", 2: "getUint16", 4: "getUint32" },
  signed: { 1: "getInt8", 2: "getInt16", 4: "getInt32" },
  bigUnsigned: { 8: "getBigUint64" },
  bigSigned: { 8: "getBigInt64" },
  float: { 4: "getFloat32", 8: "getFloat64" },
};

const floatBits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

function bytesFrom(offset: number, count: number): string[] {
  return Array.from({ length: count }, (_, index) => `bytes[at + ${offset + index}]`);
}

/** Joins up to four bytes into a signed 32-bit integer. */
function joinedBytes(offset: number, size: number, { order }: ScalarForm): string {
  const lanes = bytesFrom(offset, size);
  const lowestFirst = order === "LE" ? lanes : lanes.reverse();
  return `(${lowestFirst.map((lane, rank) => (rank === 0 ? lane : `${lane} << ${rank * 8}`)).join(" | ")})`;
}

function floatCode(program: Program, size: number, form: ScalarForm, offset: number): string {
  const scratch = program.constant(floatBits);
  const store = (to: number, from: number) => `${scratch}.setInt32(${to}, ${joinedBytes(from, 4, form)}, true)`;
  if (size === 4) return `(${store(0, offset)}, ${scratch}.getFloat32(0, true))`;
  const [low, high] = form.order === "LE" ? [offset, offset + 4] : [offset + 4, offset];
  return `(${store(0, low)}, ${store(4, high)}, ${scratch}.getFloat64(0, true))`;
}

function viewedCode(size: number, { family, order }: ScalarForm, offset: number): string | undefined {
  const method = VIEW_METHODS[family][size];
  return method && `view.${method}(at + ${offset}, ${String(order === "LE")})`;
}

function indexedCode(program: Program, size: number, form: ScalarForm, offset: number): string | undefined {
  if (form.family === "float") return size === 2 ? undefined : floatCode(program, size, form, offset);
  if (size > 4) return undefined;
  const word = joinedBytes(offset, size, form);
  if (size === 4) return form.family === "signed" ? word : `(${word} >>> 0)`;
  const spare = 32 - size * 8;
  return form.family === "signed" ? `(${word} << ${spare} >> ${spare})` : word;
}

/** Text that fills its field with ASCII is the same in every one-byte encoding. */
function shortTextCode(size: number, offset: number, otherwise: string): string {
  const units = bytesFrom(offset, size);
  const outsideAscii = units.map((unit) => `${unit} | ${unit} - 1`).join(" | ");
  return `((${outsideAscii}) >>> 7 === 0 ? String.fromCharCode(${units.join(", ")}) : ${otherwise})`;
}

function magicCode(expected: Uint8Array, offset: number, otherwise: string): string {
  const matches = bytesFrom(offset, expected.length).map((byte, index) => `${byte} === ${Number(expected[index])}`);
  return `(${matches.join(" && ")} ? undefined : ${otherwise})`;
}

/** Code that cannot throw is spared a handler, which would count against its being inlined. */
function alwaysReads(field: FieldType): boolean {
  const form = formOf(field);
  if (form?.kind !== "scalar") return form?.kind === "padding" || form?.kind === "bits" || form?.kind === "bytes";
  const mayBeUnsafe = (form.family === "signed" || form.family === "unsigned") && (field as Field).size > 6;
  return !mayBeUnsafe;
}

function structBody(program: Program, { members }: StructForm, via: Via): string {
  const values = members.map(({ name, field, offset = 0 }, index) => {
    const step = alwaysReads(field) ? "" : `step = ${quoted(name)};\n`;
    return `${step}const value${index} = ${fixedCode(program, field as Field, offset, via)};`;
  });
  const properties = members.flatMap(({ name, field }, index) =>
    isFiller(field) ? [] : [[name, `value${index}`] as const],
  );
  const body = `${values.join("\n")}\nreturn ${program.object(properties)};`;
  return members.every(({ field }) => alwaysReads(field)) ? body : `let step;\n${program.inField("step", body)}`;
}

function bitRangeCode({ name, width, shift, signedness }: BitRange): [string, string] {
  return [name, `word << ${32 - shift - width} ${signedness === "signed" ? ">>" : ">>>"} ${32 - width}`];
}

function bitsBody(program: Program, { container, ranges }: BitsForm, via: Via): string {
  return `const word = ${fixedCode(program, container, 0, via)};\nreturn ${program.object(ranges.map(bitRangeCode))};`;
}

/** Statements that read `count` elements into `values`, and move `at` past them. */
export function fixedElementsCode(program: Program, element: Field, count: string, via: Via): string {
  const loop = (elementVia: Via) => `for (; index < values.length; index++, at += ${element.size}) {
      values[index] = ${fixedCode(program, element, 0, elementVia)};
    }`;
  const loops =
    via === "view"
      ? loop(via)
      : `if (values.length * ${element.size} >= ${MIN_VIEWED}) {
      const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      ${loop("view")}
    } else ${loop("bytes")}`;
  return `const values = new Array(${count});
    let index = 0;
    ${program.inField('"[" + index + "]"', loops)}`;
}

/** An expression for the value of `field`, which lies `offset` bytes after `at`. */
export function fixedCode(program: Program, field: Field, offset: number, via: Via): string {
  const form = formOf(field);
  const { size } = field;
  const isShort = size > 0 && size <= MAX_UNROLLED;
  const plain = () => `${program.constant(readerOf(field))}(${form ? "bytes" : "source"}, at + ${offset})`;
  const memory = via === "view" ? "source, bytes, view" : "source, bytes";
  const call = (body: () => string) =>
    `${program.functionFor(field, `${memory}, at`, body)}(${memory}, at + ${offset})`;
  switch (form?.kind) {
    case "scalar":
      return (
        (via === "view" ? viewedCode(size, form, offset) : undefined) ??
        indexedCode(program, size, form, offset) ??
        plain()
      );
    case "text":
      return isShort && form.unitSize === 1 ? shortTextCode(size, offset, plain()) : plain();
    case "magic":
      return isShort ? magicCode(form.expected, offset, plain()) : plain();
    case "padding":
      return "undefined";
    case "bits":
      return size <= 4 ? call(() => bitsBody(program, form, via)) : plain();
    case "struct":
      return call(() => structBody(program, form, via));
    case "array": {
      const count = form.extent.kind === "fixed" ? form.extent.count : 0;
      return call(() => `${fixedElementsCode(program, form.element as Field, String(count), via)}\nreturn values;`);
    }
    default:
      return plain();
  }
}
