import { isDefined, only } from "../collections";
import type { Analysis } from "../file";
import { scalarAccessOf } from "../values/memory/accesses";
import { bufferEvidence, type ViewCall, viewCallOf } from "../values/memory/views";
import { storageOf } from "../values/kinds/storage";
import {
  type Call,
  callOf,
  consumerOf,
  isCall,
  isElement,
  memberOf,
  memberOn,
  methodOf,
  type Node,
  withWrappers,
} from "../syntax/ast";
import { importOf } from "../program/externals";
import { functionOf, parameterFor, slotHolding } from "../program/functions";
import { fixed, type Linear, plus, times } from "../values/numbers/linear";
import { reachingWrites } from "../program/reaching";
import { cursorClassOf, fieldsOfNewCursor } from "./byte-cursors";
import { type RecordField, scalarType } from "./fields";
import { fieldsAtCall } from "./helpers";
import { namedAt } from "./naming";
import { numberFieldAt } from "./numbers";
import {
  arrayType,
  bulkAccessOf,
  bulkField,
  fieldsOfStructCall,
  lengthOfList,
  offsetOf,
  sizeOfText,
} from "./runtime-fields";
import { scalarNamed } from "./structs";

/** Views of views, and helpers that call helpers, are followed this far. */
const MAX_DEPTH = 8;
/** A helper's uses are visited again for each call, so the search as a whole needs a bound. */
const MAX_VISITS = 20_000;

/** Finds the fields that are read or written through some mentions of one buffer, and through views made from it. */
export class UseSearch {
  /** The views that were made along the way. */
  readonly views: Node[] = [];
  readonly #file: Analysis;
  #visits = 0;

  constructor(file: Analysis) {
    this.#file = file;
  }

