import { elementOf, type Extent, isNumber } from "../analysis/hazards/declared-layout";
import { bitsOf, decodeNumber, hexBytes, withWordsSwapped } from "../analysis/layout";

const MAX_BYTES_SHOWN = 12;

type Numeric = number | bigint;
type Side = Extent & { isWordSwapped?: boolean };

/** Some bytes of a record. All others hold `filler`. */
class Sample {
  readonly #bytes = new Map<number, number>();

  constructor(readonly filler: number) {}

  slice(offset: number, size: number): number[] {
    return Array.from({ length: size }, (_, index) => this.#bytes.get(offset + index) ?? this.filler);
  }

  get({ offset, size, scalar, order, bits, isWordSwapped }: Side): Numeric {
    const bytes = isWordSwapped ? withWordsSwapped(this.slice(offset, size)) : this.slice(offset, size);
    if (!bits) return decodeNumber(bytes, scalar?.kind ?? "uint", order !== "BE");
    return bitsOf(decodeNumber(bytes, "uint", order !== "BE"), bits, scalar?.kind === "int");
  }

  /** `pattern` is the bits of the number, whatever its kind. */
  put({ offset, size, order, bits = { from: 0, width: 8 * size }, isWordSwapped }: Side, pattern: bigint): this {
    const mask = ((1n << BigInt(bits.width)) - 1n) << BigInt(bits.from);
    const old = BigInt(decodeNumber(this.slice(offset, size), "uint", order !== "BE"));
    const whole = (old & ~mask) | ((pattern << BigInt(bits.from)) & mask);
    const lowFirst = Array.from({ length: size }, (_, index) => Number(BigInt.asUintN(8, whole >> BigInt(8 * index))));
    const bytes = order === "BE" ? lowFirst.reverse() : lowFirst;
    for (const [index, byte] of Array.from(isWordSwapped ? withWordsSwapped(bytes) : bytes).entries())
      this.#bytes.set(offset + index, byte);
    return this;
  }
}

/** 1.5 as a float of each size. */
const FLOATS: Record<number, bigint> = { 2: 0x3e00n, 4: 0x3fc0_0000n, 8: 0x3ff8n << 48n };

/** Plain numbers first, so that the witness shows one mistake at a time. */
function patternsFor({ size, scalar, bits }: Extent): bigint[] {
  if (scalar?.kind === "float") return [FLOATS[size] ?? 1n];
  return [1n, 1n << BigInt(Math.max(0, (bits?.width ?? 8 * size) - 8)), -2n, -1n, 0n];
}

/** A value of the member that the code gets wrong, found by trying some. */
export function witnessOf(field: Side & { isWritten: boolean }, declared: Extent, isOfSign: boolean): string {
  const actual: Side = field.scalar ? { ...field, size: isNumber(field) ? field.size : field.scalar.size } : field;
  const member = { ...elementOf(declared, field), order: declared.order ?? field.order };
  const numbers =
    field.scalar &&
    (field.isWritten
      ? writing(actual, member, isOfSign)
      : reading({ ...actual, order: actual.order ?? member.order }, member));
  if (numbers) return numbers;
  const span = ({ offset, size }: Extent) =>
    size === Infinity ? `${offset} onwards` : `${offset} to ${offset + size - 1}`;
  return `it takes bytes ${span(field)}, not ${span(declared)}`;
}

function reading(actual: Side, member: Extent): string | undefined {
  const [start, end] = [
    Math.min(actual.offset, member.offset),
    Math.max(actual.offset + actual.size, member.offset + member.size),
  ];
  for (const filler of [0, 1, 0xff]) {
    for (const pattern of patternsFor(member)) {
      const sample = new Sample(filler).put(member, pattern);
      const [meant, got] = [sample.get(member), sample.get(actual)];
      if (String(meant) === String(got)) continue;
      if (end - start > MAX_BYTES_SHOWN) return `among bytes that are all ${filler}, ${meant} is read as ${got}`;
      return `bytes \`${hexBytes(sample.slice(start, end - start))}\` at offset ${start} give ${got}, not ${meant}`;
    }
  }
  return undefined;
}

function writing(actual: Side, member: Extent, isOfSign: boolean): string | undefined {
  if (isOfSign) return `writing ${new Sample(0).put(member, -2n).get(member)} throws a RangeError`;
  const isOfIntegers = actual.scalar?.kind !== "float" && member.scalar?.kind !== "float";
  const source = isOfIntegers ? member : actual;
  for (const pattern of patternsFor(source)) {
    const [meant, got] = [
      new Sample(0).put(source, pattern).get(source),
      new Sample(0).put(actual, pattern).get(member),
    ];
    if (String(meant) !== String(got)) return `${meant} arrives as ${got}`;
  }
  return undefined;
}
