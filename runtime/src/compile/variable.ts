import { fromUserCode, inRegion, outOfRange } from "../errors.js";
import { checkedArm } from "../records/choice.js";
import { type Codec, codecOf, type Reading } from "../records/codec.js";
import { descend } from "../records/deferred.js";
import { countEmptyElement } from "../records/empty-elements.js";
import { isFiller, isFixed } from "../records/field.js";
import {
  type ArrayForm,
  type ChoiceForm,
  type DeferredForm,
  formOf,
  type SizedForm,
  type StructForm,
} from "../records/form.js";
import { checkedLength, type Extent } from "../records/length.js";
import { looksOutward } from "../records/scope.js";
import type { FieldType } from "../records/types.js";
import { fixedCode, fixedElementsCode } from "./fixed.js";
import { generate, type Program, quoted } from "./program.js";
import { namedValueCode, namesSeen, siblingsCode, type Variables } from "./scope.js";

// Code for fields of variable size. Each function takes the `Reading`, and then the earlier fields that it may look at.
// It keeps its place in `at`.

type Generated = (reading: Reading, ...earlier: unknown[]) => unknown;

interface Site {
  readonly program: Program;
  readonly variables: Variables;
  /** Choices within choices get functions of their own, since many cases may share one. */
  readonly isInChoice?: boolean;
}

/** A field gets a function for each set of names that it sees. Past this many, it is left to the plain reader. */
const MAX_VARIANTS = 16;

const PROLOGUE = "const { source, bytes } = reading;\nlet { offset: at, end } = reading;";

function requireBytes({ program }: Site, size: number | string): string {
  return `if (${size} > end - at) throw ${program.constant(outOfRange)}(bytes, at, ${size}, end);`;
}

function userCode({ program }: Site, statement: string, offset = "at"): string {
  return `try { ${statement} } catch (error) { throw ${program.constant(fromUserCode)}(error, bytes, ${offset}); }`;
}

/** Statements that set `target` to the earlier field `name`, or else to what `ask` gives. */
function earlierCode(site: Site, name: string | undefined, ask: unknown, target: string): string {
  const { program, variables } = site;
  if (name !== undefined) return `${target} = ${namedValueCode(variables, name)};`;
  return userCode(site, `${target} = ${program.constant(ask)}(${siblingsCode(program, variables)});`);
}

/** Statements that declare `count`, and pass a prefix. The plain function takes over for a bigint or a bad value. */
function countCode(site: Site, extent: Extent): string {
  if (extent.kind === "fixed") return `const count = ${extent.count};`;
  if (extent.kind === "toEnd") return "const count = end - at;";
  const { program } = site;
  const length = program.newName("length");
  const stored =
    extent.kind === "prefixed"
      ? stepCode(site, extent.prefix, length)
      : earlierCode(site, extent.name, extent.lengthIn, length);
  return `const lengthAt = at;
    let ${length};
    ${stored}
    const count = typeof ${length} === "number" && ${length} >>> 0 === ${length} && ${length} >= ${extent.minus}
      ? ${length} - ${extent.minus}
      : ${program.constant(checkedLength)}(${program.constant(extent)}, ${length}, bytes, lengthAt);`;
}

function regionCode(site: Site, { extent, inner }: SizedForm, target: string): string {
  return `${countCode(site, extent)}
    ${requireBytes(site, "count")}
    const outerEnd = end;
    reading.end = end = at + count;
    try {
      ${stepCode(site, inner, target)}
    } catch (error) {
      throw ${site.program.constant(inRegion)}(error);
    }
    at = end;
    reading.end = end = outerEnd;`;
}

/** Statements that set `arm` from `tag`. A tag that is not of the keys' type is left to the plain function. */
function armCode({ program }: Site, form: ChoiceForm): string {
  const keys = [...form.keys.keys()];
  const areNumbers = keys.every((key) => Number.isFinite(Number(key)) && String(Number(key)) === key);
  const labels = keys.map((key, arm) => `case ${areNumbers ? Number(key) : quoted(key)}: arm = ${arm}; break;`);
  const plain = `${program.constant(checkedArm)}(${program.constant(form)}, tag, bytes, at)`;
  const isUnlisted = form.arms.length > keys.length ? `typeof tag === "${areNumbers ? "number" : "string"}"` : "false";
  return `switch (tag) {
    ${labels.join("\n")}
    default: arm = ${isUnlisted} ? ${keys.length} : ${plain};
  }`;
}

