import type { Scalar } from "../analysis/knowledge/elements";
import { ABI_NAMES, type Target } from "./abis";
import type { NumberType } from "./model";
import { fail, type Token } from "./tokens";
import { TYPE_KEYWORDS } from "./words";

/** `uint16_t`, `u_int16_t` and `uint_least16_t`, and the kernel's `u16`, `__s16` and `__be16`. */
const FIXED_WIDTH =
  /^(?:_{0,2}(?<sign>u?_?)int(?:_least)?(?<bits>8|16|32|64)_t|(?:__)?(?<short>[us]|le|be|sum)(?<width>8|16|32|64))$/;

const SAME_AS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    bool: "uint8_t",
    _Bool: "uint8_t",
    byte: "uint8_t",
    u_char: "uint8_t",
    u_short: "uint16_t",
    u_int: "unsigned",
    u_long: "unsigned long",
    char16_t: "uint16_t",
    char32_t: "uint32_t",
    intmax_t: "int64_t",
    uintmax_t: "uint64_t",
    __wsum: "uint32_t",
  }),
);

const AS_WIDE_AS_POINTER: ReadonlyMap<string, Scalar["kind"]> = new Map([
  ["size_t", "uint"],
  ["uintptr_t", "uint"],
  ["ssize_t", "int"],
  ["intptr_t", "int"],
  ["ptrdiff_t", "int"],
]);

const FLOAT_SIZES: ReadonlyMap<string, number> = new Map(
  Object.entries({ float: 4, float32_t: 4, float64_t: 8, _Float16: 2, __fp16: 2, _Float32: 4, _Float64: 8 }),
);

export function numberType(spelling: string, kind: Scalar["kind"], size: number, { abi, order }: Target): NumberType {
  const alignment = Math.min(size, abi.maxAlignment);
  return { form: "number", spelling, kind, size, alignment, order: size > 1 ? order : undefined };
}

export function needsAbi(token: Token, what: string): never {
  fail(token, `${what} rests on the ABI. Name one: ${ABI_NAMES}.`);
}

export function pointerType(token: Token, spelling: string, target: Target): NumberType {
  return numberType(spelling, "uint", target.abi.pointer ?? needsAbi(token, `the size of \`${spelling}\``), target);
}

export function isNumberName(name: string): boolean {
  return (
    TYPE_KEYWORDS.has(name) ||
    FIXED_WIDTH.test(name) ||
    [SAME_AS, AS_WIDE_AS_POINTER, FLOAT_SIZES].some((table) => table.has(name))
  );
}

/** A type of the language, of `stdint.h` or of the kernel. Its keywords may come in any order. */
export function numberNamed(token: Token, target: Target): NumberType | undefined {
  const spelling = token.text;
  const name = SAME_AS.get(spelling) ?? spelling;
  const { sign, bits, short, width } = FIXED_WIDTH.exec(name)?.groups ?? {};
  if (bits ?? width) {
    const type = numberType(spelling, sign === "" || short === "s" ? "int" : "uint", Number(bits ?? width) / 8, target);
    return short === "le" || short === "be"
      ? { ...type, order: short === "le" ? "LE" : "BE", hasOwnOrder: true }
      : type;
  }
  const [pointerKind, floatSize] = [AS_WIDE_AS_POINTER.get(name), FLOAT_SIZES.get(name)];
  if (pointerKind) return { ...pointerType(token, spelling, target), kind: pointerKind };
  if (floatSize) return numberType(spelling, "float", floatSize, target);
  const words = name.split(" ");
  return words.every((word) => TYPE_KEYWORDS.has(word)) ? speltByKeywords(token, words, target) : undefined;
}

function speltByKeywords(token: Token, words: string[], target: Target): NumberType {
  const [{ abi }, spelling] = [target, token.text];
  const longs = words.filter((word) => word === "long").length;
  if (words.includes("void")) fail(token, "`void` has no size.");
  if (words.includes("double")) {
    if (longs > 0) fail(token, "`long double` has no format that JavaScript can read.");
    return numberType(spelling, "float", abi.double, target);
  }
  if (spelling === "char")
    return { ...numberType(spelling, "uint", 1, target), hasEitherSign: true, isCharacter: true };
  const size = words.includes("char") ? 1 : words.includes("short") ? 2 : [abi.int, abi.long, 8][longs];
  const kind = words.includes("unsigned") ? "uint" : "int";
  return numberType(spelling, kind, size ?? needsAbi(token, `the size of \`${spelling}\``), target);
}
