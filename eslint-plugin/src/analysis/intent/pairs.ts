import { functionsAround } from "../graph/sites";
import type { Access } from "../graph/values";
import { PAIR_VERBS } from "../knowledge/hints/order";
import { typeDeclaredBy } from "./declared-types";
import { bodyOf, consumerOf, type FunctionNode, memberOf, nameOf, type Node } from "../syntax/ast";
import { givenName, namedFunctionAround } from "../syntax/names";
import { wordsOf } from "../words";

type Moving = Pick<Access, "node" | "at" | "direction">;

/** The same for accesses in `packLevel` and `unpackLevel`, or in the getter and the setter of one property. */
export function pairKeyOf(access: Moving): string | undefined {
  const functions = [namedFunctionAround(access.node), ...functionsAround(access)];
  return functions.map((fn) => fn && pairKeyFor(fn, access.direction)).find((key) => key !== undefined);
}

/** The function that handles the record of an access. A reader and a writer stay apart where one body calls both. */
export function routineOf(access: Moving): Node {
  const isHalf = (fn: FunctionNode): boolean => !!pairKeyFor(fn, access.direction) && !typeDeclaredBy(givenName(fn));
  return functionsAround(access).find(isHalf) ?? access.at.body.node;
}

function pairKeyFor(fn: FunctionNode, direction: Access["direction"]): string | undefined {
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
