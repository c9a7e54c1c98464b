import { addTo, countUpTo, isDefined, only } from "../../collections";
import { type Analysis, perFile } from "../../file";
import { mentionsOrder } from "../../knowledge/hints/order";
import { slotOf } from "../../program/fields";
import { argumentsFor } from "../../program/functions";
import { originOf, reachingWrites } from "../../program/reaching";
import { isVisibleAt } from "../../program/scopes";
import { bodyOf, consumerOf, contains, isCall, type Node, unwrap } from "../../syntax/ast";
import { functionNameAround } from "../../syntax/names";
import { type ScalarAccess, wideAccessesIn } from "../../graph/accessors";
import type { Identity } from "../../values/memory/places";
import { memoryOf, viewsIn } from "../../values/memory/views";
import { orderedAccesses } from "./ordered";

/** How many of the nearest other accesses are looked at on each side, and how many calls of one helper. */
const MAX_NEIGHBOURS = 16;

/** A sign that some data is not big-endian: a little-endian access, a variable flag, or a view in the host's order. */
export interface OtherOrder {
  node: Node;
  target: Node;
  /** Set where the order is decided at run time. */
  flag?: Node;
  /** False where it says nothing of its neighbours, as in `int16LE()` of a class that offers both orders. */
  isTelling: boolean;
}

/** For the parameter of a helper: what each call passes for it. */
function passedFor(file: Analysis, target: Node): Node[] {
  const parameter = only(reachingWrites(file, unwrap(target)))?.parameter;
  const values = parameter ? argumentsFor(file, parameter).values : [];
  return values.filter((value) => isCall(consumerOf(value)));
}

/** A helper that uses both orders says nothing of the order of its caller's fields. */
const bodiesWithDefault = perFile(
  (file) => new Set(wideAccessesIn(file).flatMap(({ flagKind, call }) => (flagKind === "omitted" ? bodyOf(call) : []))),
);

function littleEndianSigns(file: Analysis): OtherOrder[] {
  return orderedAccesses(file)
    .filter(({ order }) => order === "LE")
    .flatMap(({ node, target }) => [
      { node, target, isTelling: isInUnnamedOrder(node) },
      ...passedFor(file, target)
        .slice(0, MAX_NEIGHBOURS)
        .map((passed) => ({
          node: consumerOf(passed),
          target: passed,
          isTelling: isInUnnamedOrder(passed) && !bodiesWithDefault(file).has(bodyOf(node)),
        })),
    ]);
}

function isInUnnamedOrder(node: Node): boolean {
  return !mentionsOrder(functionNameAround(node));
}

const signsByMemory = perFile((file) => {
  const variable = wideAccessesIn(file)
    .filter(({ flagKind }) => flagKind === "variable")
    .map(({ call, target, flag }) => ({ node: call, target, flag, isTelling: isInUnnamedOrder(call) }));
  const hostOrder = viewsIn(file)
    .filter(({ element, name }) => element.size > 1 && !name.endsWith("BE"))
    .map(({ call }) => ({ node: call, target: call, isTelling: false }));
  const signs = [...littleEndianSigns(file), ...variable, ...hostOrder];
  const groups = new Map<Identity, OtherOrder[]>();
  for (const sign of signs.sort((a, b) => a.node.range[0] - b.node.range[0]))
    addTo(groups, memoryOf(file, sign.target), sign);
  return groups;
});

/** The signs on the memory that an access works on, or, in a helper, on what one of its callers passes. In source order. */
export function otherOrdersOn(file: Analysis, { target }: ScalarAccess): readonly OtherOrder[] {
  const signs = signsByMemory(file);
  if (signs.size === 0) return [];
  const targets = [target, ...passedFor(file, target).slice(0, MAX_NEIGHBOURS)];
  return targets.map((each) => signs.get(memoryOf(file, each))).find(isDefined) ?? [];
}

/** The nearest sign that an access would be expected to agree with. */
export function nearestOtherOrder(file: Analysis, access: ScalarAccess): OtherOrder | undefined {
  const signs = otherOrdersOn(file, access);
  const before = countUpTo(signs, access.call.range[0], ({ node }) => node.range[0]);
  const nearest = [
    ...signs.slice(Math.max(0, before - MAX_NEIGHBOURS), before).reverse(),
    ...signs.slice(before, before + MAX_NEIGHBOURS),
  ];
  // One call may reach any of several overrides, each with an order of its own.
  const passed = passedFor(file, access.target);
  const isRivalOverride = (sign: OtherOrder): boolean =>
    sign.node === consumerOf(sign.target) && passed.includes(sign.target);
  return nearest.find((sign) => sign.isTelling && !isRivalOverride(sign) && couldGovern(file, sign, access));
}

/**
 * Some formats declare their order in a mark, or embed one that does, as JPEG embeds TIFF.
 * A flag worked out from such a mark says nothing about the mark itself, or about code that cannot see the flag.
 */
function couldGovern(file: Analysis, { flag, target }: OtherOrder, access: ScalarAccess): boolean {
  if (!flag) return true;
  if (contains(originOf(file, flag), access.call)) return false;
  if (isVisibleAt(file, flag, access.call)) return true;
  return slotOf(file, flag)?.kind !== "variable" && slotOf(file, target) === slotOf(file, access.target);
}
