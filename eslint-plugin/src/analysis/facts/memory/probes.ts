import { isDefined } from "../../collections";
import { perFile, query } from "../../file";
import { accessOf } from "../../graph/accessors";
import { valueOf } from "../../graph/bodies";
import { guardsSince } from "../../graph/guards";
import { storageOfValue } from "../../graph/kinds/storage";
import { callOf, partsOf } from "../../graph/match";
import { onwardOf } from "../../graph/onward";
import { COMPARISONS, isNumeric } from "../../graph/operators";
import { isTopLevel, mentionSitesOf, mentionsOf } from "../../graph/origins";
import { numberOf, numericOf, ownConstantOf } from "../../graph/plain";
import type { Body, Call, Point, Role, Use, Value } from "../../graph/values";
import { saysHostOrder, saysPassThrough } from "../../knowledge/hints/memory";
import { importedProbesIn } from "../../program/host";
import { followUses, listFilledBy } from "../flow";
import { isSameObject } from "../identity";
import { initialItemsOf } from "./extents";
import { reinterpretationOf } from "./reinterpretations";
import { type Touch, touchesOf, touchesOfMemory } from "./touches";
import { allocationOf, type View, viewsIn } from "./views";

// A probe is a value that tells the host's byte order. Code that uses one is taken to allow for either.

/** The reads by which some views probe: a constant is written at one width, and tested at another. */
function probesThrough(view: View): Value[] {
  const allocation = reinterpretationOf(view) && allocationOf(view.memory);
  if (!allocation) return [];
  const { list } = touchesOfMemory(view);
  return list.flatMap((touch) => {
    const { kind, element, call, use } = touch;
    const isAtFixedPlace = element ? numberOf(element.position) !== undefined : call?.receiver !== undefined;
    return kind === "read" && use.by && isAtFixedPlace && isTested(use.by) && readsConstantBack(touch, allocation, list)
      ? use.by
      : [];
  });
}

function readsConstantBack(read: Touch, allocation: Call, touches: readonly Touch[]): boolean {
  const writes = touches.filter(({ kind }) => kind === "write");
  const earlier = writes.filter(({ at, time }) => at.body === read.at.body && time < read.time);
  const isMadeHere = earlier.length > 0 || allocation.at.body === read.at.body;
  const fillers = isMadeHere ? earlier : writes;
  const stored = fillers.map(({ element, call }) => (element ?? (call && accessOf(call)))?.written);
  const constants = [...(earlier.length > 0 ? [] : (initialItemsOf(allocation) ?? [])), ...stored].map(numericOf);
  const arrays = fillers.length > 0 ? fillers.map(({ array }) => array) : [allocation];
  const isTelling = constants.every(isDefined) && constants.some((constant) => !Object.is(Number(constant), 0));
  return isTelling && !arrays.every((array) => isSameObject(array, read.array));
}

const isTested: (value: Value) => boolean = followUses<boolean>({
  none: false,
  unknown: false,
  merge: (a, b) => a || b,
  handedOn: ({ name }, later) => later || saysHostOrder(name),
  consumed(_, { role, by }) {
    if (by?.kind === "operation") return COMPARISONS.has(by.operator) || isTested(by);
    return role === "test" || role === "index" || by?.kind === "unary" || callOf(by, "Boolean") !== undefined;
  },
});

interface Awareness {
  /** True for a flag, which says nothing but the order, and false for what is worked out from one. */
  readonly values: Map<Value, boolean>;
  readonly bodies: Set<Body>;
  /** Whether the module exports a flag, or refuses to load on one kind of host. */
  coversModule: boolean;
}

/** No more values than this are followed from the probes of one file. */
const MAX_DERIVED = 2000;

const awarenessOf = perFile((file): Awareness => {
  const probes = [
    ...viewsIn(file).flatMap(probesThrough),
    ...importedProbesIn(file).map((node) => valueOf(file, node)),
  ];
  const values = new Map(probes.map((probe): [Value, boolean] => [probe, true]));
  const awareness: Awareness = { values, bodies: new Set(), coversModule: false };
  for (const [value, isFlag] of values) {
    for (const use of values.size < MAX_DERIVED ? value.uses : []) {
      awareness.bodies.add(use.at.body);
      awareness.coversModule ||= isFlag && leavesModule(value, use);
      for (const [next, further] of derivedBy(value, isFlag, use)) if (!values.has(next)) values.set(next, further);
    }
  }
  const isRefusal = ({ guard }: Point): boolean => guard?.kind === "check" && values.has(guard.test);
  for (const { state, points } of awareness.bodies)
    awareness.coversModule ||= isTopLevel(state.entry) && [...points.values()].some(isRefusal);
  return awareness;
});

function leavesModule(flag: Value, use: Use): boolean {
  const escape = onwardOf(flag, use)?.escape;
  return escape === "exported" || (escape === "stored" && isTopLevel(use.at));
}

function derivedBy(value: Value, isFlag: boolean, use: Use): (readonly [Value, boolean])[] {
  const { role, by, at } = use;
  const onward = onwardOf(value, use);
  // What a function returns says little of its callers, unless it is a flag.
  if (onward && role === "returned" && !isFlag) return [];
  const handed = onward?.values.map((each) => [each, isFlag && role !== "argument"] as const) ?? [];
  if (onward && role !== "argument") return handed;
  if (role === "test") {
    const choices = at.body.choices.filter(({ test }) => isDecidedBy(test, value));
    return choices.map((choice) => [choice, isFlag && [choice.yes, choice.no].every(isWordOrTruth)]);
  }
  const list = storageOfValue(value).kind === "number" ? listFilledBy(use) : undefined;
  if (list) return mentionsOf(list).map((mention) => [mention, false]);
  return by ? [...handed, [by, isFlag && keepsFlag(by, role)]] : [];
}

/** As the "LE" of `isLittle ? "LE" : "BE"`. A number is a mask or a position. */
function isWordOrTruth(value: Value): boolean {
  return value.kind === "constant" && !isNumeric(value.value);
}

function keepsFlag(user: Value, role: Role): boolean {
  if (user.kind === "call") return role !== "argument" || saysPassThrough(user.name);
  if (user.kind !== "operation") return user.kind === "unary";
  return COMPARISONS.has(user.operator) || (user.operator === "&" && ownConstantOf(user.right) !== undefined);
}

function isDecidedBy(test: Value, value: Value): boolean {
  return test === value || (test.kind !== "call" && partsOf(test).includes(value));
}

/** Whether a probe is used in the function around a point, or in all that name it, or guards it at the top level. */
export function isGovernedAt(at: Point): boolean {
  const { values, bodies, coversModule } = awarenessOf(at.body.file);
  if (bodies.size === 0 || coversModule) return coversModule;
  if (isTopLevel(at)) return guardsSince(at).some(({ test }) => values.has(test));
  return bodies.has(at.body) || isOnlyReachedFromProbes(at.body.file, at.body);
}

const isOnlyReachedFromProbes = query(false, (_, body: Body): boolean => {
  const sites = mentionSitesOf(body);
  return sites.length > 0 && sites.every(isGovernedAt);
});

/** Whether a view is part of a probe, or is made or used in code that a probe governs. */
export function isGoverned(view: View): boolean {
  const { values } = awarenessOf(view.at.body.file);
  if (values.size === 0) return false;
  const isProbed = ({ at, element, use }: Touch): boolean =>
    isGovernedAt(at) || [use.by, element?.written].some((value) => value && values.has(value));
  return isGovernedAt(view.at) || touchesOf(view.made).list.some(isProbed) || probesThrough(view).length > 0;
}
