import type { TSESTree } from "@typescript-eslint/utils";
import { cached } from "../../../file";
import { contains, isFunction, isJump, type Node } from "../../../syntax/ast";
import { exitOf } from "../../../syntax/control-flow";
import { walk } from "../../../syntax/walk";
import { assertedBy } from "../guards";
import { repetitionAt, targetOf } from "../loops/repetitions";
import { decide, wishBetween } from "./conditions";
import { applied, assign, evaluate, evaluateParts } from "./expressions";
import { repeat } from "./repeating";
import { forget, holdsVia, holdsWatched, holdsWrite, matters, type Run, takeStep } from "./run";

/** The jump or throw by which a statement ends, if it does not just go on to the next. */
export type Ending = Node | undefined;

function assertionIn(statement: Node): Node | undefined {
  const isCall = statement.type === "ExpressionStatement" && statement.expression.type === "CallExpression";
  return isCall ? assertedBy(statement.expression as TSESTree.CallExpression) : undefined;
}

/** Whether a statement can keep the one after it from running. */
const mayLeave = cached((file, statement: Node): boolean => {
  let found = false;
  walk(file, statement, (node) => {
    const jumpsOut = isJump(node) && !contains(statement, targetOf(node));
    found ||= jumpsOut || node.type === "ThrowStatement" || assertionIn(node) !== undefined;
    return !found && !isFunction(node) && !isPlainStatement(node);
  });
  return found;
});

function isPlainStatement({ type }: Node): boolean {
  return type === "ExpressionStatement" || type === "VariableDeclaration";
}

export function execute(run: Run, statement: Node): Ending {
  if (!takeStep(run)) return statement;
  if (!matters(run, statement) && !mayLeave(run.file, statement)) return undefined;
  run.depth++;
  const ending = carryOut(run, statement);
  run.depth--;
  return ending;
}

function executeAll(run: Run, statements: readonly Node[]): Ending {
  for (const statement of statements) {
    const ending = execute(run, statement);
    if (ending) return ending;
    if (run.repeating === 0 && holdsWatched(run, statement)) return statement;
  }
  return undefined;
}

function carryOut(run: Run, statement: Node): Ending {
  const loop = repetitionAt(run.file, statement);
  if (loop) return matters(run, statement) ? repeat(run, loop) : undefined;
  switch (statement.type) {
    case "Program":
    case "BlockStatement":
      return executeAll(run, statement.body);
    case "VariableDeclaration":
      for (const declarator of statement.declarations) declare(run, declarator);
      return undefined;
    case "IfStatement":
      return executeIf(run, statement);
    case "SwitchStatement":
      return within(statement, executeSwitch(run, statement));
    case "LabeledStatement":
      return within(statement.body, execute(run, statement.body));
    case "TryStatement":
      return executeTry(run, statement);
    case "ExportNamedDeclaration":
      return statement.declaration ? execute(run, statement.declaration) : undefined;
    case "ReturnStatement":
    case "ThrowStatement":
      evaluateParts(run, statement);
      return statement;
    case "BreakStatement":
    case "ContinueStatement":
      return statement;
    default: {
      const assertion = assertionIn(statement);
      if (assertion) return decide(run, assertion, { outcome: true, isUsual: true }) ? undefined : statement;
      evaluateParts(run, statement);
      return undefined;
    }
  }
}

/** A `break` out of this very statement is no ending of it. */
export function within(statement: Node, ending: Ending): Ending {
  return ending?.type === "BreakStatement" && targetOf(ending) === statement ? undefined : ending;
}

function declare(run: Run, declarator: TSESTree.VariableDeclarator): void {
  if (!declarator.init || !matters(run, declarator)) return;
  assign(run, declarator.id, evaluate(run, declarator.init));
}

function executeIf(run: Run, statement: TSESTree.IfStatement): Ending {
  const { test, consequent, alternate } = statement;
  const { assumptions } = run;
  const outcome = decide(run, test, wishBetween(run, consequent, alternate));
  if (outcome === undefined) {
    forget(run, consequent);
    if (alternate) forget(run, alternate);
    return undefined;
  }
  const [taken, other] = outcome ? [consequent, alternate] : [alternate, consequent];
  const isAssumed = run.assumptions > assumptions;
  if (!taken || !isAssumed || run.loopDepth === 0) return taken ? execute(run, taken) : undefined;

  if (exitOf(taken) && holdsWatched(run, taken)) {
    // Any pass may be the one that leaves here, so look in and go on.
    const variables = new Map(run.variables);
    execute(run, taken);
    run.variables = variables;
    return other ? execute(run, other) : undefined;
  }
  const ending = execute(run, taken);
  // Nothing says that every pass takes this branch, unless the other one leaves.
  if (!exitOf(other) && holdsWrite(run, statement)) forget(run, statement);
  return ending;
}

function executeSwitch(run: Run, { discriminant, cases, range }: TSESTree.SwitchStatement): Ending {
  const value = evaluate(run, discriminant);
  const matches =
    value === undefined ? [] : cases.map(({ test }) => test && applied("===", value, evaluate(run, test)));
  const isKnown = value !== undefined && !matches.includes(undefined);
  const wished = cases.findIndex((each) => holdsWatched(run, each) || (run.loopDepth === 0 && holdsVia(run, each)));
  const first = isKnown ? matches.indexOf(matches.includes(true) ? true : null) : wished;
  let ending: Ending;
  for (const { consequent } of first < 0 ? [] : cases.slice(first)) ending ??= executeAll(run, consequent);
  if (isKnown) return ending;
  run.assumptions++;
  if (first < 0 || run.loopDepth > 0) forget(run, { range });
  return ending;
}

function executeTry(run: Run, { block, handler, finalizer }: TSESTree.TryStatement): Ending {
  if (handler && holdsWatched(run, handler)) {
    forget(run, block);
    return execute(run, handler.body);
  }
  const ending = execute(run, block);
  return (finalizer && execute(run, finalizer)) ?? ending;
}
