import { freeForm } from "./free-form.js";
import { join } from "./joins.js";
import { accesses, views } from "./memory.js";
import { loneOperation, split, varint, writes } from "./numbers.js";
import { randomFrom } from "./random.js";

/**
 * A family gives the `body` of a function that pushes its results to `out`, and any `helpers` above it. The body has a
 * number `n`, untyped bytes `raw`, and the same bytes under each name of `MEMORIES`. Text in «» is only for TypeScript.
 * Where the fix contract lets an autofix change a result, `mended` lists the right programs, in the same form. A
 * program `isUnlabelled` where its family cannot tell which autofixes the contract allows.
 */
const FAMILIES = [join, join, join, join, join, loneOperation, loneOperation, split, varint, writes, accesses, views];

const MEMORIES = {
  b: ["Uint8Array", "Uint8Array.from(raw)"],
  s: ["Int8Array", "Int8Array.from(raw)"],
  buf: ["Buffer", "Buffer.from(raw)"],
  view: ["DataView", "new DataView(Uint8Array.from(raw).buffer)"],
};

const eachMemory = (write) => Object.entries(MEMORIES).map(([name, [type, made]]) => write(name, type, made));

/** The ways in which a program shows what its memories are. */
const HEADS = {
  constructed(body) {
    const isUsed = (name) => new RegExp(`\\b${name}\\b`).test(body);
    const declarations = eachMemory((name, _, made) => (isUsed(name) ? `\nconst ${name} = ${made};` : ""));
    return `export function run(out, raw, n) {${declarations.join("")}`;
  },
  documented: () =>
    `/**\n${eachMemory((name, type) => ` * @param {${type}} ${name}\n`).join("")} */\n` +
    `export function run(out, raw, n, ${Object.keys(MEMORIES).join(", ")}) {`,
  annotated: () => `export function run(out, raw, n«: number», ${eachMemory((name, type) => `${name}«: ${type}»`)}) {`,
};

const withoutTypes = (text) => text.replace(/«(.*?)»/g, (_, types) => " ".repeat(types.length));

/** `script` is `code` as JavaScript, with everything at the same position. */
export function programFor(seed) {
  const random = randomFrom(seed);
  const family = random.oneIn(5) ? freeForm : random.pick(FAMILIES);
  const head = random.oneIn(12) ? "annotated" : random.pick(["constructed", "constructed", "documented"]);
  const runtime = random.oneIn(4) ? false : "endian-runtime";
  const draft = family(random);
  const textOf = ({ helpers = "", body }) => `${helpers}\n${HEADS[head](draft.body)}\n${body}\n}\n`;
  const script = withoutTypes(textOf(draft));
  return {
    code: head === "annotated" ? textOf(draft).replace(/[«»]/g, "") : script,
    script,
    settings: { filename: head === "annotated" ? "file.ts" : "file.js", runtime },
    mended: draft.mended?.map((each) => withoutTypes(textOf(each))) ?? [],
    isUnlabelled: draft.isUnlabelled === true,
    randomBytes: (length) => Array.from({ length }, () => random.pick([0, 0x80, 0xff, random.below(256)])),
  };
}
