import { suppliesOf } from "../graph/definitions";
import { fact } from "../graph/fact";
import { type Onward, onwardOf } from "../graph/onward";
import { plain } from "../graph/plain";
import type { Call, Use, Value } from "../graph/values";
import { LENGTHS } from "../knowledge/list-methods";
import { ADDS_ITEM, GIVES_ITEM, KEEPS_ITEMS } from "../knowledge/number-consumers";

/** A question about everything that happens to a value. The answers for separate uses are merged. */
interface UseQuestion<Answer> {
  none: Answer;
  /** For what cannot be followed. */
  unknown: Answer;
  merge: (a: Answer, b: Answer) => Answer;
  /** A use that does not hand the value on as it is. `value` is what stands for it there. */
  consumed: (value: Value, use: Use) => Answer;
  /** A use that does. `later` is the answer from there on. Without this, a value that escapes is `unknown`. */
  handedOn?: (onward: Onward, later: Answer, value: Value, use: Use) => Answer;
  /** The value is put in a list, and `items` answers for what is taken out of it. Without this, it is consumed there. */
  listed?: (list: Value, use: Use, items: () => Answer) => Answer;
  /** The same as `handedOn`, for a list that has the value in it. */
  listHandedOn?: (onward: Onward, later: Answer, list: Value, use: Use) => Answer;
  /** The value is an item of a list that `join` turns into text. */
  joined?: (call: Call) => Answer;
}

type Follow<Answer> = (value: Value) => Answer;

/** Builds a cached function that follows a value through choices, variables, fields, calls, returns and lists. */
export function followUses<Answer>(question: UseQuestion<Answer>): Follow<Answer> {
  const { none, unknown, merge, listed } = question;
  const unlessEscaped = ({ escape }: Onward, later: Answer): Answer => (escape ? merge(later, unknown) : later);
  const { handedOn = unlessEscaped, listHandedOn = unlessEscaped } = question;
  if (!listed) return follower({ ...question, handedOn });

  const items: Follow<Answer> = follower({
    none,
    unknown,
    merge,
    handedOn: listHandedOn,
    consumed(_, { role, by, access, holder }) {
      if (role === "object" && access) return by ? follow(by) : none;
      if (role === "test" || (role === "object" && (!holder || LENGTHS.has(holder.name)))) return none;
      if (role === "item" && by?.kind === "list" && by.spreadAt < Infinity) return items(by);
      if (role !== "receiver" || by?.kind !== "call") return unknown;
      if (by.name === "join") return question.joined?.(by) ?? unknown;
      if (GIVES_ITEM.has(by.name)) return follow(by);
      if (KEEPS_ITEMS.has(by.name)) return items(by);
      return by.mapping || ADDS_ITEM.has(by.name) ? none : unknown;
    },
  });
  const itemsAnywhere = (list: Value): Answer => {
    const { origins, isOpen } = originsOf(list);
    return origins.map(items).reduce(merge, isOpen ? unknown : none);
  };
  const into = (list: Value, use: Use): Answer => listed(list, use, () => itemsAnywhere(list));
  const follow: Follow<Answer> = follower({
    ...question,
    consumed(value, use) {
      const list = listFilledBy(use);
      return list ? into(list, use) : question.consumed(value, use);
    },
    handedOn(onward, later, value, use) {
      const all = (onward.lists ?? []).reduce((answer, list) => merge(answer, into(list, use)), later);
      return handedOn(onward, all, value, use);
    },
  });
  return follow;
}

function follower<Answer>(
  question: UseQuestion<Answer> & Required<Pick<UseQuestion<Answer>, "handedOn">>,
): Follow<Answer> {
  const { none, unknown, merge, consumed, handedOn } = question;
  const through = (value: Value, use: Use): Answer => {
    const onward = withReadsOfRecord(onwardOf(value, use), use);
    if (!onward) return consumed(value, use);
    const later = onward.values.reduce((answer, next) => merge(answer, follow(next)), none);
    return handedOn(onward, later, value, use);
  };
  const follow: Follow<Answer> = fact<Value, Answer>(
    unknown,
    (value) => value.uses.reduce((answer, use) => merge(answer, through(value, use)), none),
    none,
  );
  return follow;
}

/** The list that a use puts a value in: by a store, a literal, `push`, `of`, or as the result of a `map` callback. */
export function listFilledBy({ role, by, access }: Pick<Use, "role" | "by" | "access">): Value | undefined {
  if (role === "stored") return access?.memory;
  if (role === "item") return by && (arrayMadeOf(by) ?? by);
  if (role !== "argument" || by?.kind !== "call") return undefined;
  if (by.name === "of" && by.global !== undefined) return by;
  return ADDS_ITEM.has(by.name) ? by.receiver : undefined;
}

/** The `new Uint32Array(list)` or `Buffer.from(list)` that is all that is done with a list. */
function arrayMadeOf({ uses }: Value): Value | undefined {
  const [use, ...others] = uses.filter(({ role }) => role !== "named");
  const call = use?.role === "argument" && others.length === 0 ? use.by : undefined;
  return call?.kind === "call" && call.global !== undefined && (call.isNew || call.name === "from") ? call : undefined;
}

const MAX_ORIGINS = 16;

/** A value, and those that it may have come from as it is. Following them all finds all that is done with an object. */
export function originsOf(value: Value): { origins: Value[]; isOpen: boolean } {
  const origins = new Set([value]);
  let isOpen = false;
  for (const each of origins) {
    if (origins.size > MAX_ORIGINS) return { origins: [...origins], isOpen: true };
    origins.add(plain(each));
    if (each.kind === "choice") origins.add(each.yes).add(each.no);
    else if (each.kind === "carried") origins.add(each.start);
    else if (each.kind === "final") origins.add(each.value);
    else if (each.kind === "load" || each.kind === "unknown") isOpen = true;
    if (each.kind !== "input") continue;
    const given = suppliesOf(each);
    isOpen ||= given.isOpen;
    for (const supply of given.supplies) origins.add(supply.value);
  }
  return { origins: [...origins], isOpen };
}

/** A literal that is passed or returned within the file has its fields read wherever it arrives. */
function withReadsOfRecord(onward: Onward | undefined, { by: record }: Use): Onward | undefined {
  if (!onward?.isField || onward.values.length > 0 || record?.kind !== "fields") return onward;
  const reads = fieldReadsOf(record)?.flatMap(({ holder, by }) => (by && holder?.name === onward.name ? by : []));
  return reads ? { ...onward, values: reads.filter(({ kind }) => kind === "input") } : onward;
}

const MAX_FIELD_READS = 256;

/** Null where the record gets out of sight. */
const fieldReadsOf: Follow<readonly Use[] | null> = followUses<readonly Use[] | null>({
  none: [],
  unknown: null,
  merge: (a, b) => (a && b && a.length + b.length <= MAX_FIELD_READS ? [...a, ...b] : null),
  consumed: (_, use) => (use.role === "object" ? [use] : use.role === "test" ? [] : null),
  listed: (_list, _use, items) => items(),
  handedOn: ({ escape, values }, later) => (escape === "exported" || (escape && values.length === 0) ? null : later),
});