function choiceCode(site: Site, form: ChoiceForm, target: string): string {
  const within = { ...site, isInChoice: true };
  return `let tag, arm;
    ${earlierCode(site, form.name, form.tagIn, "tag")}
    ${armCode(site, form)}
    switch (arm) {
      ${form.arms.map((field, arm) => `case ${arm}: ${stepCode(within, field, target)} break;`).join("\n")}
    }`;
}

/** The code behind a function is generated on its first use: until then, the function may not be callable. */
function deferredCode({ program, variables }: Site, { resolve }: DeferredForm, target: string): string {
  const names = [...variables.keys()];
  const link: { codec?: Codec; read?: Generated } = {};
  function complete(): void {
    const { field, codec } = resolve();
    link.codec = codec;
    link.read = generatedReader(field, names) ?? plainReader(codec, names);
  }
  const linked = program.constant(link);
  return `if (${linked}.read === undefined) ${program.constant(complete)}();
    reading.offset = at;
    ${program.constant(descend)}(reading, ${linked}.codec);
    ${target} = ${linked}.read(${["reading", ...variables.values()].join(", ")});
    reading.depth--;
    at = reading.offset;`;
}

function plainReader({ decode }: Codec, names: readonly string[]): Generated {
  return (reading, ...earlier) => decode(reading, Object.fromEntries(names.map((name, at) => [name, earlier[at]])));
}

/** Statements that read `field` into `target`, and move `at` past it. */
function stepCode(site: Site, field: FieldType, target: string): string {
  const { program } = site;
  if (isFixed(field)) {
    return `${requireBytes(site, field.size)}\n${target} = ${fixedCode(program, field, 0, "bytes")};\nat += ${field.size};`;
  }
  const form = formOf(field);
  if (form?.kind === "sized") return `{\n${regionCode(site, form, target)}\n}`;
  if (form?.kind === "choice" && !site.isInChoice) return `{\n${choiceCode(site, form, target)}\n}`;
  if (form?.kind === "deferred") return deferredCode(site, form, target);
  if (form?.kind === "run") {
    return `{
      ${countCode(site, form.extent)}
      ${requireBytes(site, "count")}
      ${target} = ${program.constant(form.take)}(bytes, at, at += count);
    }`;
  }
  return `reading.offset = at;\n${target} = ${callCode(site, field)};\nat = reading.offset;`;
}

function alignCode(site: Site, boundary: number): string {
  if (boundary <= 1) return "";
  return `gap = (${boundary} - (at - start) % ${boundary}) % ${boundary};
    ${requireBytes(site, "gap")}
    at += gap;`;
}

function structCode(site: Site, { members, endBoundary }: StructForm): string {
  const { program } = site;
  const variables = new Map(site.variables);
  const properties: [string, string][] = [];
  const steps = members.map(({ name, field, boundary }) => {
    const target = isFiller(field) ? "ignored" : program.newName("member");
    const code = `step = ${quoted(name)};\n${alignCode(site, boundary)}\n${stepCode({ program, variables }, field, target)}`;
    if (!isFiller(field)) {
      variables.set(name, target);
      properties.push([name, target]);
    }
    return code;
  });
  return `const start = at;
    let ${["ignored", "gap", "step", ...properties.map(([, variable]) => variable)].join(", ")};
    ${program.inField("step", steps.join("\n"))}
    ${alignCode(site, endBoundary)}
    result = ${program.object(properties)};`;
}

