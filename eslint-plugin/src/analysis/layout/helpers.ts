import type { TSESTree } from "@typescript-eslint/utils";
import { groupBy, isDefined, only } from "../collections";
import type { Analysis } from "../file";
import { argumentFor } from "../values/memory/places";
import { bodyOf, type FunctionNode, isFunction, type Node } from "../syntax/ast";
import { callersOf } from "../program/functions";
import { linearKey, plus, times } from "../values/numbers/linear";
import { fixedOrderOf, type RecordField } from "./fields";
import { namedAt } from "./naming";
import { advanceOf, atCall, helperCalledBy, plainCallsIn, traceCursors } from "./shared-cursors";

type CallExpression = TSESTree.CallExpression;

const MAX_HELPER_DEPTH = 6;

/** A helper's fields as one call sees them. A helper with one field, such as `readWord`, takes its name from the call. */
export function fieldsAtCall(
  file: Analysis,
  inner: RecordField[],
  helper: FunctionNode,
  call: CallExpression,
): RecordField[] {
  const single = asOneField(inner);
  return (single ? [single] : inner).flatMap((field) => {
    const offset = atCall(file, field.offset, helper, call);
    if (!offset) return [];
    const size = field.size && atCall(file, field.size, helper, call);
    const value = field.value && (argumentFor(file, helper, call, field.value) ?? field.value);
    const { name } = single ? namedAt(file, call, field.direction, value) : field;
    return [{ ...field, node: call, offset, size, value, name }];
  });
}

/** A helper may access one place in either of two orders, or more than once. */
function asOneField(fields: RecordField[]): RecordField | undefined {
  const [first] = fields;
  const isSame = ({ offset, type, direction }: RecordField) =>
    first?.type === type && first.direction === direction && linearKey(first.offset) === linearKey(offset);
  if (!first || !fields.every(isSame)) return undefined;
  return fields.every((field) => fixedOrderOf(field) === fixedOrderOf(first)) ? first : { ...first, order: "variable" };
}

/** The fields of each function, counting those of the one-field helpers that it calls, as `u16()` or `this.u16(at)`. */
export class FieldsByBody {
  readonly #file: Analysis;
  readonly #direct: Map<Node, RecordField[]>;
  readonly #all = new Map<Node, RecordField[]>();

  constructor(file: Analysis, fields: RecordField[]) {
    this.#file = file;
    this.#direct = groupBy(fields, ({ node }) => bodyOf(node));
  }

  in(body: Node, depth = 0): RecordField[] {
    let fields = this.#all.get(body);
    if (fields) return fields;
    if (depth > MAX_HELPER_DEPTH) return [];
    this.#all.set(body, []);
    const called = plainCallsIn(this.#file, body).flatMap((call) => this.#fieldsOfCall(call, depth));
    fields = [...(this.#direct.get(body) ?? []), ...called].map((field) => ({
      ...field,
      offset: traceCursors(this.#file, field.offset),
      size: field.size && traceCursors(this.#file, field.size),
    }));
    this.#all.set(body, fields);
    return fields;
  }

  /** The fields of the whole file, with those of a helper given where it is called. */
  everywhere(): RecordField[] {
    const bodies = new Set(this.#direct.keys());
    const fields: RecordField[] = [];
    for (const body of bodies) {
      const calls = isFunction(body) ? callersOf(this.#file, body).calls : [];
      const callers = calls.filter((call) => call.type === "CallExpression" && this.#fieldsOfCall(call, 0).length > 0);
      for (const call of callers) bodies.add(bodyOf(call));
      if (callers.length === 0) fields.push(...this.in(body));
    }
    return fields;
  }

  /** The fields that lie at a constant offset, whichever function accesses them. */
  atConstantOffsets(): RecordField[] {
    return [...this.#direct.values()].flat().filter(({ offset }) => offset.unknowns.length === 0);
  }

  #fieldsOfCall(call: CallExpression, depth: number): RecordField[] {
    const helper = helperCalledBy(this.#file, call);
    const field = helper && asOneField(this.in(helper, depth + 1));
    if (!helper || !field || field.offset.unknowns.length === 0) return [];
    const placed = only(fieldsAtCall(this.#file, [field], helper, call));
    return [placed ?? this.#stretchCoveredBy(field, helper, call)].filter(isDefined);
  }

  /** A helper that loops over its one field, as `readString(4)` does, covers all that its cursor passes. */
  #stretchCoveredBy(field: RecordField, helper: FunctionNode, call: CallExpression): RecordField | undefined {
    const advance = advanceOf(this.#file, field.offset, helper);
    if (!advance) return undefined;
    const size = plus(advance.to, times(advance.from, -1));
    const type = field.order ? `${field.type}[]` : "bytes";
    const stretch = { ...field, offset: advance.from, size, type, scalar: undefined, value: call.arguments[0] };
    return only(fieldsAtCall(this.#file, [stretch], helper, call));
  }
}
