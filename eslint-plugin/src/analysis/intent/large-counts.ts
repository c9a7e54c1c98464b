// Numbers that outgrow 32 bits in ordinary use, although the file states no value for them.
import { linearOf } from "../facts/linear";
import { valueOf } from "../graph/bodies";
import { slotBehind } from "../graph/definitions";
import { fact } from "../graph/fact";
import { storageOfValue } from "../graph/kinds/storage";
import { callOf, objectWith, stepsOn } from "../graph/match";
import { namesOf } from "../graph/names";
import { mayBeWide } from "../graph/search";
import type { Input, Value } from "../graph/values";
import { saysFile } from "../knowledge/hints/signs";

/** Words a power of two in the count's own unit. */
type LargeCount = (amount: number) => string;

const MAX_READS = 64;

const inGibibytes = (amount: number): string => `${amount / 2 ** 30} GiB`;
const asPower = (amount: number): string => `2^${Math.log2(amount)}`;

/** Where a value is the size of a file or a running count, with at most a constant added. */
export function largeCountIn(value: Value): LargeCount | undefined {
  const [term, other] = linearOf(value).terms;
  if (term?.value.kind !== "input" || term.factor !== 1 || other) return undefined;
  const file = objectWith(term.value, "size");
  if (file && (storageOfValue(file).isFile || [callOf(file)?.name, ...namesOf(file)].some(saysFile)))
    return inGibibytes;
  return hasHighWord(term.value) ? asPower : undefined;
}

/** A field whose high word the file takes somewhere is expected to have one. */
const hasHighWord = fact<Input, boolean>(false, (field) => {
  const reads = field.object && mayBeWide(field) ? (slotBehind(field)?.reads ?? []) : [];
  return reads
    .slice(0, MAX_READS)
    .flatMap((read) => stepsOn(valueOf(field.at.body.file, read)))
    .some(({ operator, amount }) => operator === "/" && amount === 2 ** 32);
});
