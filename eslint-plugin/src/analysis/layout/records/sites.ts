import type { Node } from "../../syntax/ast";
import type { SourcePlace } from "../data/records";
import type { Site } from "../trace/values";

export function placeOf({ range, loc }: Node): SourcePlace {
  const { start, end } = loc;
  return {
    range: [...range],
    line: start.line,
    column: start.column + 1,
    endLine: end.line,
    endColumn: end.column + 1,
  };
}

/** The calls that lead to some code, and then that code. The first is in the text of the function that was traced. */
export function chainOf(site: Site): Site[] {
  const chain = [site];
  for (let { frame } = site; frame.caller && !frame.isOwn; frame = frame.caller.frame) chain.unshift(frame.caller);
  return chain;
}

export function outermostNode(site: Site): Node {
  return (chainOf(site)[0] ?? site).node;
}
