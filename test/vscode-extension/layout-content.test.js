import { expect, test } from "vitest";
import { contentOf } from "../../vscode-extension/src/layout-view/content";
import { recordOf } from "../language-server/support/records.js";

const layout = { records: [recordOf({ name: "width", type: "uint16", order: "LE" })] };
const contentFor = (controls, samplePath, result = layout) =>
  contentOf(result, "/src/a.js", { hex: "", at: "", given: "", isHexadecimal: false, ...controls }, samplePath);

test("pasted hex is applied at an offset, which may be shown in hexadecimal", () => {
  const { tables, status } = contentFor({ hex: "00 01 02", at: "0x1", isHexadecimal: true });
  expect(tables[0].rows[0].cells).toEqual(["0x01", "2", "uint16 LE", "width", "513", "258", "513"]);
  expect(status).toBe("1 record in a.js, applied to the pasted hex (3 bytes)");
});

test.each([
  [{ hex: "0g" }, undefined, /"0g" is not hex/],
  [{ hex: "00", at: "-1" }, undefined, /not an offset/],
  [{ hex: "00", at: "2" }, undefined, /past the end/],
  [{ hex: "00", given: "port" }, undefined, /not a name and a value/],
  [{}, "/no/such/file", /Cannot read/],
])("bad input, %j %s, is named beside the plain layout", (controls, samplePath, reason) => {
  const { tables, error, hasSample } = contentFor(controls, samplePath);
  expect([error, hasSample]).toEqual([expect.stringMatching(reason), true]);
  expect(tables[0].rows[0].cells).toEqual(["0", "2", "uint16 LE", "width"]);
});

test("says when the code does not parse", () => {
  expect(contentFor({}, undefined, { ...layout, isStale: true }).status).toContain("as it last parsed");
});
