import { type Node, unwrap } from "../../syntax/ast";
import { followArms, type Outcomes, outcomesOf, resume } from "./branches";
import { evaluate } from "./expressions";
import { allOf, not } from "./operators";
import type { Run } from "./run";
import type { Value } from "./values";

/** An `if` or a `?:`. After `a || b` has failed, it is known that `b` has run. */
export function branchOn(run: Run, test: Node, yes: () => Value, no: () => Value): Value {
  const { path } = run.state;
  const [holds, fails] = outcomesOfTest(run, test);
  if (holds.isDead || fails.isDead) {
    holds.path = fails.path = path;
  } else {
    const [whenTrue, whenFalse] = [holds.path.slice(path.length), fails.path.slice(path.length)];
    const condition = whenTrue.length >= whenFalse.length ? allOf(whenTrue) : not(allOf(whenFalse));
    [holds.path, fails.path] = [
      [...path, condition],
      [...path, not(condition)],
    ];
  }
  return followArms(run, [holds, fails], yes, no);
}

function outcomesOfTest(run: Run, wrapped: Node): Outcomes {
  const node = unwrap(wrapped);
  const isNegation = node.type === "UnaryExpression" && node.operator === "!";
  if (!isNegation && (node.type !== "LogicalExpression" || node.operator === "??")) {
    return outcomesOf(run, evaluate(run, node));
  }
  run.descend();
  const [holds, fails] = outcomesOfTest(run, node.type === "UnaryExpression" ? node.argument : node.left);
  const outcomes: Outcomes =
    node.type === "UnaryExpression" ? [fails, holds] : withRight(run, node.operator, [holds, fails], node.right);
  run.nesting--;
  return outcomes;
}

function withRight(run: Run, operator: string, left: Outcomes, right: Node): Outcomes {
  const [goesOn, settled] = operator === "&&" ? left : [left[1], left[0]];
  if (goesOn.isDead) return left;
  run.state = goesOn;
  const [holds, fails] = outcomesOfTest(run, right);
  resume(run, [{ state: settled }, { state: operator === "&&" ? fails : holds }]);
  return operator === "&&" ? [holds, run.state] : [run.state, fails];
}
