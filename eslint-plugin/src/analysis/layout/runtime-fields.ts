import type { Analysis } from "../file";
import { runtimeHelperOf } from "../values/memory/accesses";
import type { Order, Scalar } from "../knowledge/elements";
import { storageOf } from "../values/kinds/storage";
import { type Call, listLength, methodOf, type Node } from "../syntax/ast";
import { constantOf } from "../values/numbers/constants";
import { fixed, type Linear, linearOf, linearOrZero, plus, substitute, times } from "../values/numbers/linear";
import { constantIn, type Direction, type FieldOrder, type RecordField, typeName } from "./fields";
import { namedAt } from "./naming";
import { countOf, scalarNamed, type Shape, shapeOf } from "./structs";

/** A struct with more members than this, counting nested ones, is one field of a record. */
const MAX_EXPANDED_MEMBERS = 200;

/** Like `linearOf`, but it knows `Header.size`. An offset that is left out is 0. */
export function offsetOf(file: Analysis, node: Node | undefined): Linear {
  return substitute(linearOrZero(file, node), (unknown) => {
    const size = countOf(file, unknown.node);
    return size === undefined ? undefined : fixed(size);
  });
}

export function arrayType(element: Scalar, length: Linear | undefined, order: FieldOrder) {
  return {
    type: `${typeName(element)}[${constantIn(length) ?? ""}]`,
    size: length && times(length, element.size),
    order,
  };
}

/** One of the runtime's `as...Array`, `read...Array` and `write...Array` calls. */
export interface BulkAccess {
  direction: Direction;
  element: Scalar;
  order: Order;
  target: Node;
  offset?: Node;
  /** A length, an array to fill, or the values to write. */
  extent?: Node;
}

export function bulkAccessOf(file: Analysis, call: Call): BulkAccess | undefined {
  const [, verb, name = "", order] =
    /^(as|read|write)(\w+)Array([LB]E)$/.exec(runtimeHelperOf(file, call.callee) ?? "") ?? [];
  const element = scalarNamed(name);
  const [target, offset, extent] = call.arguments;
  const direction = verb === "write" ? "write" : "read";
  return element && target && { direction, element, order: order as Order, target, offset, extent };
}

export function bulkField(
  file: Analysis,
  call: Call,
  { direction, element, order, offset, extent }: BulkAccess,
): RecordField {
  const isLength = direction === "read" && extent && storageOf(file, extent).kind !== "typed";
  const length = isLength ? linearOf(file, extent) : lengthOfList(extent);
  return {
    ...namedAt(file, call, direction, extent),
    offset: offsetOf(file, offset),
    ...arrayType(element, length, order),
  };
}

export function lengthOfList(list: Node | undefined): Linear | undefined {
  const length = listLength(list);
  return length === undefined ? undefined : fixed(length);
}

/** Only for ASCII, whose size is the same in most encodings. */
export function sizeOfText(file: Analysis, node: Node | undefined): Linear | undefined {
  const text = node && constantOf(file, node)?.value;
  return typeof text === "string" && /^[\0-~]*$/.test(text) ? fixed(text.length) : undefined;
}

/** The fields of `Header.read(source, offset)`, `Header.write(...)` or `Header.view(...)`. */
export function fieldsOfStructCall(file: Analysis, call: Call): RecordField[] | undefined {
  const method = methodOf(call);
  const shape = method && /^(read|write|view)$/.test(method.name) ? shapeOf(file, method.object) : undefined;
  if (!method || !shape) return undefined;
  const [, offset, value] = method.args;
  return fieldsOfShape(
    shape,
    offsetOf(file, offset),
    namedAt(file, call, method.name === "write" ? "write" : "read", value),
  );
}

export function fieldsOfShape(shape: Shape, start: Linear, use: ReturnType<typeof namedAt>): RecordField[] {
  const fields: RecordField[] = [];
  let budget = MAX_EXPANDED_MEMBERS;
  function add({ members, type, size, scalar, order }: Shape, offset: Linear, path: string | undefined) {
    if (members && size !== undefined && (budget -= members.length) >= 0) {
      for (const member of members) {
        add(member.shape, plus(offset, fixed(member.offset ?? 0)), path ? `${path}.${member.name}` : member.name);
      }
    } else {
      fields.push({
        ...use,
        offset,
        type,
        scalar,
        order,
        size: size === undefined ? undefined : fixed(size),
        name: path ?? use.name,
      });
    }
  }
  add(shape, start, undefined);
  return fields;
}
