// The C reader against gcc and Debian's cross compilers, which .ci/run installs.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { masksOf } from "../../eslint-plugin/src/analysis/layout/data/calculate.ts";
import { printAsC } from "../../eslint-plugin/src/declarations/print-c.ts";
import { printAsStruct } from "../../eslint-plugin/src/declarations/print-struct.ts";
import { headerOf } from "../support/c-structs.js";
import { execute } from "../support/execute.js";
import { generatedHeader, probeOf } from "./c-programs.js";

const TARGETS = [
  { name: "x64", prefix: "", abi: "lp64", order: "LE", runner: [] },
  { name: "32-bit ARM", prefix: "arm-linux-gnueabihf-", abi: "ilp32", order: "LE", runner: ["qemu-arm"] },
  { name: "s390x", prefix: "s390x-linux-gnu-", abi: "lp64", order: "BE", runner: ["qemu-s390x"] },
  // No object there may be larger than 32 KiB.
  { name: "AVR", prefix: "avr-", abi: "avr", order: "LE", batch: 25 },
];
const STRUCTS = 400;

const folder = mkdtempSync(path.join(tmpdir(), "endian-c-"));
afterAll(() => rmSync(folder, { recursive: true }));
const write = (name, text) => writeFileSync(path.join(folder, name), text);
const run = (program, ...args) => execFileSync(program, args, { cwd: folder, maxBuffer: 1 << 26, stdio: "pipe" });

/** The members on which the compiler and the reader disagree. */
function disagreements(text, names, target) {
  const structNamed = headerOf(text, target);
  const isBitField = (name) => new RegExp(`\\b${name.split(".").at(-1)} :`).test(text);
  const structs = names.map((name) => {
    const struct = structNamed(name);
    return { ...struct, name, leaves: struct.leaves.map((leaf) => ({ ...leaf, isCut: isBitField(leaf.name) })) };
  });
  write("probed.h", text);
  const batch = target.batch ?? structs.length;
  const batches = Array.from({ length: Math.ceil(structs.length / batch) }, (_, index) =>
    structs.slice(index * batch, (index + 1) * batch),
  );
  return batches.flatMap((own) => probe(own, target));
}

function probe(structs, target) {
  write("probe.c", probeOf('"probed.h"', structs));
  run(`${target.prefix}gcc`, "-std=gnu11", "-w", "-c", "probe.c");
  run(`${target.prefix}objcopy`, "-O", "binary", "--only-section=.probe", "probe.o", "probe.bin");
  return compare(readFileSync(path.join(folder, "probe.bin")), structs, target);
}

function compare(bytes, structs, { order }) {
  let at = 0;
  const take = (size) => bytes.subarray(at, (at += size));
  const word = () => take(4)[`readUInt32${order}`]();
  return structs.flatMap(({ name, size, alignment, leaves }) => {
    const whole = [word(), word()];
    const pairs = leaves.map((leaf) => {
      if (!leaf.isCut) return [leaf.name, [word(), word()], [leaf.offset, leaf.size]];
      const expected = Buffer.alloc(Math.max(size, whole[0]));
      expected.set(
        masksOf(leaf.size, leaf.bits ?? { from: 0, width: 8 * leaf.size }, leaf.order !== "BE"),
        leaf.offset,
      );
      return [leaf.name, take(whole[0]).toString("hex"), expected.toString("hex")];
    });
    return [["", whole, [size, alignment]], ...pairs]
      .filter(([, compiled, read]) => String(compiled) !== String(read))
      .map(([member, compiled, read]) => `${name}.${member}: gcc has ${compiled}, not ${read}`);
  });
}

