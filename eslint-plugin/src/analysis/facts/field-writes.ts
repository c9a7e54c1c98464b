import { isDefined } from "../collections";
import { type Analysis, perFile } from "../file";
import { type ScalarAccess, scalarAccessesIn } from "../graph/accessors";
import { storageOfValue } from "../graph/kinds/storage";
import { callOf } from "../graph/match";
import { constantOf, ownNumberOf, plain } from "../graph/plain";
import { bodiesStoring, bodiesWithBits } from "../graph/search";
import { ownInstanceOf } from "../graph/summaries";
import type { Access, Call, Point, Value } from "../graph/values";
import type { Basis } from "../knowledge/basis";
import type { Scalar } from "../knowledge/elements";
import { WRITER_TO_IMPORT } from "../knowledge/hints/readers";
import type { Node } from "../syntax/ast";
import { originsOf } from "./flow";
import { accessAt } from "./helper-accesses";

/** An integer that is put into a field of a fixed width. */
export interface FieldWrite {
  /** The call or assignment, or the item of a list. */
  readonly node: Node;
  readonly at: Point;
  readonly value: Value;
  readonly valueNode: Node;
  readonly scalar: Scalar;
  /** Whether a value out of range is refused, and not cut. */
  readonly throws: boolean;
  readonly basis: Basis;
  readonly access?: ScalarAccess;
  /** What a helper does with a value out of range is not known. */
  readonly isThroughHelper?: boolean;
}

/** By an accessor or an index. A list and a helper count where they are given a constant that does not fit a byte. */
export const fieldWritesIn = perFile((file: Analysis): FieldWrite[] => {
  const byAccessors = scalarAccessesIn(file).map(writeByAccessor);
  const storing = bodiesStoring(file);
  const byIndex = storing.flatMap(({ elements }) => elements.map(writeByIndex));
  const calls = [...new Set([...storing, ...bodiesWithBits(file)])].flatMap((body) => body.calls);
  const byCalls = calls.flatMap((call) => [...writesOfList(call), writeByHelper(call)]);
  return [...byAccessors, ...byIndex, ...byCalls].filter(isDefined).filter(({ scalar }) => scalar.kind !== "float");
});

function writeByAccessor(access: ScalarAccess): FieldWrite | undefined {
  const { node, at, written, value: valueNode, scalar, basis, api } = access;
  const throws = api === "Buffer" && isChecked(access);
  return written && valueNode && { node, at, value: written, valueNode, scalar, throws, basis, access };
}

/** Streams borrow Buffer's names and check nothing, and a last argument of `true` used to turn Buffer's checks off. */
function isChecked({ made: { args }, basis }: ScalarAccess): boolean {
  const isTurnedOff = args.slice(1).some((argument) => constantOf(argument)?.value === true);
  return !isTurnedOff && (basis === "proof" || args.length >= 2);
}

function writeByIndex({ node, at, written, value: valueNode, memory }: Access): FieldWrite | undefined {
  // Only a computed value can be known not to fit, and looking at it costs less than finding the array's type.
  const mayMisfit = written && (isOverAByte(written) || ["operation", "unary"].includes(plain(written).kind));
  return mayMisfit && valueNode ? intoElements(memory, { node, at, value: written, valueNode }) : undefined;
}

function isOverAByte(value: Value): boolean {
  const number = ownNumberOf(value) ?? 0;
  return number > 0xff || number < -0x80;
}

function intoElements(
  list: Value,
  write: Pick<FieldWrite, "node" | "at" | "value" | "valueNode">,
): FieldWrite | undefined {
  const { kind, element, basis } = storageOfValue(list);
  if (kind !== "typed" || !element || basis !== "proof") return undefined;
  const isClamped = originsOf(list).origins.some((origin) => callOf(origin)?.global?.startsWith("Uint8Clamped"));
  return isClamped ? undefined : { ...write, scalar: element, throws: false, basis };
}

/** `of`, `from`, `set`, `fill` and the constructors. */
function writesOfList(call: Call): (FieldWrite | undefined)[] {
  const { name, isNew, receiver, args, argNodes, at } = call;
  const first = args[0] && plain(args[0]);
  const takesList = first?.kind === "list" && (isNew || name === "set" || (name === "from" && args.length === 1));
  if (!takesList && name !== "of" && name !== "fill") return [];
  const [items, nodes] = takesList
    ? [first.items, first.itemNodes]
    : [name === "of" ? args : args.slice(0, 1), argNodes];
  const target = receiver && (name === "set" || name === "fill") ? receiver : call;
  return items.map((value, index) => {
    const node = nodes[index] ?? call.node;
    return isOverAByte(value) ? intoElements(target, { node, at, value, valueNode: node }) : undefined;
  });
}

function writeByHelper(call: Call): FieldWrite | undefined {
  const { node, at, args, argNodes, name, global } = call;
  const index = args.findIndex(isOverAByte);
  const [value, valueNode] = [args[index], argNodes[index]];
  if (!value || !valueNode || global !== undefined || !(WRITER_TO_IMPORT.test(name) || ownInstanceOf(call)))
    return undefined;
  const access = accessAt(call);
  if (access?.api !== "helper" || access.written !== value) return undefined;
  const { scalar, basis } = access;
  return { node, at, value, valueNode, scalar, throws: false, basis, isThroughHelper: true };
}
