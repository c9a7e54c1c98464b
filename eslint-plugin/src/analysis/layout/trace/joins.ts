import { scalar } from "../../knowledge/elements";
import type { Node } from "../../syntax/ast";
import { calculate, decodeNumber, type Known } from "../data/calculate";
import { truthHere } from "./branches";
import type { Access } from "./events";
import { isBoolean } from "./operators";
import { type Run, valueRead } from "./run";
import { constant, distance, numberIn } from "./terms";
import { isTerm, type Term, type Value } from "./values";

const MAX_SIZE = 8;

/**
 * Bytes on which a term is tried. They differ from each other, and between them set and clear the top bit of either
 * end, so only the one right order and sign gives the term's value on all of them.
 */
const PROBES = [
  [0x13, 0x27, 0x39, 0x4b, 0x5d, 0x61, 0x75, 0x0f],
  [0xec, 0xd8, 0xc6, 0xb4, 0xa2, 0x9e, 0x8a, 0xf0],
  [0x91, 0x02, 0x33, 0x44, 0x55, 0x66, 0x77, 0x08],
  [0x2a, 0xb5, 0xcb, 0xd3, 0xe7, 0xf9, 0x8d, 0x9f],
];
const ALL_ONES = Array<number>(MAX_SIZE).fill(0xff);

interface Stretch {
  lowest: Access;
  size: number;
  isLittle: (read: Access) => boolean | undefined;
}

/**
 * A term that is one number made of neighbouring reads becomes a read of its own, whatever its spelling and through
 * whichever calls its parts came. So does one read that is given the other sign.
 */
export function joined<Given extends Value>(run: Run, term: Given, node?: Node): Given | Term {
  if (!run.top || !isTerm(term) || term.kind === "read" || term.type === "text" || isBoolean(term)) return term;
  const { reads = [] } = term;
  const isLittle = (read: Access) => isLittleHere(run, read);
  const stretch = stretchOf(reads, isLittle);
  if (!stretch) return term;
  const { lowest, size } = stretch;
  const isSingle = reads.every((read) => numberIn(read.size) === size);
  const values = valuesOn(term, stretch);
  const whole = wholeNumberIn(values, size);
  const bits = whole || isSingle ? undefined : bitsIn(values, size, values(ALL_ONES));
  const isLittleEndian = (whole ?? bits)?.isLittleEndian;
  if (isLittleEndian === undefined) return term;
  const keepsOrder = size === 1 || isLittleEndian === (isLittle(lowest) === true);
  if (
    isSingle &&
    (keepsOrder ? whole?.kind === lowest.scalar?.kind : isLittle(lowest) === undefined || lowest.order === "host")
  )
    return term;

  const site = node && !isSingle ? run.siteAt(node) : lowest.site;
  const { view, offset } = lowest;
  const order = size === 1 ? undefined : isSingle && keepsOrder ? lowest.order : constant(isLittleEndian);
  const type = whole
    ? ({ form: "number", scalar: scalar(whole.kind, size, term.type === "bigint") } as const)
    : ({ form: "bits", bits: bits && { shift: bits.shift, width: bits.width } } as const);
  const access = run.access(site.node, {
    view,
    offset,
    direction: "read",
    size: constant(size),
    order,
    parts: reads,
    ...type,
  });
  access.site = site;
  return whole ? { ...valueRead(access), slice: term.slice } : term;
}

function isLittleHere(run: Run, { order }: Access): boolean | undefined {
  return order === undefined || order === "host" ? true : truthHere(run, order);
}

/** The bytes that some reads cover, if they leave no hole. */
function stretchOf(reads: readonly Access[], isLittle: Stretch["isLittle"]): Stretch | undefined {
  const [first] = reads;
  if (!first) return undefined;
  const placed: { read: Access; start: number }[] = [];
  for (const read of reads) {
    const start = read.view.memory === first.view.memory ? distance(first.offset, read.offset) : undefined;
    const isPlain = read.scalar?.kind !== "float" && (reads.length === 1 || isLittle(read) !== undefined);
    if (start === undefined || !isPlain || (read.order === "host" && reads.length > 1)) return undefined;
    placed.push({ read, start });
  }
  const [lowest = { read: first, start: 0 }] = placed.sort((a, b) => a.start - b.start);
  let end = lowest.start;
  for (const { read, start } of placed) {
    if (start > end) return undefined;
    end = Math.max(end, start + (read.scalar?.size ?? 0));
  }
  return end - lowest.start <= MAX_SIZE ? { lowest: lowest.read, size: end - lowest.start, isLittle } : undefined;
}

function valuesOn(term: Term, stretch: Stretch): (probe: number[]) => number {
  const known = new Map<number[], number>();
  return (probe) => {
    const value = known.get(probe) ?? valueOn(term, stretch, probe);
    known.set(probe, value);
    return value;
  };
}

function valueOn(whole: Term, { lowest, isLittle }: Stretch, probe: number[]): number {
  function evaluate(term: Value): Known | undefined {
    switch (term.kind) {
      case "constant":
        return term.value ?? undefined;
      case "sum":
        return term.parts.reduce((total, [atom, factor]) => total + factor * Number(evaluate(atom)), term.constant);
      case "operation":
        return calculate(term.operator, term.operands.map(evaluate));
      case "choice":
        return evaluate(evaluate(term.test) ? term.yes : term.no);
      case "read": {
        const { offset, scalar: { kind, size, isBigInt } = scalar("uint", 1) } = term.access;
        const start = distance(lowest.offset, offset) ?? 0;
        const value = decodeNumber(probe.slice(start, start + size), kind, isLittle(term.access) === true);
        return isBigInt ? value : Number(value);
      }
      default:
        return undefined;
    }
  }
  return Number(evaluate(whole));
}

function wholeNumberIn(values: (probe: number[]) => number, size: number) {
  for (const isLittleEndian of [true, false]) {
    for (const kind of ["uint", "int"] as const) {
      const fits = (probe: number[]) => {
        const exact = Number(decodeNumber(probe.slice(0, size), kind, isLittleEndian));
        // Past 53 bits each spelling rounds in its own way.
        return Math.abs(values(probe) - exact) <= Math.abs(exact) * (size > 6 ? 2 ** -48 : 0);
      };
      if (PROBES.every(fits)) return { kind, isLittleEndian };
    }
  }
  return undefined;
}

/** A run of bits that starts in one byte and ends in another. */
function bitsIn(values: (probe: number[]) => number, size: number, highest: number) {
  const width = Math.log2(highest + 1);
  if (!Number.isInteger(width) || width < 2) return undefined;
  for (const isLittleEndian of [true, false]) {
    for (let shift = 0n; shift < 8n; shift++) {
      const fits = (probe: number[]) => {
        const all = BigInt(decodeNumber(probe.slice(0, size), "uint", isLittleEndian));
        return values(probe) === Number(BigInt.asUintN(width, all >> shift));
      };
      if (Number(shift) + width > 8 * (size - 1) && PROBES.every(fits))
        return { shift: Number(shift), width, isLittleEndian };
    }
  }
  return undefined;
}
