import { linearOf } from "../../facts/linear";
import { bufferEvidence, viewOf } from "../../facts/memory/views";
import type { Analysis } from "../../file";
import { runtimeHelperOf, scalarAccessOf } from "../../graph/accessors";
import { valueOf } from "../../graph/bodies";
import { numericOf } from "../../graph/plain";
import { type Scalar, scalar } from "../../knowledge/elements";
import { contains, isCall, type Node } from "../../syntax/ast";
import { bulkHelperNamed } from "../bulk-accesses";
import type { LayoutField } from "../data/records";
import type { AccessTopic, ArrayTopic, StructTopic, ViewTopic, Whereabouts } from "../data/topics";
import { recordsOfFunction, recordsOfStruct } from "../records/find";
import type { Piece } from "../records/pieces";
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

/** The one field that the layout of its function has at a piece of code, under however many names. */
function fieldAt(file: Analysis, node: Node): { field: LayoutField; piece: Piece } | undefined {
  const found = recordsOfFunction(file, node).flatMap(({ record, rows }) =>
    record.fields.flatMap((field, index) => {
      const piece = rows[index]?.find((each) => nodesOf(each).includes(node));
      return piece ? { field, piece } : [];
    }),
  );
  // A part of a record that has a name of its own is listed after that record, and is not a second field.
  const [first] = found;
  const isSame = ({ piece }: (typeof found)[number]) =>
    piece.touches[0] === first?.piece.touches[0] && piece.bits?.from === first?.piece.bits?.from;
  return found.every(isSame) ? first : undefined;
}

/** A call such as `reader.u16()`, which comes to one number of a record. */
function helperTopic(file: Analysis, call: Node): AccessTopic | undefined {
  const { field, piece } = fieldAt(file, call) ?? {};
  if (!field || piece?.form !== "number" || !piece.scalar || piece.bits) return undefined;
  const { kind, size, isBigInt } = piece.scalar;
  const { offset, order } = field;
  const type = scalar(kind, size, isBigInt);
  return {
    kind: "access",
    range: call.range,
    offset,
    direction: piece.direction,
    scalar: type,
    order,
    isOrderOmitted: false,
  };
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
  const { size, isVariable = false, isNatural, alignment } = shape;
  const bitFields = Object.fromEntries(rows.map(([piece]) => [piece.name ?? "", piece.bitFields ?? []]));
  return { kind: "struct", range: node.range, record, size, isVariable, isNatural, alignment, bitFields };
}

/** The code that follows may give a number the other sign. A hover says so too, where a hint or a row does. */
export function withSignOfLayout(file: Analysis, node: Node, own: Scalar): Scalar {
  const rows = recordsOfFunction(file, node).flatMap((record) => record.rows);
  const isMadeHere = ({ touches, bits, scalar: type }: Piece) =>
    !bits && type?.size === own.size && touches.some((touch) => contains(node, touch.node));
  const settled = rows.flat().find(isMadeHere)?.scalar;
  return settled ? scalar(settled.kind, own.size, own.isBigInt) : own;
}
