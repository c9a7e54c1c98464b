import { readerOf } from "../records/codec.js";
import { isFiller } from "../records/field.js";
import { type BitRange, type BitsForm, formOf, type ScalarForm, type StructForm } from "../records/form.js";
import type { Field } from "../records/types.js";
import { type Program, quoted } from "./program.js";

// Code for fields of fixed size. It runs with `source`, its `bytes` and an offset `at`, in a range that is checked.
// It indexes the bytes, since building a DataView takes longer than reading a small record.

/** Text and constants up to this size are spelt out byte by byte. */
const MAX_UNROLLED = 16;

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

function scalarCode(program: Program, size: number, form: ScalarForm, offset: number): string | undefined {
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

function magicCode(program: Program, expected: Uint8Array, offset: number): string {
  const matches = bytesFrom(offset, expected.length).map((byte, index) => `${byte} === ${Number(expected[index])}`);
  return `(${matches.join(" && ")} || ${program.failure})`;
}

function structBody(program: Program, { members }: StructForm): string {
  const values = members.map(
    ({ field, offset = 0 }, index) => `const value${index} = ${fixedCode(program, field as Field, offset)};`,
  );
  const properties = members.flatMap(({ name, field }, index) =>
    isFiller(field) ? [] : [`${quoted(name)}: value${index}`],
  );
  return `${values.join("\n")}\nreturn { ${properties.join(", ")} };`;
}

function bitRangeCode({ name, width, shift, signedness }: BitRange): string {
  return `${quoted(name)}: word << ${32 - shift - width} ${signedness === "signed" ? ">>" : ">>>"} ${32 - width}`;
}

function bitsBody(program: Program, { container, ranges }: BitsForm): string {
  return `const word = ${fixedCode(program, container, 0)};\nreturn { ${ranges.map(bitRangeCode).join(", ")} };`;
}

/** Statements that read `count` elements into `values`, and move `at` past them. */
export function fixedElementsCode(program: Program, element: Field, count: string): string {
  return `const values = new Array(${count});
    for (let index = 0; index < values.length; index++, at += ${element.size}) {
      values[index] = ${fixedCode(program, element, 0)};
    }`;
}

/** An expression for the value of `field`, which lies `offset` bytes after `at`. */
export function fixedCode(program: Program, field: Field, offset: number): string {
  const form = formOf(field);
  const { size } = field;
  const isShort = size > 0 && size <= MAX_UNROLLED;
  const plain = () => `${program.constant(readerOf(field))}(${form ? "bytes" : "source"}, at + ${offset})`;
  const call = (body: () => string) =>
    `${program.functionFor(field, "source, bytes, at", body)}(source, bytes, at + ${offset})`;
  switch (form?.kind) {
    case "scalar":
      return scalarCode(program, size, form, offset) ?? plain();
    case "text":
      return isShort && form.unitSize === 1 ? shortTextCode(size, offset, plain()) : plain();
    case "magic":
      return isShort ? magicCode(program, form.expected, offset) : plain();
    case "padding":
      return "undefined";
    case "bits":
      return size <= 4 ? call(() => bitsBody(program, form)) : plain();
    case "struct":
      return call(() => structBody(program, form));
    case "array": {
      const count = form.extent.kind === "fixed" ? form.extent.count : 0;
      return call(() => `${fixedElementsCode(program, form.element as Field, String(count))}\nreturn values;`);
    }
    default:
      return plain();
  }
}
