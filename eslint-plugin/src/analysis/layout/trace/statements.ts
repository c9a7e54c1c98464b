import type { TSESTree } from "@typescript-eslint/utils";
import { isLoop, keyName, type Node } from "../../syntax/ast";
import { assign } from "./assignments";
import { branchOn } from "./conditions";
import { deadEnd, fork, jump, resume, takeJumps, truthHere } from "./branches";
import { classFrom, closureFrom } from "./classes";
import { evaluate } from "./expressions";
import { loopFrom } from "./loop-statements";
import { defineMember } from "./members";
import { not, operate } from "./operators";
import type { Run, State } from "./run";
import { ONE, UNDEFINED, ZERO } from "./terms";
import type { Value } from "./values";
import { declareNamesOf, isDeclared } from "./variables";

export function executeAll(run: Run, statements: readonly Node[]): void {
  for (const statement of statements) {
    const declaration = "declaration" in statement ? statement.declaration : statement;
    if (declaration?.type === "FunctionDeclaration") declareNamesOf(run, declaration, closureFrom(run, declaration));
  }
  for (const statement of statements) execute(run, statement);
}

export function execute(run: Run, node: Node | null): Value {
  if (!node || run.state.isDead) return UNDEFINED;
  run.descend();
  if (isLoop(node)) loopFrom(run, node);
  else executeOnce(run, node);
  run.nesting--;
  return UNDEFINED;
}

function executeOnce(run: Run, node: Node): unknown {
  switch (node.type) {
    case "ExpressionStatement":
      return evaluate(run, node.expression);
    case "BlockStatement":
    case "StaticBlock":
      executeAll(run, node.body);
      return;
    case "VariableDeclaration":
      for (const declarator of node.declarations) declare(run, declarator);
      return;
    case "IfStatement":
      return branchOn(
        run,
        node.test,
        () => execute(run, node.consequent),
        () => execute(run, node.alternate),
      );
    case "ReturnStatement":
      jump(run, { kind: "return", value: node.argument ? evaluate(run, node.argument) : UNDEFINED });
      return;
    case "BreakStatement":
    case "ContinueStatement":
      jump(run, { kind: node.type === "BreakStatement" ? "break" : "continue", label: node.label?.name });
      return;
    case "ThrowStatement":
      return (run.state = deadEnd(run.state));
    case "SwitchStatement":
      return landBreaks(run, undefined, () => cases(run, node));
    case "LabeledStatement":
      return landBreaks(run, node.label.name, () => execute(run, node.body));
    case "TryStatement":
      // A layout is that of valid input, on which the handler does not run.
      execute(run, node.block);
      return execute(run, node.finalizer);
    case "ClassDeclaration":
      return classFrom(run, node);
    case "TSEnumDeclaration":
      return enumeration(run, node);
    case "ExportNamedDeclaration":
      return execute(run, node.declaration);
    case "ExportDefaultDeclaration":
      return node.declaration.type === "ClassDeclaration"
        ? execute(run, node.declaration)
        : evaluate(run, node.declaration);
    default:
      return;
  }
}

function declare(run: Run, { id, init, parent }: TSESTree.VariableDeclarator): void {
  const changesNothing =
    parent.declare || (!init && parent.kind === "var" && id.type === "Identifier" && isDeclared(run, id));
  if (!changesNothing) assign(run, id, init ? evaluate(run, init) : UNDEFINED, parent.kind);
}

function landBreaks(run: Run, label: string | undefined, follow: () => unknown): Value {
  const since = run.jumps.length;
  follow();
  const breaks = takeJumps(run, since, (each) => each.kind === "break" && each.label === label);
  return resume(run, [...breaks, { state: run.state }]);
}

function cases(run: Run, node: TSESTree.SwitchStatement): Value {
  const subject = evaluate(run, node.discriminant);
  const entries = new Map<Node, State>();
  for (const each of node.cases) {
    if (!each.test || run.state.isDead) continue;
    const matches = operate("===", subject, evaluate(run, each.test));
    const truth = truthHere(run, matches);
    if (truth !== false) entries.set(each, fork(run.state, truth ? undefined : matches));
    if (truth) run.state = deadEnd(run.state);
    else if (truth === undefined) run.state.path = [...run.state.path, not(matches)];
  }
  const unmatched = run.state;
  run.state = deadEnd(unmatched);
  for (const each of node.cases) {
    const entry = each.test ? entries.get(each) : unmatched;
    if (entry) resume(run, [{ state: run.state }, { state: entry }]);
    executeAll(run, each.consequent);
  }
  return node.cases.every(({ test }) => test) ? resume(run, [{ state: run.state }, { state: unmatched }]) : UNDEFINED;
}

function enumeration(run: Run, node: TSESTree.TSEnumDeclaration): Value {
  const made = run.newInstance({ isOpen: true });
  declareNamesOf(run, node, made);
  let next: Value = ZERO;
  for (const member of node.body.members) {
    const value: Value = member.initializer ? evaluate(run, member.initializer) : next;
    defineMember(made, keyName(member.id, false) ?? "", value);
    next = operate("+", value, ONE);
  }
  return made;
}
