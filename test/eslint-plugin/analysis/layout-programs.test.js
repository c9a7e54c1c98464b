import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { recordsAt } from "../../../eslint-plugin/src/analysis/layout/index.ts";
import { describeField, load } from "./layout-support.js";

const FOLDER = join(import.meta.dirname, "layout-programs");

const TWO_RECORDS = [
  ["0: uint32 LE count", "4: uint16 LE version"],
  ["0: uint16 LE id", "2: uint32 LE length"],
];

const LAYOUTS = {
  "buffer-copy-missed.js": [
    ["0: uint32 LE id", "4: bytes[8] key", "12: uint16 LE flags", "14: bytes[body.length] body"],
  ],
  "clipped-offset-column.js": [
    ["base + 0: uint32 BE serial", "base + 4: uint32 BE refresh", "base + 8: uint32 BE retry"],
  ],
  "consumed-buffer-phantom-fields.js": [["0: uint32 BE tag", "4: uint16 BE size", "6: bytes[?] pending"]],
  "counted-loop-shown-as-gap.js": [["0: uint32 LE id", "4: uint16[4] LE dims", "12: uint32 LE flags"]],
  "cursor-moved-in-argument.js": [["0: text[2] tag", "2: uint32 LE size", "6: uint16 LE planes"]],
  "flushed-scratch-buffer.js": TWO_RECORDS,
  "helper-local-names.js": [
    [
      "0: uint32 BE sent (whole)",
      "4: uint32 BE sent (part)",
      "8: uint32 BE received (whole)",
      "12: uint32 BE received (part)",
    ],
  ],
  "imported-helper": [["0: uint8 kind", "2: int16 LE code", "4: float32 LE scale", "8: uint8 unit"]],
  "imported-offset-constants": [["4: uint16 LE count", "6: uint32 LE size"]],
  "imported-reader-class": [["0: uint16 LE format", "2: uint32 LE length"]],
  "inherited-reader-method.js": [["4: uint8 wordSize", "5: uint8 order", "16: uint16 variable type"]],
  "initialiser-replaces-name.js": [["0: uint16 LE delay"]],
  "mutable-property-as-offset.js": [
    [
      "at + 0: unknown[?] first",
      "at + label.used + 0: unknown[?] second",
      "base + 0: uint32 BE serial",
      "base + 4: uint32 BE ttl",
    ],
  ],
  "own-reader-class.js": [["0: uint16 BE format", "2: uint32 BE length"]],
  "refilled-scratch-buffer.js": TWO_RECORDS,
  "required-struct-parts": [["0: uint8 head.kind", "1: int16 LE at.x", "3: int16 LE at.y", "5: uint8 level"]],
  "short-circuit-cursor.js": [
    ["0: uint8 = 65", "1: uint8 = 66", "2: uint8 = 67", "3: uint16 LE width", "5: uint8 depth"],
  ],
  "sign-extended-pair.js": [["0: uint8 flags", "1: int16 BE temperature", "3: uint16 BE battery"]],
  "table-lookup-byte.js": [["4: uint8 wordSize", "5: uint8 order"]],
  "wide-typed-array-header.js": [["0: int32 host magic", "8: int32 host height", "12: int32 host width"]],
};

test.each(readdirSync(FOLDER))("%s has its layout", (name) => {
  const sourceCode = load(join(FOLDER, name, name.endsWith(".js") ? "" : "main.js"));
  const [, subject] = /`(\w+)`/.exec(sourceCode.text);
  const last = sourceCode.ast.tokens.findLast(({ value }) => value === subject);
  const records = recordsAt(sourceCode, last.range[0]).sort((a, b) => a.groups[0].line - b.groups[0].line);
  expect(records.map(({ fields }) => fields.map(describeField))).toEqual(LAYOUTS[name]);
});
