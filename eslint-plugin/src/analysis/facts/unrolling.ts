import { only } from "../collections";
import { highestOf } from "./examples";
import { suppliesOf } from "../graph/definitions";
import { fact } from "../graph/fact";
import { isInside } from "../graph/make";
import { callOf, partsOf, realUsesOf, sliceOf } from "../graph/match";
import { ownNumberOf, plain } from "../graph/plain";
import type { Carried, Final, Load, Loop, Value } from "../graph/values";
import { counterOf, type Passes, passesAt, unroll } from "./loops";
import { packingOf } from "./packing";

/** Enough for sixteen bytes. A loop that is known to be longer is a checksum or a sliding window. */
const MAX_PASSES = 16;

/** A loop that takes one bit a pass is written out for a word and a byte, which shows the bits that fall off. */
const MAX_BIT_PASSES = 40;

/** A loop over any number of parts is written out for as many as there are bytes in a word. */
const OPEN_PARTS = 4;

/** A loop that builds one value, such as `v = v << 8 | b[i]`, written out. */
export interface Unrolled {
  readonly total: Carried;
  /** The values of one pass that lead from the total to its next. */
  readonly steps: readonly Value[];
  readonly passes: Passes;
  /** How many passes are written out. */
  readonly count: number;
  /** What the last of them leaves. */
  readonly value: Value;
}

/** The values of one pass that are made from a carried one and go into its next. */
export function stepsOf(total: Carried): Value[] {
  const within = (value: Value): readonly Value[] =>
    value.kind === "carried" || !isInside(value, total.loop) ? [] : partsOf(value);
  const steps = new Set<Value>([total]);
  for (const value of sliceOf([total.next], within).sort((a, b) => a.id - b.id)) {
    if (within(value).some((part) => steps.has(plain(part)))) steps.add(value);
  }
  return [...steps].slice(1);
}

/** A value that the loop also looks at, or uses twice in one step, is a sliding window or a checksum. */
function isOnlyStepped(total: Carried, steps: readonly Value[]): boolean {
  return [total, ...steps].every((value) => {
    const uses = realUsesOf(value).filter(({ role }) => role !== "arm" && role !== "kept");
    return uses.length <= 1 && uses.every(({ by }) => by !== undefined && steps.includes(by));
  });
}

export const unrolled = fact<Carried, Unrolled | undefined>(undefined, (total) => {
  const steps = counterOf(total) ? [] : stepsOf(total);
  return steps.length > 0 && isOnlyStepped(total, steps) ? unrolledTo(total, steps, plain(total.next)) : undefined;
});

/** `last` is the step after which the value is taken. */
function unrolledTo(total: Carried, steps: readonly Value[], last: Value): Unrolled | undefined {
  const { loop } = total;
  const found = passesAt(loop, last.at);
  if (!found.isByLimit || found.count < 1) return undefined;
  const after = (count: number, kind: Passes["kind"]): Unrolled | undefined => {
    const value = unroll(loop, count, found.total)
      .map((pass) => pass.value(last))
      .at(-1);
    return value && { total, steps, passes: { ...found, kind }, count, value };
  };
  if (found.count <= MAX_PASSES) return after(found.count, found.kind);

  const isOpen = hasAnyLength(found);
  const startsWithPart = plain(total.start).kind === "load" && loop.list !== undefined;
  const sample =
    isOpen || found.count <= MAX_BIT_PASSES ? after(OPEN_PARTS - Number(startsWithPart), "open") : undefined;
  const packing = sample && packingOf(sample.value);
  if (!packing?.isTiled) return undefined;
  const takesOneBit = packing.width === OPEN_PARTS && found.count <= MAX_BIT_PASSES;
  return takesOneBit ? after(found.count, found.kind) : isOpen ? sample : undefined;
}

/** A count that comes from the data, with nothing to say how large it gets, is merely unknown. */
function hasAnyLength({ kind, total }: Passes): boolean {
  if (kind === "known" || !total) return false;
  const isLeftOpen = (value: Value): boolean =>
    value.kind === "input" && (value.name === "length" || (value.parameter !== undefined && suppliesOf(value).isOpen));
  return kind === "bounded" || total.terms.every(({ value }) => isLeftOpen(value));
}

/** What a loop of a known or bounded count leaves, or one item of what `map` makes, without the loop. */
export function writtenOut(value: Final | Load): Value | undefined {
  if (value.kind === "load") return mappedItem(value);
  const last = plain(value.value);
  for (const total of value.loop.carried) {
    const whole = unrolled(total);
    const result = last === total ? whole : whole?.steps.includes(last) && unrolledTo(total, whole.steps, last);
    if (result) return result.passes.kind === "open" ? undefined : result.value;
  }
  return undefined;
}

function mappedItem({ access: { memory, position } }: Load): Value | undefined {
  const mapping = callOf(memory, "map", "from")?.mapping;
  const index = mapping && ownNumberOf(position);
  if (!mapping || index === undefined || index < 0 || index >= MAX_PASSES) return undefined;
  return passesOfMapping(mapping.loop)[index]?.value(mapping.item);
}

const passesOfMapping = fact([], (loop: Loop) => {
  const { count, total } = passesAt(loop, loop.repeatsAt ?? loop.pass.at);
  return unroll(loop, count <= MAX_PASSES ? count : OPEN_PARTS, total);
});

/** Where callers pass the number of parts and are given the result: the calls that may ask for so many. */
export function callsAskingFor({ passes: { kind, total }, total: { at } }: Unrolled, count: number): Value[] {
  const width = kind === "bounded" ? only(total?.terms) : undefined;
  const isReturned = only(at.body.returns)?.value.kind === "final";
  if (!isReturned || width?.value.kind !== "input" || !width.value.parameter) return [];
  return suppliesOf(width.value).supplies.flatMap(({ value, at: site, node }) => {
    const passes = (total?.constant ?? 0) + width.factor * (highestOf(value, site) ?? Infinity);
    return passes >= count ? site.body.calls.filter(({ argNodes }) => argNodes.includes(node)) : [];
  });
}
