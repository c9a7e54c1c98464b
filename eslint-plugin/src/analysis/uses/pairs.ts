import { PAIR_VERBS } from "../knowledge/hints/order";
import { bodyOf, consumerOf, memberOf, nameOf, type Node } from "../syntax/ast";
import { givenName, namedFunctionAround, wordsOf } from "../syntax/names";

/** The same for accesses in `packLevel` and `unpackLevel`, or in the getter and the setter of one property. */
export function pairKeyOf({ node, direction }: { node: Node; direction: "read" | "write" }): string | undefined {
  const fn = namedFunctionAround(node);
  if (!fn) return undefined;
  const holder = consumerOf(fn);
  const isMember = holder.type === "MethodDefinition" || holder.type === "Property";
  const words = wordsOf(givenName(fn) ?? "").split(" ");
  const subject = words.filter((word) => !PAIR_VERBS[direction].test(word));
  const isAccessor = isMember && holder.kind === (direction === "read" ? "get" : "set");
  if (subject.length === words.length && !isAccessor) return undefined;
  const owner = holder.type === "AssignmentExpression" ? memberOf(holder.left)?.object : undefined;
  const container = isMember ? holder.parent : bodyOf(fn);
  return [container.range[0], owner && nameOf(owner), ...subject].join(" ");
}
