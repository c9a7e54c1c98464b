import { countUpTo } from "../../collections";
import { type Analysis, cached } from "../../file";
import { bodyOf, contains, nameOf, type Node } from "../../syntax/ast";
import { exitOf } from "../../syntax/control-flow";
import { functionNameAround, givenName, saysOrder, saysSwap } from "../../syntax/names";
import { someNode } from "../../syntax/walk";
import { type OrderedAccess, orderedAccesses } from "./ordered";
import { bytesAfter } from "../../values/memory/places";

/** Whether the code around an access shows that its order is a choice: a name, a comment, or a branch on a flag. */
export function choosesItsOrder(file: Analysis, { node }: OrderedAccess): boolean {
  const names = [functionNameAround(node), givenName(node)];
  if (names.some((name) => saysOrder(name) || saysSwap(name))) return true;
  const body = bodyOf(node);
  for (let inner = node; inner.parent && inner !== body; inner = inner.parent) {
    if (isOrderBranch(file, inner.parent)) return true;
  }
  return false;
}

const isOrderBranch = cached((file, node: Node): boolean => {
  if (node.type === "BlockStatement") {
    return (
      node.body.length <= 8 &&
      node.body.some(
        (statement) =>
          statement.type === "IfStatement" &&
          exitOf(statement.consequent)?.type === "ReturnStatement" &&
          isOrderBranch(file, statement),
      )
    );
  }
  const test =
    node.type === "IfStatement" || node.type === "ConditionalExpression" || node.type === "SwitchCase"
      ? node.test
      : undefined;
  if (!test) return false;
  const mentionsOrder = someNode(
    file,
    test,
    (part) =>
      saysOrder(part.type === "Literal" ? String(part.value) : nameOf(part)) ||
      /^(order|swap|II|MM)$/i.test(part.type === "Literal" ? String(part.value) : (nameOf(part) ?? "")),
  );
  return mentionsOrder || hasMirroredArms(file, node);
});

function hasMirroredArms(file: Analysis, branch: Node): boolean {
  if (branch.type !== "IfStatement" && branch.type !== "ConditionalExpression") return false;
  const block = branch.parent;
  const next =
    block.type === "BlockStatement" && block.body.length <= 8
      ? block.body[(block.body as Node[]).indexOf(branch) + 1]
      : undefined;
  const [first, second] = [branch.consequent, branch.alternate ?? next].map((arm) => arm && firstAccessIn(file, arm));
  return (
    first !== undefined &&
    second !== undefined &&
    first.order !== second.order &&
    first.direction === second.direction &&
    first.place.size === second.place.size &&
    (first.place.offset.unknowns.length > 0 || bytesAfter(first.place, second.place) === 0)
  );
}

function firstAccessIn(file: Analysis, arm: Node): OrderedAccess | undefined {
  const all = orderedAccesses(file);
  const access = all[countUpTo(all, arm.range[0] - 1, ({ node }) => node.range[0])];
  return access && contains(arm, access.node) ? access : undefined;
}