  fieldsThrough(mentions: readonly Node[], depth = 0): RecordField[] {
    const isOverBudget = () => depth > MAX_DEPTH || ++this.#visits > MAX_VISITS;
    return [...new Set(mentions.flatMap((mention) => (isOverBudget() ? [] : this.#fieldsOfUse(mention, depth))))];
  }

  #fieldsOfUse(node: Node, depth: number): RecordField[] {
    const member = memberOn(node);
    if (member) return this.#fieldsOfMember(member, depth);
    const consumer = consumerOf(node);
    if (isCall(consumer)) return this.#fieldsOfArgument(consumer, withWrappers(node), depth);
    const holder = slotHolding(this.#file, node);
    const isStillHeld = (read: Node) => {
      const value = only(reachingWrites(this.#file, read))?.value;
      return value !== undefined && withWrappers(value) === withWrappers(node);
    };
    return holder ? this.fieldsThrough(holder.reads.filter(isStillHeld), depth + 1) : [];
  }

  #fieldsOfMember(member: Node, depth: number): RecordField[] {
    const file = this.#file;
    const call = callOf(member);
    const isAccess = call ? scalarAccessOf(file, call) !== undefined : isElement(member);
    if (isAccess) return [numberFieldAt(file, call ?? member)].filter(isDefined);
    if (memberOf(member)?.name === "buffer") return this.fieldsThrough([member], depth + 1);

    const { name, args: [first, second, third] = [] } = (call && methodOf(call)) ?? {};
    if (!call) return [];
    if (name === "subarray" || name === "slice") return this.#fieldsOfPart(call, ...spanOf(file, first, second), depth);
    if (name === "toString" && second) return [unstructured(file, call, "text", ...spanOf(file, second, third))];
    const isText = name === "write" && storageOf(file, memberOf(member)?.object ?? member).isNodeBuffer === true;
    if (!first || !(isText || name === "set")) return [];
    const offset = offsetOf(file, second && storageOf(file, second).kind === "string" ? undefined : second);
    const size = isText ? sizeOfText(file, first) : lengthOfList(first);
    return [{ ...namedAt(file, call, "write", first), offset, size, type: isText ? "text" : "bytes", isAssumed: true }];
  }

  #fieldsOfArgument(call: Call, argument: Node, depth: number): RecordField[] {
    const file = this.#file;
    if (call.arguments[0] === argument) {
      if (scalarAccessOf(file, call)?.target === argument) return [numberFieldAt(file, call)].filter(isDefined);
      if (cursorClassOf(file, call) === "ByteReader") return fieldsOfNewCursor(file, call);
      const bulk = bulkAccessOf(file, call);
      if (bulk) return [bulkField(file, call, bulk)];
      const view = viewCallOf(file, call);
      if (view) return bufferEvidence(file, view) ? this.#fieldsOfView(view, depth) : [];
      const fields = fieldsOfStructCall(file, call) ?? fieldsOfImportedReader(file, call);
      if (fields) return fields;
    }
    const [helper, parameter] = [functionOf(file, call.callee), parameterFor(file, call, argument)];
    if (!helper || parameter?.writes.length !== 1 || call.type !== "CallExpression") return [];
    return fieldsAtCall(file, this.fieldsThrough(parameter.reads, depth + 3), helper, call);
  }

  #fieldsOfView(view: ViewCall, depth: number): RecordField[] {
    const { call, element, length } = view;
    const offset = startOfView(this.#file, view);
    if (!offset) return [];
    this.views.push(call);
    const count = length && offsetOf(this.#file, length);
    if (element.size === 1) return this.#fieldsOfPart(call, offset, count, depth);
    return [{ ...namedAt(this.#file, call, "read"), offset, ...arrayType(element, count, "host") }];
  }

  /** A part that the file does not look into is one field of bytes. */
  #fieldsOfPart(part: Call, offset: Linear, size: Linear | undefined, depth: number): RecordField[] {
    if (offset.unknowns.length === 0 && offset.constant < 0) return [];
    const inner = this.fieldsThrough([part], depth + 1);
    if (inner.length > 0) return inner.map((field) => ({ ...field, offset: plus(offset, field.offset) }));
    const isWhole = offset.unknowns.length === 0 && offset.constant === 0 && size?.unknowns.length !== 0;
    return isWhole ? [] : [{ ...unstructured(this.#file, part, "bytes", offset, size), isAssumed: true }];
  }
}

/**
 * Where a view starts in its source. The source `x.buffer` stands for `x`, so `x.byteOffset` is taken off. Undefined
 * where the view leaves that out although `x` is known to start further in.
 */
export function startOfView(file: Analysis, { source, offset }: ViewCall): Linear | undefined {
  const given = offsetOf(file, offset);
  const start = withoutByteOffset(given);
  const holder = memberOf(source)?.name === "buffer" ? memberOf(source)?.object : undefined;
  const dropsOffset =
    holder && start.unknowns.length === given.unknowns.length && storageOf(file, holder).span === "part";
  return dropsOffset ? undefined : start;
}

function withoutByteOffset({ constant, unknowns }: Linear): Linear {
  return { constant, unknowns: unknowns.filter(({ node }) => memberOf(node)?.name !== "byteOffset") };
}

function spanOf(file: Analysis, start: Node | undefined, end: Node | undefined): [Linear, Linear | undefined] {
  const offset = offsetOf(file, start);
  const size = end && plus(offsetOf(file, end), times(offset, -1));
  return [withoutByteOffset(offset), size?.unknowns.length === 0 && size.constant < 0 ? undefined : size];
}

function unstructured(file: Analysis, call: Node, type: string, offset: Linear, size: Linear | undefined): RecordField {
  return { ...namedAt(file, call, "read"), offset, size, type };
}

/** A function from another file that is called like `readUInt32LE(bytes, 4)` is taken at its word. */
function fieldsOfImportedReader(file: Analysis, call: Call): RecordField[] | undefined {
  const [, name = "", order] = /^(?:read|get)(\w+?)([LB]E)?$/.exec(importOf(file, call.callee)?.name ?? "") ?? [];
  const type = call.arguments.length <= 2 && order ? scalarNamed(name) : undefined;
  const offset = call.arguments[1] ? offsetOf(file, call.arguments[1]) : fixed(0);
  return type && [{ ...namedAt(file, call, "read"), offset, ...scalarType(type, order === "LE" ? "LE" : "BE") }];
}
