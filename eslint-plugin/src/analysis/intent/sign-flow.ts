import { hasSignedSibling } from "./signed-siblings";
import { suppliesOf } from "../graph/definitions";
import { realUsesOf } from "../graph/match";
import { numberOf } from "../graph/plain";
import { followUses } from "../facts/flow";
import { narrowedAt } from "../facts/narrowing";
import { storageOfValue } from "../graph/kinds/storage";
import type { Onward } from "../graph/onward";
import type { Use, Value } from "../graph/values";
import { INT32 } from "../integers/integer";
import { saysHalfOfPair, saysSignedQuantity, spellsShortUnsigned } from "../knowledge/hints/signs";
import { consumed } from "./sign-consumers";
import { declaresSigned, declaresUnsigned } from "./sign-names";
import { discounting, has, indirectly, isNeed, meaningOf, merge, showing, type SignUses, used } from "./sign-uses";

const UNKNOWN = used("unknown");

/** What is done with a 32-bit word, as far as that says anything about its sign. */
export const signUsesOf: (value: Value) => SignUses = followUses<SignUses>({
  none: [],
  unknown: UNKNOWN,
  merge,
  consumed: (value, use) => pastGuards(value, use, consumed(value, use)),
  handedOn: (onward, later, value, use) => pastGuards(value, use, held(onward, later, value, use)),
  listed,
  listHandedOn: (onward, later, list, use) => {
    // Words that the file itself goes on to work with are not what it hands over.
    const isRead = later.length > 0 || [list, ...onward.values].some(hasItemsRead);
    return declared(onward, escaping(onward, later, use, isRead));
  },
  joined: ({ node }) => used("printed", node),
});

/** A negative value never gets to a use that guards keep it from, and the code may rely on their turning it away. */
function pastGuards(value: Value, { at, node }: Use, later: SignUses): SignUses {
  if (!at.guard || !showing(later) || narrowedAt(value, INT32, at).min < 0) return later;
  const unaffected = later.filter((use) => meaningOf(use).shows === undefined && !isNeed(use));
  return merge(unaffected, used("guarded", node));
}

function held(onward: Onward, later: SignUses, value: Value, use: Use): SignUses {
  if (onward.isField && saysHalfOfPair(onward.name)) return has(later, "bitwise") ? UNKNOWN : merge(later, UNKNOWN);
  if (hasSignedSibling(value, use)) return merge(later, used("expectsNegative"));
  const uses = use.role === "returned" ? ofResult(onward, pastMarkers(later, use)) : later;
  // A cursor that is only moved on here is read elsewhere.
  const isRead = onward.values.some((heir) => !onward.isField || realUsesOf(heir).some(({ by }) => by !== value));
  return declared(onward, escaping(onward, uses, use, isRead));
}

/** Where a function returns -1 for "none", that is what its callers test for. */
function pastMarkers(later: SignUses, { at }: Use): SignUses {
  const hasMarker = has(later, "signTested") && at.body.returns.some(({ value }) => numberOf(value) === -1);
  return hasMarker ? discounting(later, "signTested") : later;
}

function ofResult({ values, escape, name }: Onward, later: SignUses): SignUses {
  // A caller that makes a function's result signed takes it to be unsigned, as the other callers may.
  const uses = name === undefined ? later : later.filter(({ kind }) => kind !== "coerced");
  // Each call of a function may read another field.
  return escape !== undefined || values.length > 1 ? indirectly(uses) : uses;
}

function escaping({ escape }: Onward, later: SignUses, { role, node }: Use, isRead: boolean): SignUses {
  if (!escape || (escape !== "exported" && isRead)) return later;
  return merge(later, used(role === "returned" || role === "exported" ? "returned" : "stored", node));
}

function declared({ name, typeName }: Onward, later: SignUses): SignUses {
  const names = [name, typeName];
  if (names.some(declaresSigned)) return merge(later, used("expectsNegative"));
  if (names.some(declaresUnsigned)) return merge(pastConversion(later), used("declaredUnsigned"));
  if (names.some(spellsShortUnsigned)) return merge(later, used("declaredShortUnsigned"));
  return saysSignedQuantity(name) ? merge(later, used("namedSigned")) : later;
}

/** A caller that takes 2^32 off an unsigned word has a signed one from then on. */
function pastConversion(later: SignUses): SignUses {
  return has(later, "madeSigned") ? discounting(discounting(later, "madeSigned"), "expectsNegative") : later;
}

function hasItemsRead({ uses }: Value): boolean {
  return uses.some(({ access }) => access?.direction === "read");
}

function listed(list: Value, { role, node, access }: Use, items: () => SignUses): SignUses {
  const { kind, element } = storageOfValue(list);
  const site = access?.node ?? node;
  if (kind === "typed") return used(element?.kind === "float" ? "stored" : "signless", site);
  // Another module's heap holds unrelated items.
  if (
    kind !== "array" &&
    role === "stored" &&
    list.kind === "input" &&
    list.object &&
    suppliesOf(list).supplies.length === 0
  )
    return UNKNOWN;
  // What one item needs says nothing of the others.
  const later = indirectly(items());
  const seen = later.filter((use) => use.kind !== "stored" && use.kind !== "returned");
  if (seen.length === later.length) return later;
  // A list that the file does not make may be a typed array.
  return merge(seen, kind === "array" || role !== "stored" ? used("stored", site) : UNKNOWN);
}
