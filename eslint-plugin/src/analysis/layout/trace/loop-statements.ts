import type { Loop, Node } from "../../syntax/ast";
import { assign } from "./assignments";
import { load, store } from "./cells";
import { elementOf } from "./elements";
import { evaluate } from "./expressions";
import { repeat } from "./loops";
import { getMember } from "./members";
import { operate } from "./operators";
import type { Run } from "./run";
import { execute } from "./statements";
import { ONE, TRUE, unknown, ZERO } from "./terms";
import type { Value } from "./values";

export function loopFrom(run: Run, node: Loop): void {
  const label = node.parent.type === "LabeledStatement" ? node.parent.label.name : undefined;
  const body = () => execute(run, node.body);
  if (node.type === "ForOfStatement" || node.type === "ForInStatement") {
    const { left } = node;
    const [target, kind] = left.type === "VariableDeclaration" ? [left.declarations[0].id, left.kind] : [left];
    const subject = evaluate(run, node.right);
    const list = node.type === "ForOfStatement" ? subject : unknown();
    repeatOver(run, { node, label, list }, (index) => {
      assign(run, target, elementOf(run, list, index, target), kind);
      body();
    });
    return;
  }
  if (node.type === "ForStatement" && node.init) {
    (node.init.type === "VariableDeclaration" ? execute : evaluate)(run, node.init);
  }
  const update = node.type === "ForStatement" && node.update;
  repeat(run, {
    node,
    label,
    test: () => (node.test ? evaluate(run, node.test) : TRUE),
    isTestedLast: node.type === "DoWhileStatement",
    body,
    update: () => update && evaluate(run, update),
  });
}

/** One pass for each index of a list. */
export function repeatOver(
  run: Run,
  { node, label, list }: { node: Node; label?: string; list: Value },
  pass: (index: Value) => void,
): void {
  const length = getMember(run, list, "length", node);
  const index = run.newCell("index", ZERO);
  repeat(run, {
    node,
    label,
    test: () => operate("<", load(run, index), length),
    body() {
      pass(load(run, index));
    },
    update() {
      store(run, index, operate("+", load(run, index), ONE));
    },
  });
}
