import { linearOf } from "../../facts/linear";
import { bufferEvidence, viewOf } from "../../facts/memory/views";
import type { Analysis } from "../../file";
import { runtimeHelperOf, scalarAccessOf } from "../../graph/accessors";
import { valueOf } from "../../graph/bodies";
import { numericOf } from "../../graph/plain";
import { isCall, type Node } from "../../syntax/ast";
import { bulkHelperNamed } from "../bulk-accesses";
import type { AccessTopic, ArrayTopic, StructTopic, ViewTopic, Whereabouts } from "../data/topics";
import { recordsOfFunction, recordsOfStruct } from "../records/find";
import { nodesOf } from "../records/sites";
import { offsetText, whereabouts } from "./whereabouts";

export function accessTopic(file: Analysis, call: Node): AccessTopic | undefined {
  const access = scalarAccessOf(file, call);
  const isPlaced = access !== undefined && access.offset !== call;
  const throughHelper = isPlaced ? undefined : helperTopic(file, call);
  if (!access || throughHelper) return throughHelper;
  return {
    kind: "access",
    range: call.range,
    ...(isPlaced && whereabouts(access)),
    direction: access.direction,
    scalar: access.scalar,
    order: access.scalar.size === 1 ? null : (access.order ?? "variable"),
    isOrderOmitted: access.flagKind === "omitted",
    value: numericOf(access.written),
    flag: access.flag && file.sourceCode.getText(access.flag),
  };
}

/** A call such as `reader.u16()`, which comes to one number of a record, under however many names. */
function helperTopic(file: Analysis, call: Node): AccessTopic | undefined {
  const [first, ...others] = recordsOfFunction(file, call).flatMap(({ record, rows }) =>
    record.fields.flatMap((field, index) => {
      const piece = rows[index]?.find((each) => nodesOf(each).includes(call));
      return piece ? { ...piece, field } : [];
    }),
  );
  // A part of a record that has a name of its own is listed after that record, and is not a second field.
  const isOne = others.every(({ touches, bits }) => touches[0] === first?.touches[0] && !bits);
  if (!isOne || first?.form !== "number" || !first.scalar || first.bits) return undefined;
  const { direction, scalar: type, field } = first;
  const { offset, order } = field;
  return { kind: "access", range: call.range, offset, direction, scalar: type, order, isOrderOmitted: false };
}

function startOf(file: Analysis, offset: Node | undefined, target: Node): Whereabouts {
  return { offset: offset && offsetText(linearOf(valueOf(file, offset))), target: file.sourceCode.getText(target) };
}

export function viewTopic(file: Analysis, call: Node): ViewTopic | ArrayTopic | undefined {
  if (!isCall(call)) return undefined;
  const { range } = call;
  const [bulk, [target, start]] = [bulkHelperNamed(runtimeHelperOf(file, call.callee) ?? ""), call.arguments];
  if (bulk && target) return { kind: "array", range, ...bulk, ...startOf(file, start, target) };
  const view = viewOf(valueOf(file, call));
  if (!view || view.isChosen) return undefined;
  const { name, element, source, offset, length } = view;
  return {
    kind: bufferEvidence(view) ? "view" : "copy",
    range,
    ...startOf(file, offset, source),
    name,
    element,
    hasLength: length !== undefined,
    held: view.storage.element,
  };
}

export function structTopic(file: Analysis, node: Node): StructTopic | undefined {
  const [struct] = recordsOfStruct(file, node);
  if (!struct) return undefined;
  const { record, rows, shape } = struct;
  const { size, isVariable, isNatural, alignment } = shape;
  const bitFields = Object.fromEntries(rows.map(([piece]) => [piece.name ?? "", piece.bitFields ?? []]));
  return { kind: "struct", range: node.range, record, size, isVariable, isNatural, alignment, bitFields };
}
