// test/large/c-compilers.test.js holds the arithmetic to gcc. This is about what people write, and about bad input.
import { describe, expect, it } from "vitest";
import { DeclarationError } from "../../../eslint-plugin/src/c-reader/index.ts";
import { typeText } from "../../../eslint-plugin/src/declarations/leaves.ts";
import { headerOf } from "../../support/c-structs.js";

function layoutOf(text, settings) {
  const { size, leaves } = headerOf(text, settings)("s");
  return `${leaves.map((leaf) => `${leaf.name} ${typeText(leaf)} @${leaf.offset}`).join(", ")} = ${size}`;
}

const PAIR = "uint8_t a; uint32_t b;";
const [NATURAL, PACKED] = ["a uint8 @0, b uint32 LE @4 = 8", "a uint8 @0, b uint32 LE @1 = 5"];

describe("reads", () => {
  it.each([
    [`struct s { ${PAIR} };`, NATURAL],
    [`typedef struct { ${PAIR} } s;`, NATURAL],
    [`typedef struct s { ${PAIR} } other_t, *pointer_t;`, NATURAL],
    [`typedef struct tag s; struct tag { ${PAIR} };`, NATURAL],
    [`typedef struct s s; typedef struct s s; struct s { ${PAIR} };`, NATURAL],
    [`struct outer { struct s { ${PAIR} } inner; };`, NATURAL],
    [`static const struct s { ${PAIR} } defaults = { 1, 2 };`, NATURAL],
    [`struct __attribute__((packed)) s { ${PAIR} };`, PACKED],
    [`struct s { ${PAIR} } __attribute__((__packed__));`, PACKED],
    [`typedef struct { ${PAIR} } __packed s;`, PACKED],
    [`typedef __PACKED_STRUCT { ${PAIR} } s;`, PACKED],
    [`typedef struct { ${PAIR} } s __attribute__((packed));`, NATURAL],
    [`struct s { uint8_t a; uint32_t b __attribute__((packed)); };`, PACKED],
    [`#define PACKED __attribute__((packed))\ntypedef struct PACKED { ${PAIR} } s;`, PACKED],
    [`#define PACK(d) d __attribute__((packed))\nPACK(struct s { ${PAIR} });`, PACKED],
    [
      `#ifdef _MSC_VER\n#define P\n#elif defined(__GNUC__)\n#define P __attribute__((packed))\n#endif\nstruct P s { ${PAIR} };`,
      PACKED,
    ],
    [`#pragma pack(push, 1)\nstruct s { ${PAIR} };\n#pragma pack(pop)`, PACKED],
    [`#pragma pack(push, 1)\n#pragma pack(pop)\nstruct s { ${PAIR} };`, NATURAL],
    [`#pragma pack(1)\n#pragma pack()\nstruct s { ${PAIR} };`, NATURAL],
    [`#pragma pack(2)\nstruct s { ${PAIR} };`, "a uint8 @0, b uint32 LE @2 = 6"],
    [`#define BEGIN _Pragma("pack(push, 1)")\nBEGIN struct s { ${PAIR} };`, PACKED],
    [`#include <pshpack1.h>\nstruct s { ${PAIR} };\n#include <poppack.h>`, PACKED],
    ["struct s { char a; _Alignas(8) char b; };", "a uint8 @0, b uint8 @8 = 16"],
    [
      "struct s { __be16 a; __le32 b; __s8 c; u16 d; };",
      "a uint16 BE @0, b uint32 LE @4, c int8 @8, d uint16 LE @10 = 12",
    ],
    ["typedef uint16_t __be16; typedef __be16 port; struct s { port a; };", "a uint16 BE @0 = 2"],
    [
      "struct s { long unsigned const long int a; short int b; signed char c; };",
      "a uint64 LE @0, b int16 LE @8, c int8 @10 = 16",
    ],
    [
      "struct s { uint8_t class, new, this, ID; bool template; };",
      "class uint8 @0, new uint8 @1, this uint8 @2, ID uint8 @3, template uint8 @4 = 5",
    ],
    [
      "struct s { unsigned a : 1, b : 2, : 2; int c : 5; };",
      "a bit 0 @0, b bits 1–2 @0, c signed bits 5–9 of uint16 LE @0 = 4",
    ],
    [
      "#define A 2\n#define B (A * (A + 1) - 1)\nstruct s { int16_t a[B], b[A][3]; };",
      "a int16[5] LE @0, b int16[6] LE @10 = 22",
    ],
    ["enum { X, Y = X + 2, N }; struct s { char a[(N) - 1]; };", "a uint8[2] @0 = 2"],
    [
      "struct p { int32_t x; }; struct s { char a[16 - sizeof(struct p) - (uint8_t)0x102 + 1]; };",
      "a uint8[11] @0 = 11",
    ],
    [
      "#define MAX(a, b) ((a) > (b) ? (a) : (b))\nstruct s { char a[MAX(010, MAX(1u, 'A' - 62))]; };",
      "a uint8[8] @0 = 8",
    ],
    ["#define F(n) uint##n##_t v##n;\nstruct s { F(8) F(16) };", "v8 uint8 @0, v16 uint16 LE @2 = 4"],
    ["typedef enum { A, B = UNKNOWN } e; struct s { e a; };", "a uint32 LE @0 = 4"],
    [
      "typedef enum __attribute__((packed)) { A = -1, B } e; enum f : uint16_t { C }; struct s { e a; enum f b; };",
      "a int8 @0, b uint16 LE @2 = 4",
    ],
    ["typedef uint8_t mac[6]; struct s { mac a; uint16_t rest[]; };", "a uint8[6] @0, rest uint16[] LE @6 = 6"],
    [
      "struct s { union { uint16_t w; struct { uint8_t lo, hi; }; }; struct { float x; } p[2]; };",
      "w uint16 LE @0, lo uint8 @0, hi uint8 @1, p[0].x float32 LE @4, p[1].x float32 LE @8 = 12",
    ],
    [`struct s { ${PAIR} _Static_assert(1, "a;b");; };`, NATURAL],
    [`#ifndef N\n#define N 3\n#endif\nstruct s { char a[N]; };`, "a uint8[3] @0 = 3"],
    [
      `#define V 2\nstruct s {\n#if V > 1 || OTHER\n${PAIR}\n#else\nchar c;\n#endif\n#if 0 && OTHER\ndon't\n#endif\n};`,
      NATURAL,
    ],
    [`#ifdef CONFIG_RADIO\n#define T uint8_t\nstruct s { T a; uint32_t b; };\n#endif`, NATURAL],
    [`\uFEFF/* é */\r\n#define T \\\r\n  uint8_t // one\r\nstruct s { T a; /* } */ uint32_t b; };\r\n`, NATURAL],
  ])("%s", (text, expected) => expect(layoutOf(text)).toBe(expected));

  it("a struct among things that it knows nothing of", () => {
    const text = `#ifndef S_H
      #define S_H
      #include <stdio.h>
      #include "absent.h"
      #ifdef __cplusplus
      extern "C" {
      #endif
      G_BEGIN_DECLS
      struct broken { mystery_t m; long n; WHAT IS THIS; };
      typedef void (*callback)(struct s *self, FILE *out);
      #if FAST
      static inline int twice(int x) {
      #else
      static inline long twice(long x) {
      #endif
        struct s { char local; } v; return x * 2;
      }
      struct s *make(void) { return "}"[0] ? 0 : 0; }
      MODULE_NAME("x")
      struct s { ${PAIR} };
      template <typename T> class Box { T value; };
      #ifdef __cplusplus
      }
      #endif
      #endif`;
    expect(layoutOf(text)).toBe(NATURAL);
  });

  it("local includes, each once, and keeps the place of every member", () => {
    const files = {
      "inc/types.h": '#pragma once\n#include "../main.h"\n#include "sizes.h"\nstruct p {\n  char name[N];\n};',
      "inc/sizes.h": "#define N 3",
    };
    const text =
      '#ifndef M\n#define M\n#include "inc/types.h"\n#include "inc\\types.h"\n/* a\nb */ struct s {\n struct p p;\n char c; };\n#endif';
    const places = headerOf(text, { files })("s").leaves.map(
      ({ name, file, line }) => `${name} ${file.slice(-7)}:${line}`,
    );
    expect(places).toEqual(["p.name types.h:5", expect.stringMatching(/^c .main\.h:8$/)]);
  });

  it("the bit fields that a header picks by byte order", () => {
    const text =
      "struct s {\n#if defined(__LITTLE_ENDIAN_BITFIELD)\n__u8 ihl:4, version:4;\n#elif defined(__BIG_ENDIAN_BITFIELD)\n__u8 version:4, ihl:4;\n#else\n#error\n#endif\n};";
    expect(layoutOf(text, { order: "LE" })).toBe("ihl bits 0–3 @0, version bits 4–7 @0 = 1");
    expect(layoutOf(text, { order: "BE" })).toBe("version bits 4–7 @0, ihl bits 0–3 @0 = 1");
  });

  it.each([
    ["ilp32", "a uint8 @0, b int32 LE @4, c uint32 LE @8, d uint32 LE @12, e float64 LE @16 = 24"],
    ["wasm32", "a uint8 @0, b int32 LE @4, c uint32 LE @8, d uint32 LE @12, e float64 LE @16 = 24"],
    ["lp64", "a uint8 @0, b int64 LE @8, c uint64 LE @16, d uint64 LE @24, e float64 LE @32 = 40"],
    ["avr", "a uint8 @0, b int32 LE @1, c uint16 LE @5, d uint16 LE @7, e float32 LE @9 = 13"],
  ])("the sizes of %s", (abi, expected) => {
    expect(layoutOf("struct s { char a; long b; mystery *c; void (*d)(int x[], ...); double e; };", { abi })).toBe(
      expected,
    );
  });
});

