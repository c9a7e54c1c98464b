import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { Linter } from "eslint";
import { analysisOf } from "../../../eslint-plugin/src/analysis/file.ts";
import { Placement, recordsAt } from "../../../eslint-plugin/src/analysis/layout/index.ts";
import { lendParser } from "../../../eslint-plugin/src/analysis/program/imports/host.ts";
import { parser } from "../../../eslint-plugin/src/standalone/parser.ts";

/** A parsed file whose imports can be followed. */
export function load(path, text = readFileSync(path, "utf8")) {
  const linter = new Linter({ cwd: dirname(path) });
  const create = (context) => (lendParser(analysisOf(context.sourceCode), context), {});
  const config = {
    files: ["**/*.{js,cjs,mjs,ts}"],
    linterOptions: { noInlineConfig: true },
    languageOptions: { parser },
    plugins: { probe: { rules: { lend: { create } } } },
    rules: { "probe/lend": "error" },
  };
  const error = linter.verify(text, [{ ignores: ["!**/node_modules/"] }, config], path).find(({ fatal }) => fatal);
  if (error) throw new SyntaxError(error.message);
  return linter.getSourceCode();
}

/** The records at the `‸`. Code that starts with `ts ` is TypeScript. */
export function recordsOf(marked) {
  const [code, name] = marked.startsWith("ts ") ? [marked.slice(3), "sample.ts"] : [marked, "sample.js"];
  return recordsAt(load(`${import.meta.dirname}/${name}`, code.replace("‸", "")), code.indexOf("‸"));
}

/** "4: uint16 LE width". A size is given where the type does not have one. */
export function describeField({ offset, size, type, order, name, constant, scalar }) {
  const words = [scalar ? type : `${type}[${size}]`, order, name, constant && `= ${constant}`];
  return `${offset}: ${words.filter(Boolean).join(" ")}`;
}

export function placedIn(record, bytes, at = 0) {
  const source = { size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
  return [...new Placement(record, source, at).fields()].map((placed) => ({
    ...placed,
    field: record.fields[placed.field],
  }));
}

/**
 * What is wrong with some placed fields, given the `{ offset, size, order }` of each access that really happened.
 * A byte may be part of a wider field, and an element part of an array.
 */
export function disagreements(placed, accesses) {
  const known = placed.filter(({ offset, size }) => offset !== undefined && size !== undefined);
  const bytesOf = ({ offset, size }) => Array.from({ length: size }, (_, index) => offset + index);
  const touched = new Set(accesses.flatMap(bytesOf));
  const invented = known.filter(
    (each) => each.isCertain && each.field.scalar && !bytesOf(each).every((byte) => touched.has(byte)),
  );
  const explains = ({ offset, size, order, field }, access) =>
    offset <= access.offset &&
    access.offset + access.size <= offset + size &&
    (access.size === 1 ||
      !field.scalar ||
      ((order ?? access.order) === access.order && field.scalar.size >= access.size));
  const missed = accesses.filter((access) => !known.some((each) => explains(each, access)));
  return {
    invented: invented.map(({ offset, field }) => `${offset}: ${describeField(field)}`),
    missed: missed.map(({ offset, size, order }) => `${offset}: ${size} ${order ?? ""}`),
  };
}
