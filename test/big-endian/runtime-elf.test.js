import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { FORMATS } from "../runtime/support/formats.js";
import { runOnBigEndian } from "./host.js";

const output = (command, args) =>
  execFileSync(command, args, { encoding: "utf8", maxBuffer: 2 ** 28, env: { ...process.env, LC_ALL: "C" } });

function readelf(option, path) {
  try {
    return output("readelf", ["--wide", option, path]);
  } catch (cause) {
    throw new Error("These tests need readelf: apt-get install binutils", { cause });
  }
}

const fileOfPackage = (name, ending) =>
  output("dpkg", ["-L", name])
    .split("\n")
    .find((path) => path.endsWith(ending));

const rowsOf = (text, pattern) => [...text.matchAll(pattern)].map((match) => match.slice(1));
const hex = (digits) => BigInt(digits.startsWith("0x") ? digits : `0x${digits}`);

const SYMBOL_TYPES = { NOTYPE: 0, OBJECT: 1, FUNC: 2, SECTION: 3, FILE: 4, TLS: 6, IFUNC: 10 };
const BINDINGS = { LOCAL: 0, GLOBAL: 1, WEAK: 2, UNIQUE: 10 };

function accordingToReadelf(path) {
  const header = Object.fromEntries(rowsOf(readelf("--file-header", path), /^ +(.+?): +(.+)$/gm));
  const segment = /^ {2}\S+ +(0x\w+) (0x\w+) (0x\w+) (0x\w+) (0x\w+) [RWE ]{3} (\w+)$/gm;
  const section = /^ +\[ *\d+\] (\S*) +\S+ +(\w{8,}) (\w{6,}) (\w{6,}) (\w{2,}) +[A-Za-z]* +(\d+) +(\d+) +(\d+)$/gm;
  const symbol = /^ +\d+: (\w+) +(\w+) (\w+) +(\w+) +\w+ +\w+ ([^@\s]*)/gm;
  return {
    order: header.Data.endsWith("big endian") ? "BE" : "LE",
    entry: BigInt(header["Entry point address"]),
    counts: [header["Number of program headers"], header["Number of section headers"]].map(Number),
    segments: rowsOf(readelf("--segments", path), segment).map((row) => row.map(hex)),
    sections: rowsOf(readelf("--sections", path), section).map(([name, ...numbers]) => [
      name,
      ...numbers.slice(0, 4).map(hex),
      ...numbers.slice(4).map(BigInt),
    ]),
    symbols: rowsOf(readelf("--symbols", path), symbol).map(([value, size, type, binding, name]) => [
      hex(value),
      BigInt(size),
      SYMBOL_TYPES[type],
      BINDINGS[binding],
      // readelf shows the name of the section for a symbol that stands for one.
      type === "SECTION" ? "" : name,
    ]),
  };
}

const numbersOf = (entry, names) => names.map((name) => BigInt(entry[name]));

function accordingToExample({ order, header, segments, sections, symbols }) {
  return {
    order,
    entry: BigInt(header.entry),
    counts: [segments.length, sections.length],
    segments: segments.map((segment) =>
      numbersOf(segment, ["offset", "address", "physicalAddress", "fileSize", "memorySize", "alignment"]),
    ),
    sections: sections.map((section) => [
      section.name,
      ...numbersOf(section, ["address", "offset", "size", "entrySize", "link", "info", "alignment"]),
    ]),
    symbols: symbols.map(({ value, size, info, name }) => [BigInt(value), BigInt(size), info.type, info.binding, name]),
  };
}

describe.each([
  ["this host", (script, args) => output(process.execPath, [script, ...args])],
  ["s390x", runOnBigEndian],
])("examples/formats/elf.js on %s", (_, run) => {
  it.each([
    ["a program of this host", "LE", () => fileOfPackage("dpkg", "/bin/dpkg")],
    ["a library for s390x", "BE", () => fileOfPackage("libc6-s390x-cross", "/libm.so.6")],
    ["a 32-bit object", "BE", () => join(FORMATS, "big32.elf")],
  ])("agrees with readelf on %s", (_, order, find) => {
    const path = find();
    const actual = accordingToExample(JSON.parse(run(join(FORMATS, "elf.js"), [path])));
    expect(actual).toEqual(accordingToReadelf(path));
    expect(actual.order).toBe(order);
    expect(actual.symbols.length).toBeGreaterThan(3);
  });
});
