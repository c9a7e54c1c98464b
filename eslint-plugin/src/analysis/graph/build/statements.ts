import type { TSESTree } from "@typescript-eslint/utils";
import { isLoop, isStatement, keyName, type Node } from "../../syntax/ast";
import { exitOf } from "../../syntax/control-flow";
import { assuming } from "../guards";
import { constant, unknown, use } from "../make";
import type { Guard, Point, Value } from "../values";
import {
  branch,
  type Builder,
  catching,
  depart,
  fork,
  join,
  note,
  MAX_NESTING,
  operate,
  resume,
  type Spelt,
  startBlock,
  wayHere,
} from "./builder";
import { evaluate, evaluateTest, skip, spelt } from "./expressions";
import { executeLoop } from "./loops";
import { bind, noteOwnField, variableAt } from "./places";
import { type Way, write } from "./state";
import { MAX_BRANCHES } from "../steps";

/** With more labels than this, nothing is kept of how a `default` is reached. */
const MAX_LABELS = 32;

export function execute(builder: Builder, statement: Node, labels: readonly string[] = []): void {
  builder.body.points.set(statement, builder.at);
  if (builder.depth++ < MAX_NESTING) carryOut(builder, statement, labels);
  else skip(builder, statement);
  builder.depth--;
}

function carryOut(builder: Builder, node: Node, labels: readonly string[]): void {
  switch (node.type) {
    case "ExpressionStatement":
      evaluate(builder, node.expression);
      break;
    case "VariableDeclaration":
      for (const declarator of node.declarations) declare(builder, declarator, node.kind === "var");
      break;
    case "Program":
    case "BlockStatement":
    case "TSModuleBlock":
      for (const statement of node.body) execute(builder, statement);
      break;
    case "IfStatement":
      executeIf(builder, node);
      break;
    case "ReturnStatement":
      giveBack(builder, node, node.argument ? spelt(builder, node.argument) : undefined);
      break;
    case "ThrowStatement":
      use(evaluate(builder, node.argument), "other", node.argument, builder.at);
      note(builder, { kind: "throw", node, at: builder.at });
      depart(builder, node, undefined, "throw");
      break;
    case "BreakStatement":
    case "ContinueStatement":
      jump(builder, node, node.type === "BreakStatement" ? "break" : "continue", node.label?.name);
      break;
    case "SwitchStatement":
      executeSwitch(builder, node, labels);
      break;
    case "LabeledStatement":
      executeLabelled(builder, node, [...labels, node.label.name]);
      break;
    case "TryStatement":
      executeTry(builder, node);
      break;
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      executeExport(builder, node);
      break;
    case "TSModuleDeclaration":
      if (node.body) execute(builder, node.body);
      break;
    case "TSEnumDeclaration":
      for (const member of node.body.members) keep(builder, member, keyName(member.id, false), member.initializer);
      break;
    case "FunctionDeclaration":
    case "ImportDeclaration":
      break;
    default:
      if (isLoop(node)) executeLoop(builder, node, labels);
      else evaluate(builder, node);
  }
}

/** The initialiser of a field or of a member of an enum. */
export function keep(builder: Builder, member: Node, name: string | undefined, value: Node | null | undefined): void {
  const holder = { name: name ?? "", node: member, slot: undefined };
  if (!value) return;
  const kept = evaluate(builder, value);
  use(kept, "kept", value, builder.at, undefined, undefined, holder);
  if (member.type === "PropertyDefinition") noteOwnField(builder, member, holder.name, kept);
}

function declare(builder: Builder, declarator: TSESTree.VariableDeclarator, isHoisted: boolean): void {
  const { id, init } = declarator;
  builder.body.points.set(declarator, builder.at);
  if (init) bind(builder, id, spelt(builder, init), declarator, !isHoisted || !builder.at.loop);
  else if (!isHoisted && id.type === "Identifier" && builder.at.loop)
    write(builder.body, builder.block, variableAt(builder, id), constant(id, builder.at, undefined));
}

function executeExport(builder: Builder, node: TSESTree.ExportNamedDeclaration | TSESTree.ExportDefaultDeclaration) {
  const { declaration } = node;
  const names = node.type === "ExportNamedDeclaration" && !node.source ? node.specifiers.map(({ local }) => local) : [];
  if (declaration && isStatement(declaration)) execute(builder, declaration);
  else
    for (const each of declaration ? [declaration] : names) use(evaluate(builder, each), "exported", each, builder.at);
}

