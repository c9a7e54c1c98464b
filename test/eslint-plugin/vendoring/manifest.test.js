import fc from "fast-check";
import { expect, test } from "vitest";
import { withRuntimeKey } from "../../../eslint-plugin/src/standalone/vendoring/manifest-text.ts";

const edited = (text, path = "./e.js") => withRuntimeKey(Buffer.from(text), path).toString();

test.each([
  ["{}", '{"endian":{"runtime":"./e.js"}}'],
  ["{\n}\n", '{\n  "endian": {\n    "runtime": "./e.js"\n  }\n}\n'],
  ['{ "b": 1.0, "2": "\\u00e9" }', '{ "b": 1.0, "2": "\\u00e9", "endian": {"runtime": "./e.js"} }'],
  [
    '\uFEFF{\r\n\t"files": ["a",  "é"]\r\n}',
    '\uFEFF{\r\n\t"files": ["a",  "é"],\r\n\t"endian": {\r\n\t\t"runtime": "./e.js"\r\n\t}\r\n}',
  ],
  ['{"endian" : { "runtime" : "x" , "a":1 }, "z":1}', '{"endian" : { "runtime" : "./e.js" , "a":1 }, "z":1}'],
  ['{"endian":{"a":1}}', '{"endian":{"a":1,"runtime":"./e.js"}}'],
  ['{"endian":{},"endian":null}', '{"endian":{},"endian":{"runtime":"./e.js"}}'],
])("%j", (before, after) => {
  expect(edited(before)).toBe(after);
});

test("any manifest gains the key as one insertion", () => {
  const manifests = fc.dictionary(fc.string({ unit: "grapheme" }), fc.jsonValue({ maxDepth: 2 }));
  fc.assert(
    fc.property(manifests, fc.constantFrom("", "\t", "    "), (manifest, indent) => {
      const before = JSON.stringify(manifest, undefined, indent);
      const after = edited(before, './é".js');
      expect(JSON.parse(after)).toEqual({ ...JSON.parse(before), endian: { runtime: './é".js' } });
      const kept = before.slice(0, -1).trimEnd();
      expect(after.startsWith(kept) && after.endsWith(before.slice(kept.length))).toBe(true);
    }),
    { seed: 1 },
  );
});
