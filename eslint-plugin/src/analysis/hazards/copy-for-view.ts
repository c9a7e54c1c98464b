import { only, wordSet } from "../collections";
import type { Analysis } from "../file";
import { saysConversion, saysImage } from "../knowledge/hints/memory";
import { arrayHelperFor } from "../knowledge/platform/runtime-arrays";
import { hexByte } from "../numerals";
import { slotOf } from "../program/fields";
import { callersOf } from "../program/functions";
import { originOf, reachingWrites } from "../program/reaching";
import { type Call, contains, methodOf, nameOf, type Node } from "../syntax/ast";
import { annotationOn } from "../syntax/declarations";
import { functionNameAround, givenName } from "../syntax/names";
import { nodeIndex } from "../syntax/node-index";
import { mayMakeViews } from "../syntax/signs-in-text";
import { holdsOnlyBytes } from "../uses/memory/byte-values";
import { isUsedAsWords } from "../uses/memory/word-use";
import { isByteArray, isWideArray, type Storage } from "../values/kinds/kinds";
import { storageOf } from "../values/kinds/storage";
import { argumentFor } from "../values/memory/places";
import { type ViewCall, viewCallOf, viewsIn } from "../values/memory/views";
import type { Hazard } from "./hazard";

/** Elements that are converted one by one, where the code wants their bytes. */
export type CopyForView = ConvertingView | NarrowingSet;

export interface ConvertingView extends Hazard<"narrowed" | "widened" | "ignoredArguments"> {
  view: ViewCall;
}

/** Its node is the wide array. */
export type NarrowingSet = Hazard<"narrowedBySet">;

const LABEL = "copy, not view";

export function copiesForViewsIn(file: Analysis): CopyForView[] {
  const sets = mayMakeViews(file) ? (nodeIndex(file).callsByName.get("set") ?? []) : [];
  return [
    ...viewsIn(file).flatMap((view) => convertingView(file, view) ?? []),
    ...sets.flatMap((call) => narrowingSets(file, call)),
  ];
}

function convertingView(file: Analysis, view: ViewCall): ConvertingView | undefined {
  if (view.isHelper || view.isChosen || view.name === "DataView") return undefined;
  const source = storageOf(file, view.source);
  const kind = source.kind === "typed" ? faultOf(file, view, source) : undefined;
  if (!kind) return undefined;
  const data = {
    size: view.element.size,
    helper: arrayHelperFor(view.element, "LE"),
    bits: (source.element?.size ?? 1) * 8,
  };
  return { kind, node: view.call, basis: source.basis, label: LABEL, data, witness: narrowingWitness(source), view };
}

function faultOf(file: Analysis, view: ViewCall, source: Storage): ConvertingView["kind"] | undefined {
  const isSubarray = methodOf(originOf(file, view.source))?.name === "subarray";
  if (view.offset) {
    const isEncoding = view.name === "Buffer" && storageOf(file, view.offset).kind !== "number";
    return !isEncoding && (source.basis === "proof" || isSubarray) ? "ignoredArguments" : undefined;
  }
  if (view.name === "Uint8ClampedArray") return undefined;
  if (view.element.size === 1)
    return isWideArray(source) && losesBytes(file, view.source, view.call) ? "narrowed" : undefined;
  const isBytes = source.element ? source.element.size === 1 : isSubarray;
  return isBytes && !isNamedAsConversion(file, view.source, view.call) && isUsedAsWords(file, view)
    ? "widened"
    : undefined;
}

/** Only this many calls of a helper that wraps `set` are looked at. */
const MAX_CALLERS = 256;

/** `bytes.set(wide)`, or the calls of a helper which does that with its parameters. */
function narrowingSets(file: Analysis, call: Call): NarrowingSet[] {
  const method = methodOf(call);
  const [source] = method?.args ?? [];
  if (!method || !source || !mayBeTypedSet(method.args)) return [];
  const fn = source.type === "Identifier" ? only(reachingWrites(file, source))?.parameter?.fn : undefined;
  const isHelper = fn && !annotationOn(slotOf(file, source)?.declaration) && callersOf(file, fn).calls.length > 0;
  const direct = isHelper ? undefined : narrowingSet(file, method.object, source, call);
  if (direct) return [direct];
  if (!fn) return [];
  return callersOf(file, fn)
    .calls.slice(0, MAX_CALLERS)
    .flatMap((caller) => {
      const passed = (name: Node): Node | undefined =>
        caller.type === "CallExpression" ? argumentFor(file, fn, caller, name) : undefined;
      const array = passed(source);
      return (array && narrowingSet(file, passed(method.object) ?? method.object, array, call)) ?? [];
    });
}

const NO_OPERANDS = wordSet("TemplateLiteral ArrayExpression ObjectExpression ArrowFunctionExpression");

/** Rules out most calls of a Map's `set` by their syntax. */
function mayBeTypedSet(args: Node[]): boolean {
  return args.length <= 2 && args[0]?.type !== "Literal" && !args.some(({ type }) => NO_OPERANDS.has(type));
}

function narrowingSet(file: Analysis, target: Node, source: Node, call: Call): NarrowingSet | undefined {
  const from = storageOf(file, source);
  if (!isWideArray(from) || from.basis === "hint") return undefined;
  const to = storageOf(file, target);
  if (!isByteArray(to) || isClamped(file, target) || saysImage(nameOf(target))) return undefined;
  if (!losesBytes(file, source, call)) return undefined;
  return {
    kind: "narrowedBySet",
    node: source,
    basis: to.basis,
    label: LABEL,
    related: contains(call, source) ? undefined : [{ node: call, role: "It is stored in bytes here." }],
    witness: narrowingWitness(from),
    data: { bits: (from.element?.size ?? 1) * 8 },
  };
}

function isClamped(file: Analysis, array: Node): boolean {
  const origin = originOf(file, array);
  const type = annotationOn(slotOf(file, origin)?.declaration);
  const declared = type?.type === "TSTypeReference" ? nameOf(type.typeName) : viewCallOf(file, origin)?.name;
  return declared === "Uint8ClampedArray" || nameOf(origin) === "data";
}

function losesBytes(file: Analysis, wide: Node, call: Call): boolean {
  return !isNamedAsConversion(file, wide, call) && !holdsOnlyBytes(file, wide);
}

function isNamedAsConversion(file: Analysis, source: Node, call: Call): boolean {
  const names = [givenName(call), nameOf(source), functionNameAround(call), nameOf(originOf(file, source))];
  return names.some((each) => saysImage(each) || saysConversion(each));
}

function narrowingWitness({ element }: Storage): string {
  const value = element?.kind === "float" ? 300.5 : 0x1234;
  return `${value} becomes the single byte \`${hexByte(value & 0xff)}\``;
}
