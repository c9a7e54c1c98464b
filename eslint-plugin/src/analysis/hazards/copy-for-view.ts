import { isDefined } from "../collections";
import { type View, viewsIn } from "../facts/memory/views";
import type { Analysis } from "../file";
import { storageAt, storageOfArgument, storageOfReceiver } from "../graph/kinds/storage";
import { callOf } from "../graph/match";
import { functionNamesOf, namesOf } from "../graph/names";
import { callsOf, originOf } from "../graph/origins";
import { plain } from "../graph/plain";
import { bulkCopiesIn, listConversionsIn } from "../graph/search";
import type { Call, Value } from "../graph/values";
import { holdsOnlyBytes, isUsedAsWords } from "../intent/element-widths";
import { saysConversion, saysImage } from "../knowledge/hints/memory";
import { arrayHelperFor } from "../knowledge/platform/runtime-arrays";
import { hexByte } from "../numerals";
import { asDeclared } from "../program/types/declared";
import { isByteArray, isWideArray, type Storage, UNKNOWN } from "../program/types/storage";
import { type EmptyCopy, emptyCopy } from "./empty-copy";
import type { Hazard } from "./hazard";

// A constructor or `set` converts elements one by one, where the code wants their bytes. It misses an array of unknown
// type, and widened bytes that nothing in the file goes on to use as words.

export type CopyForView = ConvertingView | NarrowingSet | EmptyCopy;
export interface ConvertingView extends Hazard<"narrowed" | "widened" | "ignoredArguments"> {
  view: View;
}
/** Its node is the wide array. */
type NarrowingSet = Hazard<"narrowedBySet">;

const LABEL = "copy, not view";

export function copiesForViewsIn(file: Analysis): CopyForView[] {
  const sets = bulkCopiesIn(file);
  const copies = [...viewsIn(file).map(({ made }) => made), ...sets, ...listConversionsIn(file)];
  return [...viewsIn(file).map(convertingView), ...sets.flatMap(narrowingSets), ...copies.map(emptyCopy)].filter(
    isDefined,
  );
}

function convertingView(view: View): ConvertingView | undefined {
  const { storage, element, call } = view;
  const converts = storage.kind === "typed" && !view.isHelper && !view.isChosen && view.name !== "DataView";
  const kind = converts ? faultOf(view) : undefined;
  if (!kind) return undefined;
  const data = { size: element.size, helper: arrayHelperFor(element, "LE"), bits: (storage.element?.size ?? 1) * 8 };
  return { kind, node: call, label: LABEL, data, witness: narrowingWitness(storage), view };
}

function faultOf(view: View): ConvertingView["kind"] | undefined {
  const { made, memory, storage, name, element } = view;
  const isSubarray = callOf(originOf(memory), "subarray") !== undefined;
  if (view.start) {
    const isEncoding = name === "Buffer" && storageOfArgument(made, 1).kind !== "number";
    return !isEncoding && (storage.basis === "proof" || isSubarray) ? "ignoredArguments" : undefined;
  }
  if (name === "Uint8ClampedArray" || isNamedAsConversion(memory, made)) return undefined;
  if (element.size === 1) return isWideArray(storage) && !holdsOnlyBytes(memory) ? "narrowed" : undefined;
  const isBytes = storage.element ? storage.element.size === 1 : isSubarray;
  return isBytes && isUsedAsWords(view) ? "widened" : undefined;
}

/** `bytes.set(wide)`, or the calls of a helper which does that with its parameters. */
function narrowingSets(set: Call): (NarrowingSet | undefined)[] {
  const { receiver, args, at } = set;
  const [source] = args;
  if (!receiver || !source) return [];
  const isPassed =
    source.kind === "input" && source.parameter && !isWideArray(asDeclared(UNKNOWN, at.body.file, source.node));
  const callers = isPassed ? callsOf(at.body) : [];
  if (callers.length === 0) return [narrowingSet(set, set, 0, receiver)];
  const { parameters } = at.body;
  return callers.map((caller) =>
    narrowingSet(set, caller, parameters.indexOf(source), caller.args[parameters.indexOf(receiver)] ?? receiver),
  );
}

/** The wide array is an argument of `giver`. */
function narrowingSet(set: Call, giver: Call, index: number, target: Value): NarrowingSet | undefined {
  const [wide, node, from] = [giver.args[index], giver.argNodes[index], storageOfArgument(giver, index)];
  if (!wide || !node || !isWideArray(from) || from.basis === "hint") return undefined;
  const to = giver === set ? storageOfReceiver(set) : storageAt(target, giver.at);
  const takesPixels = to.isClamped ?? namesOf(plain(target)).some((name) => name === "data" || saysImage(name));
  if (!isByteArray(to) || takesPixels || isNamedAsConversion(wide, set) || holdsOnlyBytes(wide)) return undefined;
  return {
    kind: "narrowedBySet",
    node,
    label: LABEL,
    related: giver === set ? undefined : [{ node: set.node, role: "It is stored in bytes here." }],
    witness: narrowingWitness(from),
    data: { bits: (from.element?.size ?? 1) * 8 },
  };
}

function isNamedAsConversion(source: Value, call: Call): boolean {
  const names = [...namesOf(call), ...namesOf(originOf(source)), ...functionNamesOf(call)];
  return names.some((name) => saysImage(name) || saysConversion(name));
}

function narrowingWitness({ element }: Storage): string {
  const value = element?.kind === "float" ? 300.5 : 0x1234;
  return `${value} becomes the single byte \`${hexByte(value & 0xff)}\``;
}
