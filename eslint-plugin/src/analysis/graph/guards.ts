import type { Node } from "../syntax/ast";
import { constant, operation, unary } from "./make";
import type { Guard, Point, Value } from "./values";
import { MAX_BRANCHES } from "./steps";

/** A longer chain of `&&` is one test. */
const MAX_SPLIT = 32;

/** The point that is reached from another where a test has the given outcome. */
export function assuming(at: Point, test: Value, holds: boolean, kind: Guard["kind"] = "branch"): Point {
  return { body: at.body, guard: linked(at.guard, test, holds, kind, MAX_SPLIT), loop: at.loop };
}

function linked(outer: Guard | undefined, test: Value, holds: boolean, kind: Guard["kind"], room: number): Guard {
  if (room > 0 && test.kind === "unary" && test.operator === "!")
    return linked(outer, test.operand, !holds, kind, room - 1);
  if (room > 0 && test.kind === "operation" && test.operator === (holds ? "&&" : "||"))
    return linked(linked(outer, test.left, holds, kind, room - 1), test.right, holds, kind, room >> 1);
  return { test, holds, kind, outer, depth: depthOf(outer) + 1 };
}

export function depthOf(guard: Guard | undefined): number {
  return guard?.depth ?? 0;
}

export function commonGuard(a: Guard | undefined, b: Guard | undefined): Guard | undefined {
  while (a !== b) {
    if (depthOf(a) > depthOf(b)) a = a?.outer;
    else b = b?.outer;
  }
  return a;
}

/** Only this many of the nearest guards of a point are looked at. */
const MAX_GUARDS = 64;

/** The guards of a point that an earlier one lacks, nearest first. */
export function guardsSince({ guard, body }: Point, earlier?: Guard): Guard[] {
  const most = body.steps ? MAX_BRANCHES : MAX_GUARDS;
  const guards: Guard[] = [];
  for (let each = guard; each && each.depth > depthOf(earlier) && guards.length < most; each = each.outer)
    guards.push(each);
  return guards;
}

/** One test that holds exactly where control gets from an earlier guard to a point. */
export function conditionOf(node: Node, at: Point, earlier: Guard | undefined): Value {
  const from = { body: at.body, guard: earlier, loop: at.loop };
  const tests = guardsSince(at, earlier)
    .filter(({ kind }) => kind !== "call")
    .map(({ test, holds }) => (holds ? test : unary(node, from, "!", test)));
  if (tests.length === 0) return constant(node, from, true);
  return tests.reduceRight((outer, inner) => operation(node, from, "&&", outer, inner));
}

/** The nearest guard of a point whose other outcome lets the code go on. */
export function branchOf(at: Point): Guard | undefined {
  return guardsSince(at).find(({ kind }) => kind === "branch");
}
