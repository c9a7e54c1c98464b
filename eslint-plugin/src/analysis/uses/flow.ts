import { type Analysis, query } from "../file";
import { isCondition, isElement, isWrapper, memberOf, memberOn, type Node, unwrap, writerOf } from "../syntax/ast";
import { storesAsIs } from "../syntax/operations";
import { type Holder, holderAbove, holderWrittenAt, isNeverRead } from "./flow-holders";
import { itemUsesAt, listFilledWith, mentionsOfList } from "./flow-items";

export { type Holder, isNeverRead } from "./flow-holders";

type Follow<Answer> = (file: Analysis, node: Node) => Answer;

/** A question about everything that happens to a value. Answers for separate paths are merged. */
export interface UseQuestion<Answer> {
  none: Answer;
  /** For paths that cannot be followed. */
  unknown: Answer;
  merge: (a: Answer, b: Answer) => Answer;
  /** The value of `node` is consumed by its parent. Where `node` is an assignment, that is its result. */
  consumed: Follow<Answer>;
  /** The value is stored in an element of `list`. `items` gives the answer for all that is taken out of that list. */
  stored: (file: Analysis, list: Node, site: Node, items: () => Answer) => Answer;
  /** `later` is the answer for the holder's reads. */
  held: (file: Analysis, holder: Holder, later: Answer) => Answer;
  /** `later` is the answer for one read of a holder. */
  read?: (file: Analysis, read: Node, later: Answer) => Answer;
  /** The value is an item of a list that `join` turns into text. */
  joined?: (call: Node) => Answer;
  /** The same for the holder of a list that has the value in it. With this, literals, `push` and `map` count as stores. */
  listHeld?: (file: Analysis, holder: Holder, later: Answer) => Answer;
}

/** Builds a cached function that follows a value through variables, fields, calls, returns and lists to its uses. */
export function followUses<Answer>(question: UseQuestion<Answer>): Follow<Answer> {
  const { none, unknown, merge, listHeld } = question;
  const mergeAll = (answers: Answer[]): Answer => answers.reduce(merge, none);

  const list: Follower<Answer> = follower({
    none,
    unknown,
    merge,
    held: listHeld ?? ((_, holder, later) => (holder.escape ? merge(later, unknown) : later)),
    stored: () => unknown,
    consumed(file, node) {
      const uses = itemUsesAt(file, node);
      if (!uses) return unknown;
      if (uses.joinedAt) return question.joined?.(uses.joinedAt) ?? unknown;
      const items = uses.items.map((item) => value.follow(file, item));
      return mergeAll([...items, ...uses.lists.map((each) => list.follow(file, each))]);
    },
  });

  const itemsOf = query(
    unknown,
    (file, node: Node): Answer => {
      const { holders, makers, isOpen } = mentionsOfList(file, node);
      const held = holders.map((holder) => list.through(file, holder));
      return mergeAll([...held, ...makers.map((maker) => list.follow(file, maker)), isOpen ? unknown : none]);
    },
    none,
  );

  const stored = (file: Analysis, target: Node, site: Node): Answer =>
    question.stored(file, target, site, () => itemsOf(file, target));
  const value: Follower<Answer> = follower({ ...question, stored }, listHeld && listFilledWith);
  return value.follow;
}

interface Follower<Answer> {
  follow: Follow<Answer>;
  through: (file: Analysis, holder: Holder | undefined) => Answer;
}

type Steps<Answer> = Omit<UseQuestion<Answer>, "stored"> & {
  stored: (file: Analysis, list: Node, site: Node) => Answer;
};

