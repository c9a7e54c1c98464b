import { cached } from "../file";
import { CHANGES_LENGTH, ONLY_READS } from "../knowledge/list-methods";
import type { Slot } from "../program/slots";
import { consumerOf, isElement, memberOf, memberOn, writerOf } from "../syntax/ast";
import { isReadOnlyIn } from "./build/state";
import { fact } from "./fact";
import { plain } from "./plain";
import type { List, Use, Value } from "./values";

/** The items of a list that is written out and never changed. */
export function itemsOf(value: Value): readonly Value[] | undefined {
  const list = plain(value);
  const isTable = list.kind === "list" && list.items.length > 0 && list.spreadAt === Infinity && isOnlyRead(list);
  return isTable ? list.items : undefined;
}

const isOnlyRead = fact<List, boolean>(false, ({ uses, at }) =>
  uses.every(({ role, access, holder, by }) => {
    if (role === "named") return holder?.slot !== undefined && isOnlyReadAnywhere(at.body.file, holder.slot);
    if (role === "receiver") return by?.kind === "call" && ONLY_READS.has(by.name);
    return role === "item" || (role === "object" && by !== undefined && access?.direction !== "write");
  }),
);

/** Asked of the syntax, so that a table does not cost the graph of each function that reads it. */
const isOnlyReadAnywhere = cached((_, { reads }: Slot): boolean =>
  reads.every((read) => {
    const member = memberOn(read);
    if (member) return !writerOf(member) && (isElement(member) || ONLY_READS.has(memberOf(member)?.name ?? ""));
    const { type } = consumerOf(read);
    return type === "ForOfStatement" || type === "SpreadElement";
  }),
);

/** Whether a plain list may get another length than the one that it is made with. */
export function mayBeResized(list: Value): boolean {
  const isFilledByLength = ({ at }: Use): boolean =>
    at.loop !== undefined && list.uses.some(({ holder, role }) => role === "object" && holder?.name === "length");
  return list.uses.some((use) => {
    const { role, by, access, holder } = use;
    if (role === "receiver") return by?.kind === "call" && CHANGES_LENGTH.has(by.name);
    if (role === "named") return holder?.slot !== undefined && isResizedAnywhere(list.at.body.file, holder.slot);
    return role === "object" && by === undefined && !(access && isFilledByLength(use));
  });
}

const isResizedAnywhere = cached((_, { reads }: Slot): boolean =>
  reads.some((read) => CHANGES_LENGTH.has(memberOf(memberOn(read) ?? read)?.name ?? "")),
);

/** All that is stored in a plain list which starts empty, where nothing else can get at it. */
export function itemsPutIn(given: Value): Value[] {
  const list = plain(given);
  const startsEmpty = list.kind === "list" ? list.items.length === 0 : list.kind === "call" && list.global === "Array";
  const isPrivate = ({ role, holder, at }: Use): boolean =>
    role === "object" ||
    role === "receiver" ||
    (role === "named" && !!holder?.slot && isReadOnlyIn(at.body, holder.slot));
  if (!startsEmpty || !list.uses.every(isPrivate)) return [];
  return list.uses.flatMap(({ role, by, access }) => {
    const isAdded = role === "receiver" && by?.kind === "call" && !ONLY_READS.has(by.name);
    return isAdded ? by.args : (access?.written ?? []);
  });
}
