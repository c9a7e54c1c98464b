import { truncateSync, appendFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { markdownOf } from "../../language-server/src/layout-tables/markdown";
import { readingsOf } from "../../language-server/src/layout-tables/readings";
import { sourceOf, withSampleFile } from "../../language-server/src/layout-tables/samples";
import { tableOf } from "../../language-server/src/layout-tables/table";
import { workspaceForTest } from "./support/fixtures.js";
import { recordOf } from "./support/records.js";

const sampleOf = (hex, at = 0) => ({ source: sourceOf(Buffer.from(hex, "hex")), at, maxPasses: 10 });

test("a number, its other order and its other sign are what a DataView reads", () => {
  const methods = [
    "Uint8",
    "Int8",
    "Uint16",
    "Int16",
    "Uint32",
    "Int32",
    "BigUint64",
    "BigInt64",
    "Float32",
    "Float64",
  ];
  const inputs = [fc.uint8Array({ minLength: 8, maxLength: 8 }), fc.constantFrom(...methods), fc.boolean()];
  const property = fc.property(...inputs, (bytes, method, isLittleEndian) => {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    const record = recordOf({ type: method.replace("Big", "").toLowerCase(), order: isLittleEndian ? "LE" : "BE" });
    const [[{ value, otherOrder = value, otherSign = value }]] = readingsOf(record, {
      source: sourceOf(bytes),
      at: 0,
      maxPasses: 1,
    }).byField;
    const flipped = method.includes("Uint") ? method.replace("Uint", "Int") : method.replace("Int", "Uint");
    const expected = [
      [method, isLittleEndian],
      [method, !isLittleEndian],
      [flipped, isLittleEndian],
    ];
    const text = (number) => (Object.is(number, -0) ? "-0" : String(number));
    expect([value, otherOrder, otherSign].map(String)).toEqual(
      expected.map(([name, flag]) => text(view[`get${name}`](0, flag))),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test.each([
  [{ type: "int16", order: "BE" }, "fffe", ["-2", "-257", "65534"]],
  [{ type: "uint24", order: "LE" }, "010280", ["8389121", "66176", "-8388095"]],
  [{ type: "float32", order: "BE" }, "3dcccccd", ["0.1", "-429492130", "", "-107605600"]],
  [{ type: "uint16", order: "variable" }, "0100", ["1 LE", "256 BE", ""]],
  [{ type: "int8[5]", count: 5 }, "01ff030405", ["1, -1, 3, 4, …", "", "1, 255, 3, 4, …"]],
  [{ type: "bytes", size: 9 }, "000102030405060708", ["00 01 02 03 04 05 06 07…", "", ""]],
  [{ type: "text", size: 6 }, "c3a9221b000a", ['"é\\"\\u001b\\0\\u000a"', "", ""]],
  [{ type: "cstring", size: 3 }, "e96800", ['"éh"', "", ""]],
  [{ type: "text", size: 4, encoding: "utf16le" }, "6800e900", ['"hé"', "", ""]],
  [{ type: "text", size: 2, encoding: "latin1" }, "c3a9", ['"Ã©"', "", ""]],
  [{ type: "4 bits", size: 2, order: "BE", bits: { from: 8, width: 4 } }, "1f23", ["15", "3", "-1"]],
  [{ type: "uleb128", size: 3 }, "e58e26", ["624485", "", ""]],
  [{ type: "sleb128", size: 3 }, "c0bb78", ["-123456", "", ""]],
  [{ type: "zigzag", size: 1 }, "03", ["-2", "", ""]],
  [{ type: "uint32", order: "LE" }, "010203", ["past the end", "", ""]],
])("%j over %s", (field, hex, cells) => {
  expect(tableOf(recordOf(field), 10, sampleOf(hex)).rows[0].cells.slice(4)).toEqual(cells);
});

test("the dump gives each byte to its field, and leaves out the middle of a long one", () => {
  const record = recordOf({ type: "uint16", order: "LE" }, { type: "bytes", size: 200 });
  const { dump } = tableOf(record, 16, sampleOf("41".repeat(300), 1));
  expect(dump.map(({ offset, followsGap }) => `${followsGap ? "… " : ""}${offset}`)).toEqual([
    "0x0000",
    "0x0010",
    "0x0020",
    "… 0x00C0",
  ]);
  expect(dump[0].bytes.slice(0, 4).map(({ row }) => row)).toEqual([undefined, 0, 0, 1]);
  expect(dump[3].bytes.findIndex(({ row }) => row === undefined)).toBe(11);
});

describe("a sample file", () => {
  test("of 6 GiB is read only where the fields are", () => {
    const file = workspaceForTest({ sparse: "" }).path("sparse");
    const size = 6 * 2 ** 30;
    truncateSync(file, size);
    appendFileSync(file, Uint8Array.of(1, 2));
    let bytesRead = 0;
    const { rows } = withSampleFile(file, (source) => {
      const read = (offset, length) => ((bytesRead += length), source.read(offset, length));
      const record = recordOf({ type: "bytes", size }, { type: "uint16", order: "BE" });
      return tableOf(record, 10, { source: { ...source, read }, at: 0, maxPasses: 1 });
    });
    expect(rows[1].cells.slice(0, 5)).toEqual([String(size), "2", "uint16 BE", "", "258"]);
    expect(bytesRead).toBeLessThan(200);
  });
});

test("Markdown keeps the user's names and bytes as text", () => {
  const record = recordOf({ type: "text", size: 3, name: "a|`[b](c)" }, { type: "uint8", name: "plain" });
  expect(markdownOf([tableOf({ ...record, name: "<b>" }, 10, sampleOf("3c693e07"))]).split("\n")).toEqual([
    "### `<b>` line 1",
    "",
    "| offset | size | type | name | value | other order | other sign |",
    "| ---: | ---: | --- | --- | ---: | ---: | ---: |",
    '| 0 | 3 | text | `` a\\|`[b](c) `` | `"<i>"` |  |  |',
    "| 3 | 1 | uint8 | plain | 7 |  | 7 |",
    "",
  ]);
});
