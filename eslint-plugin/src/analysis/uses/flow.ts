import { type Analysis, query } from "../file";
import { isCondition, isElement, isWrapper, type Node, unwrap } from "../syntax/ast";
import { storesAsIs } from "../syntax/operations";
import { type Holder, holderAbove, holderWrittenAt } from "./flow-holders";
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
  const followAll = query(
    unknown,
    (file, reads: readonly Node[]): Answer => reads.reduce((answer, read) => merge(answer, follow(file, read)), none),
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
    if (!above || above.type === "ExpressionStatement") return none;
    if (passesOn(above, node)) return follow(file, above);
    if (above.type === "VariableDeclarator" && above.id.type === "Identifier") return assigned(file, above.id, above);
    const list = listOf?.(file, node);
    if (list) return question.stored(file, list, above);
    const holder = holderAbove(file, above, node);
    return holder ? through(file, holder) : question.consumed(file, node);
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

function passesOn(above: Node, node: Node): boolean {
  switch (above.type) {
    case "AwaitExpression":
      return true;
    case "ConditionalExpression":
      return above.test !== node;
    case "LogicalExpression":
      return !isCondition(node);
    case "SequenceExpression":
      return above.expressions.at(-1) === node;
    case "AssignmentExpression":
      return above.right === node && storesAsIs(above.operator) && !above.left.type.endsWith("Pattern");
    default:
      return isWrapper(above);
  }
}
