import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { workspaceForTest } from "../language-server/support/fixtures.js";
import { asText, elfValues, REAL_FILES } from "./real-files.js";

function layoutOf(parser, sample) {
  const args = ["dist/endian-layout.cjs", parser, "--sample", sample, "--format", "json"];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8", maxBuffer: 2 ** 24, timeout: 60_000 }));
}

function valuesIn({ fields }) {
  const reached = fields.filter(({ value }) => value !== undefined);
  return Object.fromEntries(
    reached.map((field) => [field.name, (field.occurrences ?? [field]).map(({ value }) => String(value))]),
  );
}

test.each(REAL_FILES)("endian-layout reads $title as an independent tool does", ({ parser, file, expected }) => {
  expect(valuesIn(layoutOf(`examples/layouts/${parser}`, file).records[0])).toMatchObject(expected());
});

test.each(["big32.elf", "little64.elf"])(
  "endian-layout follows the runtime's records through %s as readelf does",
  (name) => {
    const file = `examples/formats/${name}`;
    const { records } = layoutOf("examples/formats/elf.js", file);
    const { entry, tableOffset, sectionCount, offset, size } = elfValues(file);
    const expected = {
      entry,
      sectionsOffset: tableOffset,
      sectionCount,
      "sections[].offset": offset,
      "sections[].size": size,
    };
    expect(valuesIn(records.find(({ within }) => within === "readElf"))).toMatchObject(asText(expected));
  },
);

test("endian-layout refuses a pipe, and does not wait for it", () => {
  const pipe = workspaceForTest().path("pipe");
  execFileSync("mkfifo", [pipe]);
  expect(() => layoutOf("examples/layouts/wav.js", pipe)).toThrow(/not a regular file/);
});