function executeIf(builder: Builder, node: TSESTree.IfStatement): void {
  const { consequent, alternate } = node;
  const kindAgainst = (other: Node | null): Guard["kind"] =>
    exitOf(other)?.type === "ThrowStatement" ? "check" : "branch";
  const walkArm = (arm: Node | null) => (): void => {
    if (arm) execute(builder, arm);
  };
  const test = evaluateTest(builder, node.test);
  branch(builder, node, test, walkArm(consequent), walkArm(alternate), [
    kindAgainst(alternate),
    kindAgainst(consequent),
  ]);
}

export function giveBack(builder: Builder, node: Node, result: Spelt | undefined): void {
  const { body, at, targets } = builder;
  const target = targets.findLast(({ kind }) => kind === "return");
  if (result && target?.result) write(body, builder.block, target.result, result[0]);
  if (result && target?.result?.node === body.node) {
    use(result[0], "returned", result[1], at);
    body.returns.push({ value: result[0], node: result[1], at });
  }
  depart(builder, node, target);
}

function jump(builder: Builder, node: Node, kind: "break" | "continue", label: string | undefined): void {
  const target = builder.targets.findLast(
    (each) => each.kind === kind && (label === undefined ? each.takesBareJump : each.labels.includes(label)),
  );
  depart(builder, node, target);
}

function executeLabelled(builder: Builder, node: TSESTree.LabeledStatement, labels: readonly string[]): void {
  if (isLoop(node.body) || node.body.type === "LabeledStatement") {
    execute(builder, node.body, labels);
    return;
  }
  const from = fork(builder);
  const breaks = catching(builder, { kind: "break", labels, takesBareJump: false }, () => {
    execute(builder, node.body);
  });
  join(builder, node, from, [...breaks, ...wayHere(builder)]);
}

function executeSwitch(builder: Builder, node: TSESTree.SwitchStatement, labels: readonly string[]): void {
  const subject = spelt(builder, node.discriminant);
  const isOfConditions = subject[0].kind === "constant" && subject[0].value === true;
  const matches = node.cases.map((option): Value | undefined => {
    if (!option.test) return undefined;
    const label = spelt(builder, option.test);
    const match = isOfConditions ? label[0] : operate(builder, option, "===", subject, label);
    use(match, "test", option.test, builder.at);
    note(builder, { kind: "test", node: option, at: builder.at, value: match });
    return match;
  });
  const from = fork(builder);
  const tests = matches.filter((match) => match !== undefined);
  const most = builder.body.steps ? MAX_BRANCHES : MAX_LABELS;
  const unmatched = (earlier: readonly Value[]): Point =>
    earlier.length > most
      ? assuming(from.at, unknown(node, from.at), true)
      : earlier.reduce((at, match) => assuming(at, match, false), from.at);
  const wayIn = (at: Point): Way[] => (from.isDead ? [] : [{ block: from.block, at }]);

  builder.isDead = true;
  const breaks = catching(builder, { kind: "break", labels, takesBareJump: true }, () => {
    node.cases.forEach((option, index) => {
      const match = matches[index];
      // Two labels seldom match one value, but two conditions often both hold.
      const passed = isOfConditions ? unmatched(tests.slice(0, Math.min(index, most + 1))) : from.at;
      const entered = wayIn(match ? assuming(passed, match, true) : unmatched(tests));
      join(builder, option, from, [...entered, ...wayHere(builder)], true);
      for (const statement of option.consequent) execute(builder, statement);
    });
  });
  const missed = tests.length === matches.length ? wayIn(unmatched(tests)) : [];
  join(builder, node, from, [...breaks, ...wayHere(builder), ...missed]);
}

function executeTry(builder: Builder, node: TSESTree.TryStatement): void {
  const { block, handler, finalizer } = node;
  const from = fork(builder);
  execute(builder, block);
  // Steps are those of input that works, on which no handler runs.
  if (handler && !builder.body.steps) {
    const ways = wayHere(builder, unknown(node, from.at));
    resume(builder, from, from.at);
    startBlock(builder, { kind: "doubt", node: block, at: from.at });
    if (handler.param) bind(builder, handler.param, [unknown(handler.param, from.at), handler.param], handler, true);
    execute(builder, handler.body);
    join(builder, node, from, [...ways, ...wayHere(builder)], false);
  }
  if (!finalizer) return;
  if (builder.isDead) startBlock(builder, { kind: "doubt", node, at: from.at });
  execute(builder, finalizer);
}
