import { track } from "./expressions";
import type { Scope } from "./scope";
import { isDefinition, isInert, type Node } from "./syntax";

/** Code for an expression's value and its tag. Both hold once the expression has been evaluated. */
export interface Operand {
  value: string;
  /** Absent where the value cannot come from the sample. */
  tag?: string;
}

export type Tracked = Partial<Operand>;

export const NO_TAG = "0";

/** Makes an expression's value available afterwards. A variable is copied if one of `later` may change it. */
export function operand(scope: Scope, node: Node, wantsTag: boolean, later: Node[] = []): Operand {
  const isStable = node.type !== "Identifier" || later.every(isInert);
  const { value, tag } = track(scope, node, wantsTag);
  if (value !== undefined && isStable) return { value, tag };

  const copy = scope.temp();
  if (tag === undefined || isStable) {
    scope.wrap(node, isDefinition(node) ? `(${copy}=(0,` : `(${copy}=(`, "))");
    return { value: copy, tag };
  }
  const tagCopy = scope.temp();
  scope.wrap(node, `(${tagCopy}=${tag},${copy}=`, ")");
  return { value: copy, tag: tagCopy };
}

/**
 * Has the watcher look at an expression's value. `report` instruments the parts, and gives the code for the tag, or
 * nothing to leave the expression as it is.
 */
export function observed(scope: Scope, node: Node, report: (value: string) => string | undefined): Tracked {
  const code = scope.borrowing(() => {
    const [value, tag] = [scope.temp(), scope.temp()];
    const tagCode = report(value);
    if (tagCode !== undefined) scope.wrap(node, `(${value}=`, `,${tag}=${tagCode},${value})`);
    return tagCode;
  });
  return code === undefined ? {} : { value: scope.temp(), tag: scope.temp() };
}

/** Code that is truthy if any of them has a tag that is still followed, or nothing if none can. */
export function anyTag(operands: Tracked[]): string | undefined {
  const tags = operands.flatMap(({ tag }) => (tag === undefined ? [] : `${tag}&&${tag}.isLive`));
  return tags.length > 0 ? `(${tags.join("||")})` : undefined;
}

export function pair({ value, tag = NO_TAG }: Operand): string {
  return `${value},${tag}`;
}

export function valuesOf(operands: Operand[]): string {
  return `[${operands.map(({ value }) => value).join()}]`;
}

export function tagsOf(operands: Operand[]): string {
  return `[${operands.map(({ tag = NO_TAG }) => tag).join()}]`;
}

/** Arguments or elements. A spread stands for the thing that is spread. */
export function listOperands(scope: Scope, nodes: Node[]): { operands: Operand[]; spreads: number[] | undefined } {
  const operands = nodes.map((node, index) => operand(scope, unspread(node), true, nodes.slice(index + 1)));
  const spreads = nodes.flatMap((node, index) => (node.type === "SpreadElement" ? index : []));
  return { operands, spreads: spreads.length > 0 ? spreads : undefined };
}

export function unspread(node: Node): Node {
  return node.type === "SpreadElement" ? node.argument : node;
}
