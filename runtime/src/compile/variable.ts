import { codecOf } from "../records/codec.js";
import { countEmptyElement } from "../records/empty-elements.js";
import { isFiller, isFixed } from "../records/field.js";
import { type ArrayForm, formOf, type StructForm } from "../records/form.js";
import type { CountedExtent } from "../records/length.js";
import type { FieldType } from "../records/types.js";
import { checkWithin } from "../source.js";
import { fixedCode, fixedElementsCode } from "./fixed.js";
import { type Program, quoted } from "./program.js";

// Code for fields of variable size. Each function takes the arguments of `Codec.decode`, and keeps its place in `at`.

const PROLOGUE = "const { source, bytes, end } = reading;\nlet at = reading.offset;";

function requireBytes(program: Program, size: number | string): string {
  return `if (${size} > end - at) ${program.constant(checkWithin)}(end, at, ${size});`;
}

/** Statements that set `count`. The plain function takes over for a bigint, a path or a bad value. */
function countCode(program: Program, { name, countIn }: CountedExtent): string {
  const plain = `${program.constant(countIn)}(record, at)`;
  if (name === undefined) return `const count = ${plain};`;
  return `let count = record[${quoted(name)}];
    if (typeof count !== "number" || count >>> 0 !== count) count = ${plain};`;
}

/** Statements that read `field` into `target`, and move `at` past it. */
function stepCode(program: Program, field: FieldType, target: string): string {
  if (isFixed(field)) {
    return `${requireBytes(program, field.size)}\n${target} = ${fixedCode(program, field, 0, "bytes")};\nat += ${field.size};`;
  }
  const form = formOf(field);
  if (form?.kind === "run" && form.extent.kind === "counted") {
    return `{
      ${countCode(program, form.extent)}
      ${requireBytes(program, "count")}
      ${target} = ${program.constant(form.take)}(bytes, at, at += count);
    }`;
  }
  return `reading.offset = at;\n${target} = ${decoderName(program, field)}(reading, record);\nat = reading.offset;`;
}

function alignCode(program: Program, boundary: number): string {
  if (boundary <= 1) return "";
  return `gap = start + Math.ceil((at - start) / ${boundary}) * ${boundary} - at;
    ${requireBytes(program, "gap")}
    at += gap;`;
}

function structBody(program: Program, { members, endBoundary }: StructForm): string {
  const properties = members.filter(({ field }) => !isFiller(field)).map(({ name }) => [name, "undefined"] as const);
  const steps = members.flatMap(({ name, field, boundary }) => [
    `step = ${quoted(name)};`,
    alignCode(program, boundary),
    stepCode(program, field, isFiller(field) ? "ignored" : `record[${quoted(name)}]`),
  ]);
  return `${PROLOGUE}
    const start = at;
    const record = ${program.object(properties)};
    let ignored, gap, step;
    ${program.inField("step", steps.join("\n"))}
    ${alignCode(program, endBoundary)}
    reading.offset = at;
    return record;`;
}

function elementsCode(program: Program, { element, extent }: ArrayForm): string {
  const inNextElement = (statements: string) => program.inField('"[" + values.length + "]"', statements);
  if (isFixed(element) && element.size > 0) {
    if (extent.kind !== "toEnd") return fixedElementsCode(program, element, "count", "bytes");
    return `${fixedElementsCode(program, element, `Math.floor((end - at) / ${element.size})`, "bytes")}
      if (at < end) ${inNextElement(requireBytes(program, element.size))}`;
  }
  const loop = `while (${extent.kind === "toEnd" ? "at < end" : "values.length < count"}) {
      const start = at;
      let value;
      ${stepCode(program, element, "value")}
      if (at === start) {
        reading.offset = at;
        ${program.constant(countEmptyElement)}(reading, ${program.constant(extent)}, count - values.length - 1);
      }
      values.push(value);
    }`;
  return `const values = [];\n${inNextElement(loop)}`;
}

function arrayBody(program: Program, form: ArrayForm): string {
  const { element, extent } = form;
  const count =
    extent.kind === "counted"
      ? countCode(program, extent)
      : `const count = ${extent.kind === "fixed" ? extent.count : 0};`;
  return `${PROLOGUE}
    ${count}
    ${requireBytes(program, `count * ${codecOf(element).minSize}`)}
    ${elementsCode(program, form)}
    reading.offset = at;
    return values;`;
}

/** The name of a function that does the work of the field's `Codec.decode`. */
export function decoderName(program: Program, field: FieldType): string {
  const form = formOf(field);
  if (form?.kind === "struct") return program.functionFor(field, "reading", () => structBody(program, form));
  // Elements that hold empty ones are left to the plain reader, which limits those.
  if (form?.kind === "array" && !codecOf(form.element).emptyElements) {
    return program.functionFor(field, "reading, record", () => arrayBody(program, form));
  }
  return program.constant(codecOf(field).decode);
}