function follower<Answer>(question: Steps<Answer>, listOf?: Follow<Node | undefined>): Follower<Answer> {
  const { none, unknown, merge } = question;
  const followRead: Follow<Answer> = (file, read) =>
    question.read?.(file, read, follow(file, read)) ?? follow(file, read);
  const followAll = query(
    unknown,
    (file, reads: readonly Node[]): Answer =>
      reads.reduce((answer, read) => merge(answer, followRead(file, read)), none),
    none,
  );
  const through = (file: Analysis, holder: Holder | undefined): Answer =>
    holder
      ? question.held(file, holder, holder.reads.map((reads) => followAll(file, reads)).reduce(merge, none))
      : unknown;

  const assigned = (file: Analysis, target: Node, site: Node): Answer => {
    const left = unwrap(target);
    return isElement(left)
      ? question.stored(file, left.object, site)
      : through(file, holderWrittenAt(file, left, site));
  };

  const onward = (file: Analysis, node: Node): Answer => {
    const above = node.parent;
    if (!above || discards(above, node)) return none;
    if (passesOn(above, node)) return follow(file, above);
    if (above.type === "VariableDeclarator" && above.id.type === "Identifier") return assigned(file, above.id, above);
    const list = listOf?.(file, node);
    if (list) return question.stored(file, list, above);
    const holder = holderAbove(file, above, node);
    return holder ? through(file, withReadsOfRecord(file, holder)) : question.consumed(file, node);
  };

  const follow = query(
    unknown,
    (file, node: Node): Answer => {
      if (node.type === "Property")
        return node.value.type === "Identifier" ? assigned(file, node.value, node) : unknown;
      const answer = onward(file, node);
      return node.type === "AssignmentExpression" ? merge(assigned(file, node.left, node), answer) : answer;
    },
    none,
  );
  return { follow, through };
}

/** A literal that is passed or returned within the file has its fields read wherever it arrives. */
function withReadsOfRecord(file: Analysis, holder: Holder): Holder {
  const { site, name } = holder;
  if (site?.type !== "Property" || site.parent.type !== "ObjectExpression" || !isNeverRead(holder)) return holder;
  const { members, isExported } = recordUseOf(file, site.parent);
  const reads = members.filter((member) => memberOf(member)?.name === name && !isOverwritten(member));
  return reads.length > 0 && !isExported ? { ...holder, reads: [reads] } : holder;
}

function isOverwritten(member: Node): boolean {
  const writer = writerOf(member);
  return writer?.type === "AssignmentExpression" && writer.operator === "=";
}

interface RecordUse {
  members: readonly Node[];
  isExported: boolean;
}

const MAX_MEMBERS = 256;
const UNREAD: RecordUse = { members: [], isExported: false };
const LOST: RecordUse = { members: [], isExported: true };

const recordUseOf = followUses<RecordUse>({
  none: UNREAD,
  unknown: LOST,
  merge(a, b) {
    if (a.isExported || b.isExported || a.members.length + b.members.length > MAX_MEMBERS) return LOST;
    return a === UNREAD ? b : { members: [...a.members, ...b.members], isExported: false };
  },
  stored: (_file, _list, _site, items) => items(),
  held: (_, holder, later) => (holder.escape === "exported" || (holder.escape && isNeverRead(holder)) ? LOST : later),
  consumed(_, node) {
    const user = node.parent;
    if (user?.type === "VariableDeclarator" && user.id.type === "ObjectPattern")
      return { members: user.id.properties, isExported: false };
    const member = memberOn(node);
    return member ? { members: [member], isExported: false } : isCondition(node) ? UNREAD : LOST;
  },
});

function discards(above: Node, node: Node): boolean {
  if (above.type === "SequenceExpression") return above.expressions.at(-1) !== node;
  return above.type === "ExpressionStatement" || (above.type === "ForStatement" && above.test !== node);
}

function passesOn(above: Node, node: Node): boolean {
  switch (above.type) {
    case "AwaitExpression":
    case "SequenceExpression":
      return true;
    case "ConditionalExpression":
      return above.test !== node;
    case "LogicalExpression":
      return !isCondition(node);
    case "AssignmentExpression":
      return above.right === node && storesAsIs(above.operator) && !above.left.type.endsWith("Pattern");
    default:
      return isWrapper(above);
  }
}