function elementsCode(site: Site, { element, extent }: ArrayForm): string {
  const { program, variables } = site;
  const inNextElement = (statements: string) => program.inField('"[" + values.length + "]"', statements);
  if (isFixed(element) && element.size > 0 && extent.kind !== "until") {
    if (extent.kind !== "toEnd") return fixedElementsCode(program, element, "count", "bytes");
    return `${fixedElementsCode(program, element, `Math.floor((end - at) / ${element.size})`, "bytes")}
      if (at < end) ${inNextElement(requireBytes(site, element.size))}`;
  }
  const ending =
    extent.kind === "until" &&
    userCode(site, `isLast = ${program.constant(extent.test)}(value, ${siblingsCode(program, variables)});`, "start");
  const goesOn = extent.kind === "toEnd" ? "at < end" : ending ? "!isLast" : "values.length < count";
  const loop = `while (${goesOn}) {
      const start = at;
      let value;
      ${stepCode(site, element, "value")}
      if (at === start) {
        reading.offset = at;
        ${program.constant(countEmptyElement)}(reading, ${program.constant(extent)}, count - values.length - 1);
      }
      ${ending || ""}
      values.push(value);
    }`;
  return `const values = [];\nlet isLast = false;\n${inNextElement(loop)}`;
}

function arrayCode(site: Site, form: ArrayForm): string {
  const { element, extent } = form;
  const count =
    extent.kind === "toEnd" || extent.kind === "until"
      ? "const count = 0;"
      : `${countCode(site, extent)}\n${requireBytes(site, `count * ${codecOf(element).minSize}`)}`;
  return `${count}\n${elementsCode(site, form)}\nresult = values;`;
}

/** What gives the statements that read `field` into `result`, unless only the plain reader can. */
function coderOf(field: FieldType): ((site: Site) => string) | undefined {
  const form = formOf(field);
  if (isFixed(field) || form?.kind === "sized" || form?.kind === "choice") {
    return (site) => stepCode(site, field, "result");
  }
  if (form?.kind === "struct") return (site) => structCode(site, form);
  // Elements that hold empty ones are left to the plain reader, which limits those.
  return form?.kind === "array" && !codecOf(form.element).emptyElements ? (site) => arrayCode(site, form) : undefined;
}

function functionName(program: Program, field: FieldType, names: readonly string[]): string | undefined {
  const code = coderOf(field);
  if (!code || program.countOfFunctions(field) > MAX_VARIANTS) return undefined;
  const variables = new Map(names.map((name, index) => [name, `earlier${index}`]));
  const body = () => `${PROLOGUE}\nlet result;\n${code({ program, variables })}\nreading.offset = at;\nreturn result;`;
  return program.functionFor(field, ["reading", ...variables.values()].join(", "), body, JSON.stringify(names));
}

/** An expression that reads `field` at `reading.offset`. */
function callCode({ program, variables }: Site, field: FieldType): string {
  const codec = codecOf(field);
  const seen = new Map(namesSeen(codec, variables.keys()).map((name) => [name, variables.get(name) as string]));
  const name = functionName(program, field, [...seen.keys()]);
  if (name !== undefined) return `${name}(${["reading", ...seen.values()].join(", ")})`;
  return `${program.constant(codec.decode)}(reading${looksOutward(codec) ? `, ${siblingsCode(program, seen)}` : ""})`;
}

const generatedReaders = /* @__PURE__ */ new WeakMap<FieldType, Map<string, Generated | undefined>>();

/** A reader that is passed the earlier fields `names`. Undefined where none can be generated. */
function generatedReader(field: FieldType, names: readonly string[]): Generated | undefined {
  const variants = generatedReaders.get(field) ?? new Map<string, Generated | undefined>();
  generatedReaders.set(field, variants);
  const key = JSON.stringify(names);
  if (!variants.has(key) && coderOf(field)) {
    variants.set(key, generate((program) => functionName(program, field, names) as string) as Generated | undefined);
  }
  return variants.get(key);
}

export function generatedDecoder(field: FieldType): Codec["decode"] | undefined {
  const codec = codecOf(field);
  const alone = generatedReader(field, []);
  if (!alone || !looksOutward(codec)) return alone;
  return (reading, siblings) => {
    const visible = Object.keys(siblings);
    if (visible.length === 0) return alone(reading);
    const names = namesSeen(codec, visible);
    const read = generatedReader(field, names);
    return read ? read(reading, ...names.map((name) => siblings[name])) : codec.decode(reading, siblings);
  };
}
