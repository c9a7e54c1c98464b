import { isDefined, only } from "../../collections";
import { type Analysis, query } from "../../file";
import { consumerOf, type Loop, loopsAround, methodOf, nameOf, type Node, unwrap } from "../../syntax/ast";
import { exitOf, unconditionalRegion } from "../../syntax/control-flow";
import { comparisonOf, operationOf } from "../../syntax/operations";
import { numberOf } from "./constants";
import { fieldOf, slotOf } from "../../program/fields";
import { guardedRange } from "./guarded-range";
import { distance, fixed, type Linear, linearOf, linearWritten, plus, substitute, times, type Unknown } from "./linear";
import { ownerOf } from "../../program/owners";
import { rangeOf } from "./range";
import { isShared, localHistory, originOf, reachingWrites } from "../../program/reaching";
import type { Write } from "../../program/writes";

/** A variable that a loop moves by the same amount on each pass, as it stands at the top of a pass. */
export interface Counter {
  loop: Loop;
  start: Write;
  step: number;
}

export const counterOf = query(undefined, (file, read: Node): Counter | undefined => {
  const slot = read.type === "Identifier" ? slotOf(file, read) : undefined;
  if (!slot || slot.writes.length < 2 || isShared(file, slot, read)) return undefined;
  const { writes, isComplete } = localHistory(file, slot, read);
  const loop = loopsAround(read).find((around) => writes.some(({ site }) => loopsAround(site)[0] === around));
  if (!loop || !isComplete) return undefined;
  const inside = writes.filter(({ site }) => loopsAround(site).includes(loop));
  const start = only(writes.filter((write) => !inside.includes(write)));
  const steps = inside.map((write) => (runsEveryPass(file, write.site, loop) ? stepOf(file, write) : undefined));
  if (!start || !steps.every(isDefined)) return undefined;
  const step = steps.reduce((sum, each) => sum + each, 0);
  return step === 0 ? undefined : { loop, start, step };
});

export function runsEveryPass(file: Analysis, site: Node, loop: Loop): boolean {
  const region = unconditionalRegion(file, site);
  return loopsAround(site)[0] === loop && (region.parent === loop || region.range[0] <= loop.range[0]);
}

function stepOf(file: Analysis, { site }: Write): number | undefined {
  if (site.type === "UpdateExpression") return site.operator === "++" ? 1 : -1;
  if (site.type !== "AssignmentExpression") return undefined;
  const operation = operationOf(site) ?? operationOf(unwrap(site.right));
  if (!operation || slotOf(file, operation.left) !== slotOf(file, site.left)) return undefined;
  const amount = numberOf(file, operation.right);
  const sign = { "+": 1, "-": -1 }[operation.operator];
  return amount === undefined || sign === undefined ? undefined : amount * sign;
}

export function startOf(file: Analysis, { start }: Counter): Linear {
  return linearWritten(file, start) ?? linearOf(file, start.site);
}

/** A value as it stands on one pass of a loop, counting from 0. */
export function onPass(file: Analysis, value: Linear, loop: Loop, pass: number): Linear {
  return substitute(value, ({ node }) => {
    const counter = counterOf(file, node);
    return counter?.loop === loop ? plus(startOf(file, counter), fixed(counter.step * pass)) : undefined;
  });
}

export interface Passes {
  count: number;
  /** False where the count is only the most that the file allows for. */
  isExact: boolean;
  /** Whether the loop's own test, and nothing else in it, sets the count. */
  isByTest: boolean;
}

interface Limit extends Omit<Passes, "isByTest"> {
  /** Where the loop tests it. Code before that runs once more. */
  position: number;
}

/** How often the loop may run a node in it, going by the bounds that the file states. */
export function passesOf(file: Analysis, loop: Loop, node: Node): Passes | undefined {
  const limits = limitsOf(file, loop).map(({ count, isExact, position }) => ({
    count: position > node.range[0] ? count + 1 : count,
    isExact,
    isByTest:
      loop.type === "ForOfStatement" ||
      ("test" in loop &&
        loop.test?.type === "BinaryExpression" &&
        position >= loop.test.range[0] &&
        position < loop.test.range[1]),
  }));
  const [tightest] = limits.sort((a, b) => a.count - b.count);
  return tightest && { ...tightest, isExact: tightest.isExact && limits.length === 1 };
}

