// Seeded structs, and C that shows what a compiler has made of them.

function randomFrom(seed) {
  let state = seed;
  const below = (count) => Math.floor(((state = (state * 48271) % 2147483647) / 2147483647) * count);
  return { below, chance: (percent) => below(100) < percent, pick: (items) => items[below(items.length)] };
}

/** Each with the width that it has on every target. */
const INTEGERS = [
  ...[8, 16, 32, 64].flatMap((bits) => [
    [`uint${bits}_t`, bits],
    [`int${bits}_t`, bits],
  ]),
  ...[
    ["unsigned char", 8],
    ["signed char", 8],
    ["short", 16],
    ["unsigned", 16],
    ["int", 16],
    ["long unsigned int", 32],
    ["long long", 64],
  ],
];
const OTHERS = [
  "float",
  "double",
  "char",
  "_Bool",
  "size_t",
  "void *",
  "enum small",
  "tiny_t",
  "signed_t",
  "wide_t",
  "loose_t",
];

const PRELUDE = `#include <stdint.h>
#include <stddef.h>
#define TWO 2
#define PACKED __attribute__((packed))
enum small { ONE = 1, THREE = ONE + TWO };
typedef enum PACKED { T0, T1 = 300 } tiny_t;
typedef enum { S0 = -1, S1 } PACKED signed_t;
typedef uint16_t wide_t __attribute__((aligned(8)));
typedef uint32_t loose_t __attribute__((aligned(2)));
`;

/** `isPlain` leaves out what a record of the runtime cannot hold: unions, and bit fields that run on past 8 bytes. */
export function generatedHeader(seed, count, { isPlain = false } = {}) {
  const { below, chance, pick } = randomFrom(seed);
  const small = [];
  let serial = 0;
  const aligned = () => `__attribute__((aligned(${pick([1, 2, 4, 8, 16])})))`;
  const attribute = () => (chance(6) ? " PACKED" : chance(6) ? ` ${aligned()}` : "");

  function bitFields() {
    const [type, bits] = pick(INTEGERS);
    const width = () => 1 + below(isPlain ? Math.min(bits, 14) : bits);
    const one = () => (chance(15) ? `: ${chance(40) ? 0 : width()}` : `m${serial++} : ${width()}${attribute()}`);
    return `${type} ${Array.from({ length: 1 + below(3) }, one).join(", ")};${isPlain ? ` char m${serial++};` : ""}`;
  }
  function member(depth) {
    if (chance(30)) return bitFields();
    if (depth < 2 && chance(12)) return `${record(depth + 1)}${chance(50) ? ` m${serial++}` : ""};`;
    const type = small.length > 0 && chance(12) ? pick(small) : chance(65) ? pick(INTEGERS)[0] : pick(OTHERS);
    const lengths =
      type !== "wide_t" && chance(20) ? pick(["[1]", "[TWO]", "[THREE]", "[TWO][THREE - 1]", "[sizeof(short)]"]) : "";
    return `${type} m${serial++}${lengths}${attribute()};`;
  }
  function record(depth) {
    const members = [...Array.from({ length: below(6 - 2 * depth) }, () => member(depth))];
    members.splice(below(members.length + 1), 0, `${pick(INTEGERS)[0]} m${serial++};`);
    const [before, after] = [chance(12) ? " PACKED" : "", chance(12) ? " PACKED" : chance(8) ? ` ${aligned()}` : ""];
    return `${!isPlain && chance(15) ? "union" : "struct"}${before} { ${members.join(" ")} }${after}`;
  }

  const names = Array.from({ length: count }, (_, index) => `s${index}`);
  const declarations = names.map((name) => {
    const text = `typedef ${record(0)} ${name};`;
    if (!/\bs\d/.test(text.slice(0, -name.length - 1))) small.push(name);
    return chance(20) ? `#pragma pack(push, ${pick([1, 2, 4, 8])})\n${text}\n#pragma pack(pop)` : text;
  });
  return { names, text: `${PRELUDE}${declarations.join("\n")}\n` };
}

/**
 * A constant in a section of its own, so that no program has to run. It holds the size and alignment of each struct,
 * the offset and size of each member, and for each bit field a struct in which only that is set.
 */
export function probeOf(include, structs) {
  const parts = structs.flatMap(({ name, leaves }) => [
    ...[`sizeof(${name})`, `__alignof__(${name})`].map((value) => ({ type: "uint32_t", value })),
    ...leaves.flatMap((leaf) =>
      leaf.isCut
        ? [{ type: name, value: `{ .${leaf.name} = -1 }` }]
        : [`__builtin_offsetof(${name}, ${leaf.name})`, `sizeof(((${name} *)0)->${leaf.name})`].map((value) => ({
            type: "uint32_t",
            value,
          })),
    ),
  ]);
  return `#include <stdint.h>\n#include ${include}
struct __attribute__((packed)) {\n${parts.map(({ type }, index) => `${type} p${index};`).join("\n")}
} const probe __attribute__((section(".probe"))) = {\n${parts.map(({ value }) => value).join(",\n")}\n};\n`;
}
