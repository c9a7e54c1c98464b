import { groupBy, only } from "../collections";
import { type Analysis, perFile } from "../file";
import type { Scalar } from "../knowledge/elements";
import { BUFFER_METHODS } from "../knowledge/platform/accessors";
import { bodyOf, consumerOf, contains, isCall, isElement, nameOf, type Node, unwrap } from "../syntax/ast";
import { placingOperations } from "../syntax/node-index";
import { assembliesIn } from "../values/bits/assembly";
import { callsWhere, scalarAccessOf } from "../graph/accessors";
import type { Direction, LayoutField } from "./data/records";
import { typeDeclaredBy } from "./declared-types";
import { recordsOfFunction } from "./records/find";
import type { Piece } from "./records/pieces";
import type { TracedRecord } from "./records/records";
import { outermostNode } from "./records/sites";
import type { Access } from "./trace/events";
import { calledName } from "./trace/unknown-calls";

export type NumberType = Pick<Scalar, "kind" | "size">;

/** A read or write whose type shows in its syntax. Finding these is cheap, and only a layout can confirm them. */
export interface TypedUse {
  node: Node;
  body: Node;
  direction: Direction;
  type: NumberType;
  /** Set for bytes that are stored one by one, which have no sign. */
  isSignless?: boolean;
  /** The variable or member that it is read into or written from. */
  holder?: Node;
}

export const typedUsesIn = perFile((file): TypedUse[] => [...typedCalls(file), ...joins(file), ...splits(file)]);

/** Those of one function, in the order of the code. */
export const typedUsesByBody = perFile((file) =>
  groupBy(
    typedUsesIn(file).toSorted((a, b) => a.node.range[0] - b.node.range[0]),
    ({ body }) => body,
  ),
);

function typedCalls(file: Analysis): TypedUse[] {
  return callsWhere(file, (name) => typeDeclaredBy(name) !== undefined).flatMap((node): TypedUse[] => {
    const declared = typeDeclaredBy(nameOf(node.callee));
    if (!declared || node.type !== "CallExpression") return [];
    const access = scalarAccessOf(file, node);
    const isStatement = consumerOf(node).type === "ExpressionStatement" || consumerOf(node).type === "MemberExpression";
    const direction =
      access?.direction ?? declared.direction ?? (isStatement && node.arguments.length > 0 ? "write" : "read");
    const holder =
      direction === "read"
        ? destinationOf(node)
        : holderIn(access?.value ?? only(node.arguments) ?? node.arguments.find(isOfMember));
    return [{ node, body: bodyOf(node), direction, type: declared.scalar, holder }];
  });
}

function isOfMember(argument: Node): boolean {
  return unwrap(argument).type === "MemberExpression";
}

function joins(file: Analysis): TypedUse[] {
  return assembliesIn(file).flatMap(({ node, field }): TypedUse[] =>
    field ? [{ node, body: bodyOf(node), direction: "read", type: field.scalar, holder: destinationOf(node) }] : [],
  );
}

/** `bytes[0] = size >> 8` shows that `size` takes at least two bytes. */
function splits(file: Analysis): TypedUse[] {
  const parts = placingOperations(file, "shift").flatMap((shift): TypedUse[] => {
    const count = shift.right.type === "Literal" && shift.operator !== "<<" ? Number(shift.right.value) : NaN;
    const masked = consumerOf(shift).type === "BinaryExpression" ? consumerOf(shift) : shift;
    const store = count > 0 && count % 8 === 0 ? consumerOf(masked) : undefined;
    const holder = store?.type === "AssignmentExpression" && isElement(store.left) ? holderIn(shift.left) : undefined;
    if (!store || !holder) return [];
    return [
      {
        node: store,
        body: bodyOf(store),
        direction: "write",
        type: { kind: "uint", size: count / 8 + 1 },
        isSignless: true,
        holder,
      },
    ];
  });
  const widest = groupBy(parts, ({ body, holder }) => `${body.range[0]} ${(holder && nameOf(holder)) ?? ""}`);
  return [...widest.values()].map((group) => group.reduce((a, b) => (b.type.size > a.type.size ? b : a)));
}

function holderIn(value: Node | undefined): Node | undefined {
  const node = value && unwrap(value);
  if (node?.type === "LogicalExpression") return holderIn(node.left);
  if (node && isElement(node)) return holderIn(node.object);
  return node && nameOf(node) !== undefined ? node : undefined;
}

/** Where a value goes unchanged, but for the shifts that set its sign. */
function destinationOf(value: Node): Node | undefined {
  const consumer = consumerOf(value);
  switch (consumer.type) {
    case "VariableDeclarator":
      return holderIn(consumer.id);
    case "AssignmentExpression":
      return consumer.operator === "=" ? holderIn(consumer.left) : undefined;
    case "Property":
      return consumer.computed ? undefined : holderIn(consumer.key);
    case "BinaryExpression":
      return consumer.operator === ">>>" && consumer.right.type === "Literal" && consumer.right.value === 0
        ? destinationOf(consumer)
        : undefined;
    default:
      return undefined;
  }
}

/** A use, as the layout of its function has it. */
export interface PlacedUse extends TypedUse {
  traced: TracedRecord;
  field: LayoutField;
  /** Whether it throws on a value that is out of range, as a Buffer's writers do. */
  throws: boolean;
}

export function placed(file: Analysis, use: TypedUse): PlacedUse | undefined {
  const isUse = ({ site, partSites }: Piece) =>
    [site, ...partSites].some(
      (each) => outermostNode(each) === use.node || (!isCall(use.node) && contains(use.node, outermostNode(each))),
    );
  const found = recordsOfFunction(file, use.node).flatMap((traced) =>
    traced.rows.flatMap((row, index) => {
      const [piece, field] = [row.find(isUse), traced.record.fields[index]];
      return piece && field ? [{ traced, field, piece }] : [];
    }),
  );
  const { traced, field, piece } = only(found) ?? {};
  if (!traced || !field?.scalar || field.bits || !piece) return undefined;
  return { ...use, traced, field, type: field.scalar, isSignless: piece.isSignless, throws: throwsOutOfRange(piece) };
}

export function throwsOutOfRange({ site, direction, parts, view }: Access): boolean {
  const isOnStream = isCall(site.node) && site.node.arguments.length === 1 && view.element === undefined;
  return direction === "write" && !parts && !isOnStream && BUFFER_METHODS.has(calledName(site.node) ?? "");
}