const limitsOf = query([], (file, loop: Loop): Limit[] => {
  const limits: (Limit | undefined)[] = [];
  if (loop.type === "ForOfStatement") limits.push(lengthLimit(file, loop.right));
  else if (loop.type !== "ForInStatement" && loop.test) limits.push(...testLimits(file, loop, loop.test, true));
  for (const statement of loop.body.type === "BlockStatement" ? loop.body.body : [loop.body]) {
    const exit = statement.type === "IfStatement" ? exitOf(statement.consequent) : undefined;
    if (exit && exit.type !== "ContinueStatement" && "test" in statement && statement.test) {
      limits.push(...testLimits(file, loop, statement.test, false));
    }
  }
  return limits.filter(isDefined);
});

function lengthLimit(file: Analysis, list: Node): Limit | undefined {
  const position = list.range[0];
  const origin = originOf(file, list);
  const slice = methodOf(origin);
  const [start, end] = slice && /^(subarray|slice)$/.test(slice.name) ? slice.args : [];
  const sliced = start && end ? distance(linearOf(file, end), linearOf(file, start)) : undefined;
  if (sliced !== undefined) return { count: sliced, isExact: true, position };
  const owner = ownerOf(file, list);
  const length = owner && (fieldOf(file, owner, "length") ?? fieldOf(file, owner, "byteLength"));
  const count = length && guardedRange(file, list, length).reachMax;
  return count === undefined ? undefined : { count, isExact: false, position };
}

/** The limits set by a test that must have the given outcome for the loop to go on. */
function testLimits(file: Analysis, loop: Loop, wrapped: Node, outcome: boolean): (Limit | undefined)[] {
  const test = unwrap(wrapped);
  if (
    test.type === "LogicalExpression" &&
    test.operator === (outcome ? "&&" : "||") &&
    test.range[1] - test.range[0] < 500
  ) {
    return [...testLimits(file, loop, test.left, outcome), ...testLimits(file, loop, test.right, outcome)];
  }
  if (test.type !== "BinaryExpression") return [];
  return [test.left, test.right].map((subject) => comparisonLimit(file, loop, subject, outcome));
}

function comparisonLimit(file: Analysis, loop: Loop, subject: Node, outcome: boolean): Limit | undefined {
  const comparison = comparisonOf(subject, outcome);
  const value = linearOf(file, subject);
  const first = onPass(file, value, loop, 0);
  const step = distance(onPass(file, value, loop, 1), first);
  if (!comparison || !step) return undefined;
  const { operator, other } = comparison;
  if (operator === "===" || (operator !== "!==" && operator.startsWith("<") !== step > 0)) return undefined;

  const exactRoom = distance(linearOf(file, other), first);
  const room = exactRoom ?? statedRoom(file, other, first, step);
  if (room === undefined || (operator === "!==" && room % step !== 0)) return undefined;
  const count = /^[<>]=$/.test(operator) ? Math.floor(room / step) + 1 : Math.ceil(room / step);
  return { count: Math.max(0, count), isExact: exactRoom !== undefined, position: subject.range[0] };
}

/** The furthest that a counter can travel to its bound, where one of the two is a variable with a stated limit. */
function statedRoom(file: Analysis, bound: Node, first: Linear, step: number): number | undefined {
  const gap = plus(linearOf(file, bound), times(first, -1));
  const variable = only(gap.unknowns);
  if (!variable || variable.factor * step < 0) return undefined;
  const reach = rangeOf(file, variable.node).reachMax;
  return reach === undefined ? undefined : gap.constant + variable.factor * reach;
}

/** How far an offset moves from one record to the next, where an unknown counts records. */
export function strideOf(file: Analysis, { node, factor }: Unknown, at: Node): number | undefined {
  const counter = counterOf(file, node);
  if (counter) return (passesOf(file, counter.loop, at)?.count ?? 2) > 1 ? counter.step * factor : undefined;
  const parameter = only(reachingWrites(file, node))?.parameter;
  const isCallbackIndex =
    parameter?.index === 1 && /^(map|forEach|from)$/.test(methodOf(consumerOf(parameter.fn))?.name ?? "");
  return isCallbackIndex ||
    (parameter && Math.abs(factor) > 2 && /^([ijkn]|idx|index|row|record)$|Index$/.test(nameOf(node) ?? ""))
    ? factor
    : undefined;
}
