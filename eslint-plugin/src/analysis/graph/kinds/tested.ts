import { isDefined } from "../../collections";
import { cached } from "../../file";
import { storageOfClass } from "../../program/types/declared";
import { nodeBuffer, proven, type Storage, storageNamed } from "../../program/types/storage";
import { pointOf } from "../bodies";
import { memoryKeyOf } from "../equality";
import { guardsSince } from "../guards";
import { sidesOf, whereOutcomeIs } from "../match";
import { ownConstantOf, plain } from "../plain";
import type { Guard, Point, Value } from "../values";

interface TypeTest {
  subject: Value;
  /** Undefined where the test has only shown it to be no view. */
  storage: Storage | undefined;
}

/** What the nearest test of its type, such as `instanceof` or `typeof`, has shown a value to be. */
export function testedStorage(value: Value, at: Point): Storage | undefined {
  return testsOf(value, at).find(({ storage }) => storage)?.storage;
}

/** Whether `ArrayBuffer.isView` has turned a value down. */
export function isTestedNoView(value: Value, at: Point): boolean {
  return testsOf(value, at).some(({ storage }) => !storage);
}

/** Nearest first, and on into the function around a closure that takes the value from there. */
function testsOf(value: Value, at: Point): TypeTest[] {
  const { file, node } = at.body;
  const own = at.guard ? testsAt(file, at).filter(({ subject }) => memoryKeyOf(subject) === memoryKeyOf(value)) : [];
  return plain(value).at.body !== at.body && node.parent ? [...own, ...testsOf(value, pointOf(file, node))] : own;
}

const testsAt = cached((_, at: Point): TypeTest[] => guardsSince(at).map(typeTestIn).filter(isDefined));

const PREDICATES = new Map([
  ["Buffer.isBuffer", nodeBuffer("outside")],
  ["ArrayBuffer.isView", proven("typed")],
  ["Array.isArray", proven("array")],
]);

function typeTestIn({ test, holds }: Guard): TypeTest | undefined {
  if (test.kind === "call") {
    const [subject] = test.args;
    if (!holds) return subject && test.global === "ArrayBuffer.isView" ? { subject, storage: undefined } : undefined;
    return shown(subject, PREDICATES.get(test.global ?? ""));
  }
  if (test.kind !== "operation") return undefined;
  if (test.operator === "instanceof")
    return holds ? shown(test.left, storageOfClass(test.at.body.file, test.rightNode)) : undefined;
  for (const { operand, operator, other } of sidesOf(test)) {
    if (operand.kind === "unary" && operand.operator === "typeof" && whereOutcomeIs(holds, operator) === "===")
      return shown(operand.operand, storageNamed(String(ownConstantOf(other)?.value)));
  }
  return undefined;
}

function shown(subject: Value | undefined, storage: Storage | undefined): TypeTest | undefined {
  return subject && storage && { subject, storage };
}
