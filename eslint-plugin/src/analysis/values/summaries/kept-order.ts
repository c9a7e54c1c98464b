import { type Analysis, cached } from "../../file";
import type { Order } from "../../knowledge/elements";
import { mayBeWrittenElsewhere, slotOf } from "../../program/fields";
import { functionOf } from "../../program/functions";
import { pathOf } from "../../program/imports/locate";
import { importedValue } from "../../program/imports/questions";
import { definitionOf, MAX_HOPS, originOf, parameterBehind } from "../../program/reaching";
import type { Slot } from "../../program/slots";
import { isCall, memberOf, type Node, writerOf } from "../../syntax/ast";
import { parametersOf } from "../../syntax/declarations";
import { nodeIndex } from "../../syntax/node-index";
import { constantOf } from "../numbers/constants";

/** An order that a reader is given once, when it is made, and keeps in a field or a closure. */
export interface KeptOrder {
  /** The name of the field, if it is in one. */
  field?: string;
  /** The file that sets it. */
  path: string | undefined;
  /** The constructor or factory that takes it as a flag, and the index of that parameter. */
  maker?: { start: number; index: number };
  /** The order where no flag is passed. */
  otherwise: Order | undefined;
}

export function orderOfFlag(file: Analysis, flag: Node | undefined): Order | undefined {
  if (!flag) return "BE";
  const constant = constantOf(file, flag);
  return constant && (constant.value ? "LE" : "BE");
}

export function keptOrderOf(file: Analysis, flag: Node): KeptOrder | undefined {
  const field = fieldBehind(file, flag);
  if (field && mayBeWrittenElsewhere(file, field)) return undefined;
  const kept = { field: field?.name, path: pathOf(file) };
  const parameter = parameterBehind(file, flag);
  if (!parameter) {
    const otherwise = orderOfFlag(file, originOf(file, flag));
    return otherwise && { ...kept, otherwise };
  }

  const { fn, index } = parameter;
  const declared = parametersOf(fn)[index];
  const plain = declared?.type === "TSParameterProperty" ? declared.parameter : declared;
  const otherwise = plain?.type === "AssignmentPattern" ? orderOfFlag(file, plain.right) : "BE";
  return { ...kept, maker: { start: fn.range[0], index }, otherwise };
}

/** The field that a flag is read from, directly or through a variable. */
function fieldBehind(file: Analysis, flag: Node): Slot | undefined {
  let node: Node | undefined = flag;
  for (let hops = 0; node && hops < MAX_HOPS; hops++, node = definitionOf(file, node)) {
    const slot = slotOf(file, node);
    if (slot?.kind === "field") return slot;
  }
  return undefined;
}

/** The order of one reader, from the call that made it. */
export function orderKeptBy(
  file: Analysis,
  reader: Node,
  { field, path, maker, otherwise }: KeptOrder,
): Order | undefined {
  if (field !== undefined && path !== pathOf(file) && assignsTo(file, field)) return undefined;
  if (!maker) return otherwise;
  const origin = originOf(file, reader);
  // A function may have been taken out of the object that a factory returns.
  const making = origin.type === "Property" ? originOf(file, memberOf(origin)?.object ?? origin) : origin;
  if (!isCall(making) || making.arguments.some(({ type }) => type === "SpreadElement")) return undefined;
  const called = placeOfFunction(file, making.callee) ?? importedValue(file, making.callee, placeOfFunction);
  if (!called || called.path !== path || called.start !== maker.start) return undefined;
  const flag = making.arguments[maker.index];
  return flag ? orderOfFlag(file, flag) : otherwise;
}

const assignsTo = cached((file, field: string): boolean =>
  (nodeIndex(file).properties.get(field) ?? []).some((mention) => writerOf(mention)),
);

function placeOfFunction(file: Analysis, callee: Node): { path: string | undefined; start: number } | undefined {
  const fn = functionOf(file, callee);
  return fn && { path: pathOf(file), start: fn.range[0] };
}
