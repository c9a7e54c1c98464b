import { isDefined } from "../../collections";
import { type Analysis, perFile } from "../../file";
import type { Basis } from "../../knowledge/basis";
import type { Scalar } from "../../knowledge/elements";
import { WRITER_TO_IMPORT } from "../../knowledge/hints/readers";
import { KEEPS_WHOLE_NUMBER } from "../../knowledge/number-consumers";
import { globalNameOf } from "../../program/externals";
import { originOf } from "../../program/reaching";
import { bodyOf, type Call, isCall, isElement, methodOf, nameOf, type Node, unwrap } from "../../syntax/ast";
import { givenName } from "../../syntax/names";
import { nodeIndex } from "../../syntax/node-index";
import { operationOf } from "../../syntax/operations";
import { mayMakeViews } from "../../syntax/signs-in-text";
import { storageOf } from "../kinds/storage";
import { type ScalarAccess, scalarAccessesIn } from "../../graph/accessors";
import { helperAccessOf } from "../summaries/accesses";
import { numberOf } from "./constants";

/** An integer that is put into a field of a fixed width. */
export interface FieldWrite {
  /** The call or assignment, or the item of a list. */
  node: Node;
  value: Node;
  scalar: Scalar;
  /** Whether a value out of range is refused, and not cut. */
  throws: boolean;
  basis: Basis;
  access?: ScalarAccess;
  /** What a helper does with a value out of range is not known. */
  isThroughHelper?: boolean;
}

/** Every write by a method, and those to elements and through helpers that may not fit a byte. */
export const fieldWritesIn = perFile((file): FieldWrite[] => {
  const writes = scalarAccessesIn(file).map(writeOfAccess).filter(isDefined);
  const { calls, operations } = nodeIndex(file);
  if (writes.length === 0 && !mayMakeViews(file)) return [];
  const ofElements = operations.flatMap((node) => writeOfElement(file, node) ?? []);
  const ofCalls = calls.flatMap((call) => writesOfCall(file, call));
  return [...writes, ...ofElements, ...ofCalls].filter(({ scalar }) => scalar.kind !== "float");
});

function writeOfAccess(access: ScalarAccess): FieldWrite | undefined {
  const { call, api, value, scalar, basis } = access;
  if (!value) return undefined;
  return { node: call, value, scalar, throws: api === "Buffer" && isChecked(access), basis, access };
}

/** Streams borrow Buffer's names and check nothing, and a last argument of `true` used to turn Buffer's checks off. */
function isChecked({ call, basis }: ScalarAccess): boolean {
  const last = call.arguments.at(-1);
  const isTurnedOff = last?.type === "Literal" && last.value === true;
  return !isTurnedOff && (basis === "proof" || call.arguments.length >= 2);
}

function isOverAByte(file: Analysis, node: Node | null): node is Node {
  const value = node && numberOf(file, node);
  return typeof value === "number" && (value > 0xff || value < -0x80);
}

function mayClearLowByte(file: Analysis, value: Node): boolean {
  const operation = operationOf(unwrap(value));
  const amount =
    operation?.operator === "<<" || operation?.operator === "&" ? numberOf(file, operation.right) : undefined;
  return amount !== undefined && (operation?.operator === "<<" ? amount >= 8 : (amount & 0xff) === 0);
}

function mayBeSample(file: Analysis, value: Node): boolean {
  return (value.type === "BinaryExpression" || value.type === "CallExpression") && isScaledBy(file, value, 2 ** 15);
}

/** Whether a value is a product with this constant, rounded or not. */
export function isScaledBy(file: Analysis, value: Node, factor: number): boolean {
  const origin = originOf(file, value);
  const [argument] =
    origin.type === "CallExpression" && KEEPS_WHOLE_NUMBER.has(globalNameOf(file, origin.callee) ?? "")
      ? origin.arguments
      : [];
  const product = operationOf(argument ? originOf(file, argument) : origin);
  return product?.operator === "*" && [product.right, product.left].some((side) => numberOf(file, side) === factor);
}

function writeOfElement(file: Analysis, node: Node): FieldWrite | undefined {
  if (node.type !== "AssignmentExpression" || node.operator !== "=") return undefined;
  const target = unwrap(node.left);
  return isElement(target) &&
    (isOverAByte(file, node.right) || mayClearLowByte(file, node.right) || mayBeSample(file, node.right))
    ? intoElements(file, target.object, node, node.right)
    : undefined;
}

function intoElements(file: Analysis, list: Node, node: Node, value: Node): FieldWrite | undefined {
  const { kind, element, basis, allocation } = storageOf(file, list);
  if (kind !== "typed" || !element || basis !== "proof") return undefined;
  const isClamped =
    allocation && isCall(allocation) && globalNameOf(file, allocation.callee)?.startsWith("Uint8Clamped");
  return isClamped ? undefined : { node, value, scalar: element, throws: false, basis };
}

/** The items that a call puts into a typed array, and the array. */
function listWrittenBy(call: Call): { items: (Node | null)[]; target: Node } | undefined {
  const method = methodOf(call);
  if (method?.name === "of") return { items: call.arguments, target: call };
  if (method?.name === "fill") return { items: call.arguments.slice(0, 1), target: method.object };
  const list = call.arguments[0] && unwrap(call.arguments[0]);
  if (list?.type !== "ArrayExpression") return undefined;
  if (method?.name === "set") return { items: list.elements, target: method.object };
  const copies = call.type === "NewExpression" || (method?.name === "from" && call.arguments.length === 1);
  return copies ? { items: list.elements, target: call } : undefined;
}

/** Any function of the file's own that stores something. Another file is parsed only for one that is named as a writer. */
function isWorthReading(file: Analysis, { callee, arguments: given }: Call): boolean {
  const name = nameOf(callee) ?? "";
  return given.length > 0 && (storingFunctionNames(file).has(name) || WRITER_TO_IMPORT.test(name));
}

const storingFunctionNames = perFile((file): Set<string | undefined> => {
  const stores = nodeIndex(file).operations.filter(
    ({ type, left }) => type === "AssignmentExpression" && isElement(left),
  );
  const writes = scalarAccessesIn(file).flatMap(({ call, value }) => (value ? [call] : []));
  return new Set([...stores, ...writes].map((node) => givenName(bodyOf(node))));
});

function writesOfCall(file: Analysis, call: Call): FieldWrite[] {
  const list = listWrittenBy(call);
  if (list) {
    const wide = storageOf(file, list.target).element ? list.items.filter((item) => isOverAByte(file, item)) : [];
    return wide.flatMap((item) => intoElements(file, list.target, item, item) ?? []);
  }
  const helper =
    isWorthReading(file, call) &&
    call.arguments.some((argument) => isOverAByte(file, argument)) &&
    helperAccessOf(file, call);
  if (!helper || !helper.value || !isOverAByte(file, helper.value)) return [];
  return [
    {
      node: call,
      value: helper.value,
      scalar: helper.scalar,
      throws: false,
      basis: helper.basis,
      isThroughHelper: true,
    },
  ];
}
