import { groupBy } from "../../collections";
import { perFile } from "../../file";
import { WRITER_NAME } from "../../knowledge/hints/readers";
import { nameOf, type Node, withWrappers } from "../../syntax/ast";
import { callsNamed, placingOperations } from "../../syntax/node-index";
import { mayCallWithOrder, mayPlaceBits } from "../../syntax/signs-in-text";

// These go up from a few telling nodes, so that ordinary blocks and lists are never modelled.

/** A longer list is a table, not a header. */
const MAX_LISTED = 512;

/** The blocks, lists and calls in which the high part of some value is stored. */
export const splittingContainers = perFile((file): Set<Node> => {
  const shifts = placingOperations(file, "shift").filter(
    ({ type, operator, right }) =>
      type === "BinaryExpression" && operator !== "<<" && (right.type !== "Literal" || Number(right.value) % 8 === 0),
  );
  const quotients = placingOperations(file, "scale").flatMap(({ operator, parent }) =>
    operator === "/" && parent.type === "CallExpression" && nameOf(parent.callee) === "floor" ? parent : [],
  );
  return new Set([...shifts, ...quotients].flatMap(containersStoring));
});

function containersStoring(part: Node): Node[] {
  const value = withWrappers(part);
  const user = value.parent;
  switch (user?.type) {
    case "BinaryExpression":
      return (user.operator === "&" || user.operator === "%") && user.left === value ? containersStoring(user) : [];
    case "ArrayExpression":
      return user.elements.length <= MAX_LISTED ? [user] : [];
    case "CallExpression":
      return [user, ...blockRunning(user)];
    case "AssignmentExpression":
      return user.left.type === "Identifier" ? [] : blockRunning(user);
    default:
      return [];
  }
}

function blockRunning(step: Node): Node[] {
  const statement = step.parent?.type === "SequenceExpression" ? step.parent.parent : step.parent;
  return statement?.type === "ExpressionStatement" ? [statement.parent] : [];
}

/** The containers that split a value, and the blocks with two calls that may write memory. */
export const storingContainers = perFile((file): Set<Node> => {
  const writes = mayCallWithOrder(file) || mayPlaceBits(file) ? callsNamed(file, WRITER_NAME) : [];
  const repeated = [...groupBy(writes, (call) => blockRunning(call)[0])].filter(([, group]) => group.length > 1);
  return new Set([...splittingContainers(file), ...repeated.map(([block]) => block)]);
});
