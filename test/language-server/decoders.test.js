import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { hintsIn } from "../../language-server/src/hints/labels";
import { hoverAt } from "../../language-server/src/hover/dispatch";
import { run } from "../../language-server/src/layout-command/run";
import { load } from "../eslint-plugin/analysis/layout-support.js";

const FOLDER = join(import.meta.dirname, "decoders");

beforeEach(() => {
  vi.stubEnv("FORCE_COLOR", "0");
  return vi.unstubAllEnvs;
});

const textOf = (target, ...args) => run([join(FOLDER, target), ...args]).output;
const dataOf = (...args) => JSON.parse(textOf(...args, "--format", "json"));
const recordsOf = (...args) => dataOf(...args).records;

/** "name=value" for each row of the first record, in the order of the bytes. */
function valuesOf(...args) {
  const rows = recordsOf(...args)[0].fields.flatMap((field) =>
    (field.occurrences ?? [field]).map((each) => ({ ...field, ...each })),
  );
  const placed = rows.filter(({ value }) => value !== undefined).sort((a, b) => a.at - b.at);
  return placed.map(({ name, value, decoded = value }) => `${name}=${decoded}`).join(" ");
}

function hintsOf(name) {
  const sourceCode = load(join(FOLDER, name));
  return hintsIn(sourceCode, [0, Infinity]).map(({ label }) => label);
}

const PNG = `89504e470d0a1a0a 0000000d 49484452 00000007 00000005 0803000000 01020304`;

test.each([
  ["bit-fields.js", "2AD55ABCC404", "version=2 type=10 alarm=1 battery=85 mode=5 level=2748 rssi=-60 door=true"],
  ["five-ways-to-a-sign.js", "80C8F3859CFF38FF38", "temperature=-200 t12=-200 t8=-100 tx=-200 ty=-200"],
  [
    "masked-and-scaled.js",
    "CBF6FF38025C81FF9C",
    "batteryStatus=3 batteryMv=3062 temperature=-2 humidity=60.4 noConnect=1 ext=1 probe=-100",
  ],
  ["masked-word-in-helper.js:5", "010000ff", "timestamp=4278190081"],
  ["extended-in-a-loop.js", "0150 0338ff", "tag=1 battery=80 tag=3 temperature=-200"],
  ["nineteen-branches.js", "01755C 0367CCFF", "id=1 type=117 battery=92 id=3 type=103 temperature=65484"],
  [
    "untyped-channel-loop.js",
    "01755C036734FF046865",
    "channel=1 type=117 battery=92 channel=3 type=103 temperature=-20.4 channel=4 type=104 humidity=50.5",
  ],
  [
    "untaken-branch-ends-walk.js",
    "036E20FF6E20FE6E20FD",
    "total=3 kind=n number=255 kind=n number=254 kind=n number=253",
  ],
  ["words-swapped.js", "8000436600010000", "voltage=230.5 energy=1"],
  ["throw-in-a-loop.js", "0201FF380765ABCD", "count=2 type=1 out[]=-200 type=7"],
  ["string-read-hides-hints.ts", "07 0000803f 02 6869", "kind=7 gain=1 null=2 name=hi"],
  ["sub-readers/midi.js", `${"00".repeat(65)}836090`, "delta=480 status=144"],
  ["sub-readers/png.js", PNG, "length=13 type=IHDR width=7 height=5 crc=16909060"],
  ["sub-readers/png.js:8:9", PNG, "width=7 height=5"],
])("%s has what it computes from %s", (target, bytes, expected) => {
  expect(valuesOf(target, "--bytes", bytes)).toBe(expected);
});

test.each([
  ["bytes-and-view/bmp.js", 15],
  ["sub-readers/bmp.js", 6],
  ["string-read-hides-hints.ts", 4],
])("the reader of %s has %i fields, and a hint on each", (name, count) => {
  expect([recordsOf(name)[0].fields.length, hintsOf(name).length]).toEqual([count, count]);
});

describe("bit fields", () => {
  test("have their bits and sign, and overlap nothing", () => {
    const { fields } = recordsOf("bit-fields-by-cursor.js")[0];
    const described = fields.map(
      ({ name, bits, scalar }) => `${name} ${scalar.kind}${bits?.width ?? 8 * scalar.size}@${bits?.from ?? 0}`,
    );
    expect(described.join(", ")).toBe(
      "version uint4@4, mode uint4@0, temperature int16@0, probe int12@4, level uint12@0, rssi int8@0, state uint2@6, battery uint14@0",
    );
    expect(fields.filter(({ shares }) => shares)).toEqual([]);
  });

  test("are drawn under the dump, and other readings go through the scale", () => {
    expect(textOf("masked-and-scaled.js", "--bytes", "CBF6FF38025C81FF9C")).toMatchInlineSnapshot(`
      "bytes in decodeUplink, line 2, 9 bytes

      offset  size  type                  name           value  decoded  other order  other sign
           0     1  uint2, bits 7-6       batteryStatus      3        3                       -1
           0     2  uint14 BE, bits 13-0  batteryMv       3062     3062        14027        3062
           2     2  int16 BE              temperature     -200       -2       145.91      653.36
           4     2  uint16 BE             humidity         604     60.4       2355.4        60.4
           6     1  uint1, bit 7          noConnect          1        1                       -1
           6     1  uint4, bits 3-0       ext                1        1                        1
           7     2  int16 BE              probe           -100     -100       -25345       65436

         0  CB F6 FF 38 02 5C 81 FF 9C                       ...8.\\...

         0  11......           batteryStatus
         0  ..001011 11110110  batteryMv
         6  1.......           noConnect
         6  ....0001           ext
      "
    `);
  });

  test("a hint and a hover agree on a sign that is given later", () => {
    const sourceCode = load(join(FOLDER, "bit-fields-by-cursor.js"));
    expect(hintsOf("bit-fields-by-cursor.js").slice(2, 4)).toEqual(["@1 i16 BE", "@3 i12 BE bits 15-4"]);
    expect(hoverAt(sourceCode, sourceCode.text.indexOf("| bytes[i + 1];")).content.title).toMatch(/\bint16/);
  });
});

