import { type Assembly, assemblyAt } from "../values/bits/assembly";
import type { Field, Packing } from "../values/bits/packing";
import { splitsIn } from "../values/bits/splits";
import { nextStep } from "../values/bits/steps";
import { runAround, type Store, storeAt, storeRunsIn } from "../values/bits/stores";
import { type Analysis, cached } from "../file";
import { type ScalarAccess, scalarAccessOf } from "../values/memory/accesses";
import { joinedPlace, placeOfAccess, placeOfElement } from "../values/memory/places";
import { type Scalar, scalar, UINT8 } from "../knowledge/elements";
import { storageOf } from "../values/kinds/storage";
import { bodyOf, type Node, writerOf } from "../syntax/ast";
import { operationsIn } from "../syntax/node-index";
import { operationOn } from "../syntax/operations";
import { numberOf } from "../values/numbers/constants";
import { fixed } from "../values/numbers/linear";
import { type FieldOrder, type RecordField, scalarType } from "./fields";
import { namedAt } from "./naming";

/** An assembly together with a `>>> 0` or `<< 16 >> 16` around it, which settles its sign. */
export interface Finished {
  node: Node;
  /** Set where the parts lie side by side in one order, even if not all their bits are taken. */
  place?: Field["place"];
  /** Set where all their bits are taken. It is signed if the top bit lands in a 32-bit sign. */
  scalar?: Scalar;
}

export function finished(file: Analysis, assembly: Assembly): Finished {
  const { field, width } = assembly;
  const unsigned = shiftOn(file, assembly.node, ">>>", 0);
  const raised = shiftOn(file, assembly.node, "<<", 32 - width);
  const extended = raised && shiftOn(file, raised, ">>", 32 - width);
  const node = unsigned ?? extended ?? assembly.node;
  if (!field) return { node, place: placeSpannedBy(assembly) };

  const isWord = width === 32;
  const isSigned = Boolean(extended ?? (isWord && assembly.wrapsAt)) || field.scalar.kind === "int";
  return {
    node,
    place: field.place,
    scalar: scalar(isSigned && !(isWord && unsigned) ? "int" : "uint", field.scalar.size),
  };
}

function shiftOn(file: Analysis, operand: Node, operator: string, count: number): Node | undefined {
  const shift = operationOn(operand);
  return shift?.operator === operator && shift.isLeft && numberOf(file, shift.other) === count ? shift.node : undefined;
}

function placeSpannedBy({ lanes, isTiled }: Packing): Field["place"] | undefined {
  const places = lanes.flatMap(({ source }) => source.place ?? []);
  return isTiled && places.length === lanes.length ? joinedPlace(places) : undefined;
}

export function orderOfAccess({ flagKind, order }: ScalarAccess): FieldOrder {
  return flagKind === "omitted" ? "default" : (order ?? "variable");
}

/** The field that one element or one accessor call belongs to, which may be a wider number that it is a part of. */
export function numberFieldAt(file: Analysis, node: Node): RecordField | undefined {
  const access = scalarAccessOf(file, node);
  const writer = access ? (access.direction === "write" ? node : undefined) : writerOf(node);
  const whole = writer
    ? splitFields(file, runAround(file, writer) ?? NO_STORES).get(writer)
    : assembledFields(file, bodyOf(node)).get(node);
  if (whole) return whole;

  if (access) {
    // With no offset on an unknown receiver, the call belongs to some stream with a position of its own.
    if (access.offset === access.call) return undefined;
    const { offset } = placeOfAccess(file, access);
    return {
      ...namedAt(file, node, access.direction, access.value),
      offset,
      ...scalarType(access.scalar, orderOfAccess(access)),
    };
  }
  if (node.type !== "MemberExpression") return undefined;
  const { element } = storageOf(file, node.object);
  const use = writer ? namedAt(file, writer, "write", storeAt(file, writer)?.value) : namedAt(file, node, "read");
  return {
    ...use,
    offset: placeOfElement(file, node).offset,
    ...scalarType(element ?? UINT8, "host"),
    isAssumed: !element,
  };
}

/** The fields that a list of bytes, such as `[size >> 8, size & 0xff]`, spells out. */
export function listedFields(file: Analysis, list: Node): RecordField[] {
  const [run = []] = storeRunsIn(file, list);
  const splits = splitFields(file, run);
  if (splits.size === 0) return [];
  const byteField = ({ node, place }: Store) => ({
    ...namedAt(file, node, "write", node),
    offset: place.offset,
    ...scalarType(UINT8),
  });
  return [...new Set(run.map((store) => splits.get(store.node) ?? byteField(store)))];
}

const NO_STORES: Store[] = [];

const splitFields = cached((file, run: Store[]): Map<Node, RecordField> => {
  const fields = new Map<Node, RecordField>();
  for (const { parts, field } of splitsIn(file, run)) {
    const [first] = parts;
    if (!field || !first) continue;
    const use = namedAt(file, first.store.node, "write", first.lane.source.node);
    const whole = { ...use, offset: field.place.offset, ...scalarType(field.scalar, field.place.order) };
    for (const { store } of parts) fields.set(store.node, whole);
  }
  return fields;
});

/** For each read in a function, the widest number that it goes into. */
const assembledFields = cached((file, body: Node): Map<Node, RecordField> => {
  const fields = new Map<Node, RecordField>();
  for (const node of operationsIn(file, body)) {
    const assembly = assemblyAt(file, node);
    const field = assembly && !nextStep(file, node) ? assembledField(file, assembly) : undefined;
    if (!assembly || !field) continue;
    for (const { source } of assembly.lanes) {
      if ((fields.get(source.node)?.size?.constant ?? 0) < (field.size?.constant ?? 0)) fields.set(source.node, field);
    }
  }
  return fields;
});

function assembledField(file: Analysis, assembly: Assembly): RecordField | undefined {
  const { node, place, scalar } = finished(file, assembly);
  if (!place) return undefined;
  const result = node.type === "AssignmentExpression" ? node.right : node;
  const type = scalar
    ? scalarType(scalar, place.order)
    : { size: fixed(place.size), type: `${assembly.width} bits`, order: place.order };
  return { ...namedAt(file, result, "read"), node, offset: place.offset, ...type };
}
