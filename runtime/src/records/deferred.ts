// A function in place of a field, which lets a record hold itself.
import { badData } from "../errors.js";
import { type Codec, codecOf, type Reading } from "./codec.js";
import { checkNothingFollows } from "./draft.js";
import { spendAllowance } from "./empty-elements.js";
import { checkField, isAlignment } from "./field.js";
import { variableSized } from "./from-codec.js";
import type { FieldType } from "./types.js";
import { lendOrder, missingOrder, needsOrder, oncePerOrder } from "./unordered.js";

/** Each level takes several frames of the call stack. */
const MAX_DEPTH = 256;

const TOO_DEEP = "Records are nested more than 256 deep";

/** Enters a field that `resolve` gave. The caller lowers `depth` again. */
export function descend(reading: Reading, { emptyElements }: Codec): void {
  if (++reading.depth > MAX_DEPTH) throw badData(reading.bytes, reading.offset, (at) => `${TOO_DEEP}, at offset ${at}`);
  if (emptyElements) spendAllowance(reading, emptyElements);
}

function resolvedLater(find: () => FieldType): FieldType {
  let found: { field: FieldType; codec: Codec } | undefined;
  function resolve(): { field: FieldType; codec: Codec } {
    if (found) return found;
    const field = find();
    if (needsOrder(field)) throw missingOrder();
    return (found = { field, codec: codecOf(field) });
  }
  const codec: Codec = {
    minSize: 0,
    seesAll: true,
    decode(reading, siblings) {
      const inner = resolve().codec;
      descend(reading, inner);
      const value = inner.decode(reading, siblings);
      reading.depth--;
      return value;
    },
    encode(draft, value, siblings) {
      const inner = resolve().codec;
      const start = draft.length;
      if (++draft.depth > MAX_DEPTH) throw new RangeError(TOO_DEEP);
      const completed = inner.encode(draft, value, siblings);
      draft.depth--;
      if (inner.runsToEnd) checkNothingFollows(draft, start);
      return completed;
    },
  };
  return variableSized(1, codec, { kind: "deferred", resolve });
}

/** A function that builds a record around itself must give one field, and not a new one at each level. */
const deferredFields = /* @__PURE__ */ new WeakMap<object, FieldType>();

function deferred(give: () => unknown): FieldType {
  const known = deferredFields.get(give);
  if (known) return known;
  const find = () => checkPart(give(), "What the function in place of a field gives");
  const withOrder = oncePerOrder((order) => resolvedLater(() => lendOrder(find(), order)));
  const field = Object.assign(resolvedLater(find), { takesOrder: true, withOrder });
  deferredFields.set(give, field);
  return field;
}

/** A field, or a function that gives one when it is first read or written. */
export function checkMember(member: unknown, what: string): FieldType {
  // `text` or `bytes` with its call forgotten is no such function.
  const isDeferred = typeof member === "function" && member.length === 0 && !("read" in member);
  return isDeferred ? deferred(member as () => unknown) : checkField(member, what);
}

/** A field within another that is not a struct. */
export function checkPart(part: unknown, what: string): FieldType {
  const field = checkMember(part, what);
  if (isAlignment(field)) throw new TypeError(`${what} cannot be alignTo, which works only as a member of a struct`);
  return field;
}