test("JSON keeps the raw readings, and has the decoded ones beside them", () => {
  const field = recordsOf("masked-and-scaled.js", "--bytes", "CBF6FF38025C81FF9C")[0].fields[2];
  expect(field).toMatchObject({
    value: -200,
    decoded: -2,
    otherSign: 65336,
    decodedAs: { otherSign: 653.36, otherOrder: 145.91 },
  });
  const [voltage] = recordsOf("words-swapped.js", "--bytes", "4366800000010000")[0].fields;
  expect(voltage).toMatchObject({ type: "float32", isWordSwapped: true, wordsSwapped: 230.5 });
});

test("a row that is read in another file has that place too", () => {
  const { places } = recordsOf("sub-readers/bmp.js")[0].fields[1];
  expect(places).toMatchObject([{ line: 6 }, { file: join(FOLDER, "sub-readers/taking-reader.js"), line: 6 }]);
});

describe("--set", () => {
  test("leaves the rows of one port", () => {
    expect(recordsOf("port-chooses-record.js", "--set", "fPort=2")[0].fields.map(({ name }) => name)).toEqual([
      "temperature",
      "humidity",
    ]);
    expect(valuesOf("port-chooses-record.js", "--set", "input.fPort=5", "--bytes", "070102")).toBe(
      "model=7 firmware=258",
    );
  });

  test("is asked for where it would settle a branch, and a name that nothing rests on is pointed out", () => {
    expect(textOf("port-chooses-record.js", "--bytes", "070102")).toContain(
      "set what is not in the bytes: input.fPort",
    );
    expect(run([join(FOLDER, "port-chooses-record.js"), "--set", "prot=2"]).remark).toContain("does not rest on prot");
  });
});

describe("--expect", () => {
  const matchesOf = (name, bytes, expected) =>
    dataOf(name, "--bytes", bytes, "--expect", expected).expectations[0].matches.map(
      ({ at, type, order }) => `${at} ${type} ${order}`,
    );

  test("lists the readings that give a value under the code's own scale", () => {
    expect(matchesOf("masked-and-scaled.js", "000011F3FD22000000", "temperature=-5.25")).toEqual(["3 int16 LE"]);
    expect(matchesOf("five-ways-to-a-sign.js", "11C880223344556677", "temperature=-200")).toEqual([
      "1 uint16 LE",
      "1 int16 LE",
    ]);
    expect(textOf("masked-and-scaled.js", "--bytes", "00000000", "--expect", "temperature=1.5")).toContain(
      "No reading",
    );
  });

  test.each([
    [["--bytes", "00", "--expect", "heat=1"], /No number is called "heat". There are: batteryStatus/],
    [["--bytes", "00", "--expect", "heat"], /not a name and a value/],
    [["--expect", "temperature=1"], /needs --sample/],
  ])("refuses %j", (args, reason) => {
    expect(() => textOf("masked-and-scaled.js", ...args)).toThrow(reason);
  });
});

describe("nothing false is said", () => {
  test("of a second record, or of a helper's, whose start is not known", () => {
    const bytes = ["--bytes", "AABBCCDD07000900"];
    const placed = (...args) => recordsOf(...args).map(({ fields }) => fields[0].value);
    expect(placed("second-window-at-zero.js", ...bytes)).toEqual([0xddccbbaa, undefined]);
    expect(placed("second-window-at-zero.js:4:9", ...bytes)).toEqual([undefined]);
    expect(placed("second-window-at-zero.js:4:9", ...bytes, "--at", "4")).toEqual([7]);
    expect(placed("untyped-channel-loop.js", "--bytes", "01755C")).toEqual([1, undefined, undefined]);
  });

  test.each([
    ["throw-in-a-loop.js", "0201FF380765ABCD", "throws at line 9"],
    ["unreached-later-pass.js", "03010A023412010B", "do not say when the loop at line 4 ends"],
    ["unreached-recursion.js:12", "0002FFFF01021234", "gave up on the code at line 12, because it calls itself"],
    ["unreached-state-machine.js", "050000000700", "set what is not in the bytes: phase"],
  ])("of what %s reaches", (target, bytes, reason) => {
    expect(textOf(target, "--bytes", bytes)).toContain(reason);
    expect(textOf(target, "--bytes", bytes)).not.toContain("does not reach");
  });

  test("of the passes of a loop whose end is not known", () => {
    expect(valuesOf("unreached-later-pass.js", "--bytes", "03010A023412010B")).toMatch(
      /small=10 .*wide=4660 .*small=11$/,
    );
  });

  test("but a branch that the bytes rule out is not reached", () => {
    expect(textOf("extended-in-a-loop.js", "--bytes", "0150")).toContain("does not reach 1 other field");
  });

  test("by a hint, which has no name for the start of a pass", () => {
    expect(hintsOf("throw-in-a-loop.js")).toEqual(["@0", "@+0", "@+1", "@+1", "@+0"]);
  });

  test("of a gap, which stays in sight", () => {
    expect(textOf("sub-readers/bmp.js", "--bytes", "00".repeat(30))).toMatch(/\n +6 +12 +gap\n/);
  });
});

test("a tree of calls has a record for each function", () => {
  expect(recordsOf("call-tree.js").length).toBeGreaterThanOrEqual(
    readFileSync(join(FOLDER, "call-tree.js"), "utf8").match(/function/g).length - 1,
  );
});