describe.each(TARGETS)("on $name", (target) => {
  test("every struct in elf.h is laid out as gcc does", () => {
    // Its one other include is the host's, and declares no type.
    const text = readFileSync("/usr/include/elf.h", "utf8").replace(/^#include <(?!stdint).*/gm, "");
    const names = [...text.matchAll(/^\} (Elf\w+);/gm)].map(([, name]) => name);
    expect(names.length).toBe(text.match(/^typedef (?:struct|union)/gm).length);
    expect(names.length).toBeGreaterThan(35);
    expect(disagreements(text, names, target)).toEqual([]);
  });

  test("so are generated structs", () => {
    const { text, names } = generatedHeader(Number(process.env.SEED ?? 1), STRUCTS);
    expect(disagreements(text, names, target).slice(0, 5)).toEqual([]);
  });

  test("a struct that is printed as C has the same members in the same places", () => {
    const { text, names } = generatedHeader(2, 100);
    const structNamed = headerOf(text, target);
    const printed = printAsC(names.map((name) => ({ name, type: structNamed(name).type, leftOut: [] })));
    const printedNamed = headerOf(printed, target);
    const placesIn = ({ size, leaves }) => [
      size,
      leaves
        .filter(({ name }) => !name.includes("padding"))
        .map((leaf) => [leaf.name, leaf.offset, leaf.size, leaf.bits, leaf.scalar, leaf.order]),
    ];
    for (const name of names) expect(placesIn(printedNamed(`${name}_t`))).toEqual(placesIn(structNamed(name)));
    expect(
      disagreements(
        printed,
        names.map((name) => `${name}_t`),
        target,
      ),
    ).toEqual([]);
  });
});

/** Bit fields are one level down in a record, in a member of their own. */
function valueAt(record, name) {
  return name
    .match(/\w+/g)
    .reduce(
      (owner, key) => owner[key] ?? Object.values(owner).find((inner) => inner?.[key] !== undefined)[key],
      record,
    );
}

test.each(TARGETS.filter(({ runner }) => runner))("a printed record reads what a program wrote on $name", (target) => {
  const { text, names } = generatedHeader(3, 80, { isPlain: true });
  const structNamed = headerOf(text, target);
  const structs = names.map((name) => ({ ...structNamed(name), name, leftOut: [] }));
  const numbersOf = ({ leaves }) =>
    leaves.filter(({ isArray, type }) => !isArray && !type.isCharacter && !type.spelling.includes("*"));
  const blocks = structs.map((struct) => {
    const leaves = numbersOf(struct);
    const stores = leaves.map(
      ({ name, scalar }, index) =>
        `v.${name} = ${scalar.kind === "float" ? `-${index}.5` : `0x9e3779b97f4a7c15ull * ${index + 1}`};`,
    );
    const prints = leaves.map(({ name, scalar }) =>
      scalar.kind === "float"
        ? `printf(" %g", v.${name});`
        : `v.${name} < 0 ? printf(" %lld", (long long)v.${name}) : printf(" %llu", (unsigned long long)v.${name});`,
    );
    return `{ static ${struct.name} v; ${stores.join(" ")} dump(&v, sizeof v); ${prints.join(" ")} puts(""); }`;
  });
  const dump =
    'static void dump(const void *p, size_t n) { for (size_t i = 0; i < n; i++) printf("%02x", ((const uint8_t *)p)[i]); }';
  write("write.c", `#include <stdio.h>\n${text}\n${dump}\nint main(void) {\n${blocks.join("\n")}\n}\n`);
  run(`${target.prefix}gcc`, "-w", "-static", "write.c", "-o", "write");
  const lines = String(run(...target.runner, "./write")).split("\n");

  const records = execute(printAsStruct(structs, "endian-runtime"), "m");
  for (const [index, struct] of structs.entries()) {
    const [hex, ...values] = lines[index].split(" ");
    const [record, bytes] = [records[`S${index}`], Buffer.from(hex, "hex")];
    const read = record.read(bytes);
    expect(numbersOf(struct).map(({ name }) => String(valueAt(read, name)))).toEqual(values);
    expect(Buffer.from(record.encode(read)).toString("hex")).toBe(hex);
  }
});
