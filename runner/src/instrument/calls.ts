import type { TSESTree } from "@typescript-eslint/utils";
import { CALLBACK_POSITIONS, CHARACTER_METHODS, SEQUENCE_METHODS } from "../methods";
import { listName } from "./assignments";
import { reference } from "./expressions";
import {
  anyTag,
  listOperands,
  NO_TAG,
  observed,
  type Operand,
  operand,
  pair,
  tagsOf,
  type Tracked,
  unspread,
  valuesOf,
} from "./operands";
import type { Scope } from "./scope";
import { WATCHER } from "./sites";
import { visit } from "./statements";
import { isInOpenChain, isPath, keyOf, nameOf, type Node } from "./syntax";

type Call = TSESTree.CallExpression | TSESTree.NewExpression;

interface Callee {
  /** The method's object, or the function itself. Absent where it cannot be had. */
  subject?: Operand;
  method?: string;
}

/** The call stays as it is written. The watcher is told just before it, and looks at what it gave. */
export function call(scope: Scope, node: Call, wantsTag: boolean, around: Node): Tracked {
  const tracked = observed(scope, around, (value) => {
    const callee = calleeOf(scope, node);
    const { operands, spreads } = listOperands(scope, node.arguments);
    const { method, subject } = callee;
    const list = method === "push" && node.callee.type === "MemberExpression" && listName(scope, node.callee.object);
    const site = scope.site(node, {
      name: method ?? nameOf(node.callee),
      isMethod: method !== undefined,
      spreads,
      list: list || undefined,
    });
    if (subject && method) watchCallback(scope, node, site, { subject, method }, operands);
    announce(scope, node, around, site, callee, operands);

    const builtIn = builtInReport(node, site, callee, operands, value);
    const returned = wantsTag ? `${WATCHER}.result&&${WATCHER}.returned(${value})` : undefined;
    return builtIn && returned ? `${builtIn}||${returned}` : (builtIn ?? returned);
  });
  return wantsTag ? tracked : { value: tracked.value };
}

function calleeOf(scope: Scope, { callee, type }: Call): Callee {
  if (callee.type === "Identifier") return { subject: { value: callee.name } };
  const isMethod = callee.type === "MemberExpression" && type === "CallExpression";
  if (!isMethod || callee.object.type === "Super" || isInOpenChain(callee.object)) {
    reference(scope, callee);
    return {};
  }
  const subject = operand(scope, callee.object, true);
  if (callee.computed) visit(scope, callee.property);
  return { subject, method: keyOf(callee.property, callee.computed) };
}

/** A built-in that calls back gets a function that passes on the tags of the elements. */
function watchCallback(scope: Scope, node: Call, site: string, callee: Required<Callee>, operands: Operand[]): void {
  const position = CALLBACK_POSITIONS.get(callee.method) ?? -1;
  const [argument, first] = [node.arguments[position], operands[0]];
  if (!argument || !first || node.arguments.some(({ type }) => type === "SpreadElement")) return;
  const watched = scope.temp();
  const source = position === 0 ? callee.subject : first;
  scope.wrap(argument, `(${watched}=${WATCHER}.callback(${site},${callee.subject.value},`, `,${source.value}))`);
  operands[position] = { value: watched };
}

/** Nothing of the program's may run between the announcement and the call. */
function announce(scope: Scope, node: Call, around: Node, site: string, callee: Callee, operands: Operand[]): void {
  const passed = callee.method === "call" ? operands.slice(1) : operands;
  const any = anyTag(passed);
  const announcement = `${WATCHER}.call(${site},${any ? `${any}&&${tagsOf(passed)}` : NO_TAG})`;
  const last = node.arguments.at(-1);
  const evaluatedLast = last ? unspread(last) : lastPartOf(node.callee);
  if (!evaluatedLast) {
    scope.wrap(around, `(${announcement},`, ")");
    return;
  }
  const held = scope.temp();
  scope.wrap(evaluatedLast, `(${held}=(0,`, `),${announcement},${held})`);
}

/** The part of a callee after which no more code runs, if any runs in it. */
function lastPartOf(callee: Node): Node | undefined {
  if (isPath(callee) || isInOpenChain(callee) || callee.type === "ChainExpression") return undefined;
  if (callee.type !== "MemberExpression") return callee;
  return callee.computed ? callee.property : callee.object;
}

function builtInReport(node: Call, site: string, { subject, method }: Callee, operands: Operand[], value: string) {
  const [first] = operands;
  if (node.type === "NewExpression") {
    return first && `${WATCHER}.constructed(${site},${pair(first)},${operands.length},${value})`;
  }
  if (!subject) return undefined;
  if (method !== undefined && CHARACTER_METHODS.has(method)) {
    return `${WATCHER}.character(${site},${pair(subject)},${first?.value ?? 0},${value})`;
  }
  const report = `${WATCHER}.builtIn(${site},${pair(subject)},${valuesOf(operands)},${tagsOf(operands)},${value})`;
  const isSpread = node.arguments.some(({ type }) => type === "SpreadElement");
  if (isSpread || SEQUENCE_METHODS.has(method ?? "")) return report;
  const any = anyTag([subject, ...operands]);
  return any && `${any}&&${report}`;
}
