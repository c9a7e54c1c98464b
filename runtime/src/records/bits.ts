import { describe } from "../describe.js";
import { checkCount, checkInteger } from "../fit.js";
import { readBigUint, writeBigUint } from "../scalars/any-width.js";
import type { Codec } from "./codec.js";
import { extend } from "./draft.js";
import { checkField, checkObject, namedEntries } from "./field.js";
import { type BitRange, formOf } from "./form.js";
import { fixedComposite } from "./from-codec.js";
import { overlayFactory } from "./overlay.js";
import { inField, offsetToRead } from "../errors.js";
import { viewMethod } from "./place.js";
import type { UnsignedField } from "./scalar.js";
import type { NameUnlessFiller } from "./struct-types.js";
import type { Composite, Field, FieldType, Filler, OrderedLike, Unordered } from "./types.js";
import { needsOrder, unordered } from "./unordered.js";

/** Whether the first field takes the most or the least significant bits of the container. */
export type BitOrder = "msb-first" | "lsb-first";

export type BitWidths = Record<string, number | { readonly signed: number }>;

type Word = number | bigint;

type BitContainer = UnsignedField<number> | UnsignedField<bigint>;
type WidthsWithPadding = Record<string, BitWidths[string] | Filler>;

function paddingWidth(declared: unknown): number | undefined {
  const isPadding = typeof declared === "object" && declared !== null && formOf(declared as Filler)?.kind === "padding";
  return isPadding ? (declared as Filler).size : undefined;
}

function bitRanges(containerBits: number, order: unknown, widths: WidthsWithPadding): BitRange[] {
  if (order !== "msb-first" && order !== "lsb-first") {
    throw new TypeError(`The bit order must be "msb-first" or "lsb-first", not ${describe(order)}`);
  }
  let used = 0;
  const ranges = namedEntries(widths, "The widths of bit fields").flatMap(([name, declared]): BitRange[] => {
    const unnamed = paddingWidth(declared);
    if (unnamed !== undefined) {
      used += unnamed;
      return [];
    }
    const signed = (declared as { signed?: number } | null | undefined)?.signed;
    const width = checkCount(signed ?? (declared as number), `The width of ${name}`, 1);
    if (width > 53) throw new RangeError(`The width of ${name} is ${width} bits, but a number holds only 53`);
    const shift = order === "lsb-first" ? used : containerBits - used - width;
    used += width;
    return [{ name, width, shift, signedness: signed === undefined ? "unsigned" : "signed" }];
  });
  if (used === containerBits) return ranges;
  const advice = used < containerBits ? `: leave the rest unnamed with padding(${containerBits - used})` : "";
  throw new RangeError(`The bit fields take ${used} bits, but their container has ${containerBits}${advice}`);
}

// A word is a number for containers of up to 32 bits, which the bit operators cover, and a bigint above that.

function extract(word: Word, { width, shift, signedness }: BitRange): number {
  if (typeof word === "bigint") {
    const lowered = word >> BigInt(shift);
    return Number(signedness === "signed" ? BigInt.asIntN(width, lowered) : BigInt.asUintN(width, lowered));
  }
  const raised = word << (32 - shift - width);
  return signedness === "signed" ? raised >> (32 - width) : raised >>> (32 - width);
}

function insert(word: Word, range: BitRange, value: unknown): Word {
  const { width, shift, signedness } = range;
  const checked = checkInteger(value as number, width, signedness);
  if (typeof word === "bigint") {
    return word ^ (BigInt.asUintN(width, BigInt(extract(word, range)) ^ BigInt(checked)) << BigInt(shift));
  }
  const mask = (0xffffffff >>> (32 - width)) << shift;
  return ((word & ~mask) | ((checked << shift) & mask)) >>> 0;
}

function rangeAsField(container: Field<Word>, range: BitRange): Field {
  return {
    size: container.size,
    alignment: container.alignment,
    read: (source, offset) => extract(container.read(source, offset), range),
    write(target, offset, value) {
      container.write(target, offset, insert(container.read(target, offset), range, value));
    },
  };
}

function wordsOf(container: FieldType): Field<Word> {
  const { size, alignment } = container as Field;
  const order = (container as Partial<UnsignedField<Word>>).unsignedOrder;
  if (order === undefined) {
    throw new TypeError("The container of bit fields must be an unsigned integer field such as uint16BE");
  }
  if (size <= 4) return container as Field<Word>;
  return {
    size,
    alignment,
    read: (source, offset = 0) => readBigUint(source, offsetToRead(source, offset, size), size, order),
    write(target, offset, word) {
      writeBigUint(target, offset, BigInt(word), size, order);
    },
  };
}

function orderedBits(container: FieldType, order: BitOrder, widths: WidthsWithPadding): Composite {
  const words = wordsOf(container);
  const { size, alignment } = words;
  const ranges = bitRanges(size * 8, order, widths);
  const overlay = overlayFactory(
    ranges.map((range) => ({ name: range.name, offset: 0, field: rangeAsField(words, range) })),
  );
  const template = Object.fromEntries(ranges.map(({ name }) => [name, 0]));
  const encode: Codec["encode"] = (draft, value) => {
    const values = checkObject(value, "The value of bit fields");
    let word: Word = size > 4 ? 0n : 0;
    for (const range of ranges) {
      try {
        word = insert(word, range, values[range.name]);
      } catch (error) {
        throw inField(error, range.name);
      }
    }
    const start = extend(draft, size);
    words.write(draft.bytes, start, word);
  };
  return fixedComposite(
    {
      size,
      alignment,
      read(source, offset) {
        const word = words.read(source, offset);
        const values = { ...template };
        for (const range of ranges) values[range.name] = extract(word, range);
        return values;
      },
      view: viewMethod(size, overlay),
    },
    { encode },
    { kind: "bits", container: words as Field, ranges },
  );
}

/** The widths must fill the container exactly. */
export function bits<Widths extends BitWidths>(
  container: BitContainer,
  order: BitOrder,
  widths: Widths,
): Composite<{ -readonly [Name in keyof Widths]: number }>;
/** The widths must fill the container exactly. `padding(3)` leaves three bits out of the value. */
export function bits<Container extends BitContainer | Unordered<BitContainer>, Widths extends WidthsWithPadding>(
  container: Container,
  order: BitOrder,
  widths: Widths,
): OrderedLike<Container, Composite<{ -readonly [Name in keyof Widths as NameUnlessFiller<Widths, Name>]: number }>>;
export function bits(containerType: FieldType, order: BitOrder, widths: WidthsWithPadding): FieldType {
  const container = checkField(containerType, "The container of bit fields");
  if (!needsOrder(container)) return orderedBits(container, order, widths);
  const declared = { ...checkObject(widths, "The widths of bit fields") } as WidthsWithPadding;
  return unordered((byteOrder) => orderedBits(container.withOrder(byteOrder), order, declared));
}