const doubling = Array.from({ length: 40 }, (_, n) => `#define M${n + 1} M${n} M${n}`).join("\n");
const fanning = Object.fromEntries(
  Array.from({ length: 40 }, (_, n) => [`${n}.h`, `#include "${n + 1}.h"\n`.repeat(2)]),
);

describe("refuses", () => {
  it.each(
    [
      ["struct s { long a; };", "main.h:1: the size of `long` rests on the ABI. Name one: ilp32, lp64, wasm32, avr."],
      ["struct s { char *a; };", "the size of `char *` rests on the ABI"],
      ["struct s { size_t a; };", "the size of `size_t` rests on the ABI"],
      ["struct s { char a; int : 3; };", "unnamed bit field rests on the ABI"],
      ["struct s { int a : 3; };", "rest on the byte order", { order: null }],
      [
        "struct s { char a;\n#ifdef WIDE\nint b;\n#endif\n};",
        "main.h:3: this rests on `#ifdef WIDE` (main.h:2), which cannot be settled",
      ],
      ["#if V > 1\n#define N 2\n#else\n#define N 3\n#endif\nstruct s { char a[N]; };", "`#if V > 1` (main.h:1)"],
      ["#if V\ntypedef int t;\n#else\ntypedef char t;\n#endif\nstruct s { t a; };", "`#if V`"],
      [`#if V\n#define P __packed\n#else\n#define P\n#endif\nstruct s { ${PAIR} } P;`, "`#if V`"],
      [`#if V\n#pragma pack(1)\n#endif\nstruct s { ${PAIR} };`, "`#if V`"],
      [`#if V\n#define B _Pragma("pack(1)")\n#else\n#define B\n#endif\nB struct s { ${PAIR} };`, "`#if V`"],
      [`#if V\n#define B __packed\n#else\n#define B\n#endif\ntypedef B struct { ${PAIR} } s;`, "`#if V`"],
      ["enum { A,\n#if V\nB,\n#endif\nN };\nstruct s { char a[N]; };", "`#if V`"],
      ["#if V\n#define W\n#endif\nstruct s { char a;\n#ifndef W\nchar b;\n#endif\n};", "`#ifndef W`"],
      [`struct s { ${PAIR} } PACKED;`, "`PACKED` looks like a macro"],
      [`typedef struct { ${PAIR} } PACKED s;`, "`PACKED` looks like a macro"],
      [`typedef struct { ${PAIR} } s ATTR;`, "`ATTR` looks like a macro"],
      [`struct PACKED s { ${PAIR} };`, "`PACKED` looks like a macro"],
      [`struct ALIGN(4) s { ${PAIR} };`, "`ALIGN` looks like a macro"],
      [`PACK_STRUCT_BEGIN struct s { ${PAIR} };`, "`PACK_STRUCT_BEGIN` looks like a macro"],
      [`PACK(struct s { ${PAIR} });`, "`PACK` looks like a macro"],
      [`struct s { COMMON_FIELDS; ${PAIR} };`, "`COMMON_FIELDS` declares no member"],
      [`typedef __packed struct { ${PAIR} } s;`, "compilers differ"],
      [
        '#include "types.h"\nstruct s { id_t a; };',
        '`id_t` is not declared in a header that was read. Not found: "types.h".',
      ],
      ["struct s { char a[N]; };", "`N` is not defined"],
      ["struct s { char a[1 / 0]; };", "`1 / 0` is not a whole number"],
      ["struct s { char a[-1]; };", "cannot have a size of -1"],
      ["struct s { char a : 9; };", "cannot hold a bit field of 9 bits"],
      ["struct s { int a __attribute__((mode(QI))); };", "`mode` is not followed"],
      ["struct s { long double a; };", "`long double`"],
      ["struct s { struct s a; };", "`s` contains itself"],
      [
        "struct sensor { char a; }; typedef struct { char a; } other_t;",
        "main.h has no struct `s`. It has `sensor`, `other_t`.",
      ],
      ["typedef int s;", "`s` is not a struct or a union"],
      ["struct s { char a; };\nstruct s { int a; };", "main.h:2: this is defined twice, first at main.h:1."],
      ["struct s { char a;", "this `{` is never closed. Is the file cut short?"],
      ["typedef struct { char a; } s", "has no `;`. Is the file cut short?"],
      ["\n/* struct s { char a; };", "main.h:2: this comment is never closed"],
      ["#ifndef S\n#define S\nstruct s { char a; };", "main.h:1: this `#if` has no `#endif`"],
      ['#include "main.h"', "main.h includes itself"],
      ['#include "b.h"', "includes itself", { files: { "b.h": '#include "main.h"' } }],
      ['#include "0.h"', "too many", { files: fanning }],
      [`${doubling}\nM40`, "the macros expand to more than"],
      [`struct s { ${"struct { ".repeat(5000)} char a; ${"} a; ".repeat(5000)} };`, "nested more than"],
      [`struct s { char a[${"(".repeat(5000)}1${")".repeat(5000)}]; };`, "nested more than"],
      [`struct s { char a[${"1 + ".repeat(5000)}1]; };`, "too long"],
      [`${"enum a {".repeat(30000)}`, "nested more than"],
      [`#define F(x) x\n${"F(".repeat(20000)}${")".repeat(20000)}`, "the macros expand to more than"],
      ["struct s { char a[1u << 31][4]; };", "larger than 4 GiB"],
      ["struct s { struct { char a; } p[100000000]; };", "more than 50,000 members"],
    ].map(([text, ...rest]) => [text.slice(0, 120), text, ...rest]),
  )("%s", (_, text, message, settings) => {
    expect(() => layoutOf(text, settings)).toThrow(message);
  });

  it("every start of a header, or reads it as the whole", () => {
    const text = `#pragma pack(1)\n#define N(x) (x + 1)\ntypedef enum { A = 1 } e;\ntypedef struct { /* c */ e a : 2; char b[N(A)]; } __attribute__((aligned(2))) s;`;
    for (let length = 0; length < text.length; length++) {
      expect(() => layoutOf(text.slice(0, length))).toThrow(DeclarationError);
    }
    expect(layoutOf(text)).toBe("a bits 0–1 @0, b uint8[2] @1 = 4");
  });
});
