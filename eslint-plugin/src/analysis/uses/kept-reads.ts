import { addTo, only, wordSet } from "../collections";
import { type Analysis, perFile } from "../file";
import { NUMBER_KEEPERS } from "../knowledge/hints/placement";
import { slotOf } from "../program/fields";
import { callersOf, slotHolding } from "../program/functions";
import { namesImport } from "../program/imports/questions";
import { type OperationOnValue, operationsOn } from "../program/same-spelling";
import {
  bodyOf,
  consumerOf,
  isCall,
  isElement,
  isFunction,
  memberOn,
  methodOf,
  nameOf,
  type Node,
  unwrap,
  writerOf,
} from "../syntax/ast";
import { nodeIndex, returnedBy } from "../syntax/node-index";
import { BITWISE, EQUALITIES, operationOn } from "../syntax/operations";
import { assembliesIn } from "../values/bits/assembly";
import { sourceOf } from "../values/bits/sources";
import { nextStep } from "../values/bits/steps";
import { storageOf } from "../values/kinds/storage";
import { scalarAccessesIn, scalarAccessOf, wideAccessesIn } from "../graph/accessors";
import { type Place, placeIn, placeOfAccess, placeOfElement } from "../values/memory/places";
import { numberOf } from "../values/numbers/constants";
import { helperAccessOf } from "../values/summaries/accesses";

/** A read whose whole value makes one field: it is stored, listed, passed or returned, at most after a conversion. */
export interface KeptRead {
  node: Node;
  place: Place;
  /** The declarator, assignment, property, list, call or `return` that takes it. */
  holder: Node;
  /** False where it is first compared, looked up or given to a function, as the window of a search is too. */
  isAsRead: boolean;
}

type Keeping = Pick<KeptRead, "holder" | "isAsRead">;

const SCALINGS = wordSet("* / + -");
const ROUNDING_DOWN = wordSet("floor trunc | >> >>>");
/** Only this many reads of a variable are looked at. */
const MAX_READS = 16;

/** What takes the value of a read, unless it is first taken apart. */
function keepingOf(file: Analysis, value: Node): Keeping | undefined {
  const operation = operationOn(value);
  if (operation && takesApart(file, operation)) return undefined;
  if (operation && SCALINGS.has(operation.operator)) {
    if (operation.node.type === "AssignmentExpression") return { holder: operation.node, isAsRead: true };
    return numberOf(file, operation.other) === undefined ? undefined : keepingOf(file, operation.node);
  }
  const user = consumerOf(value);
  if (isCall(user) && NUMBER_KEEPERS.has(nameOf(user.callee) ?? "")) return keepingOf(file, user);
  const holder = operation ? undefined : holderOf(file, value);
  if (holder) return { holder, isAsRead: true };
  if (isCall(user) && user.arguments.length > 1)
    return user.arguments.some((argument) => numberOf(file, argument) !== undefined)
      ? undefined
      : { holder: user, isAsRead: false };
  const isTest = user.type === "ConditionalExpression" && unwrap(user.test) === value;
  const isConverted = operation !== undefined || isTest || isCall(user) || isElement(user);
  const outer = isConverted ? keepingOf(file, user) : undefined;
  return outer && { ...outer, isAsRead: false };
}

function holderOf(file: Analysis, value: Node): Node | undefined {
  const holder = consumerOf(value);
  switch (holder.type) {
    case "VariableDeclarator":
      return isTakenApart(file, holder.id) ? undefined : holder;
    case "AssignmentExpression":
      return unwrap(holder.right) !== value || isTakenApart(file, holder.left) ? undefined : holder;
    case "Property":
    case "ArrayExpression":
    case "ReturnStatement":
    case "ArrowFunctionExpression":
      return holder;
    default:
      return methodOf(holder)?.name === "push" ? holder : undefined;
  }
}

function isTakenApart(file: Analysis, name: Node): boolean {
  const mention = name.type === "Identifier" ? (slotOf(file, name)?.reads[0] ?? name) : name;
  return operationsOn(file, mention).some((operation) => takesApart(file, operation));
}

/** A word that is masked or shifted may be read for some of its bits, and one held against a signature is a guess. */
function takesApart(file: Analysis, { node, operator, other }: OperationOnValue): boolean {
  if (EQUALITIES.has(operator)) return (numberOf(file, other) ?? Infinity) > 0xff;
  return BITWISE.has(operator) || operator === "%" || (operator === "/" && isRoundedDown(node));
}

export function isRoundedDown(quotient: Node): boolean {
  return ROUNDING_DOWN.has(operationOn(quotient)?.operator ?? methodOf(consumerOf(quotient))?.name ?? "");
}

/** Whether a read goes into a variable that is only looked up, compared or passed on. */
function isOnlyTested(file: Analysis, read: Node): boolean {
  const slot = slotHolding(file, read);
  const isKept = (use: Node): boolean => operationOn(use)?.operator === "*" || keepingOf(file, use)?.isAsRead === true;
  return slot?.kind === "variable" && slot.reads.length > 0 && !slot.reads.slice(0, MAX_READS).some(isKept);
}

type Read = Pick<KeptRead, "node" | "place">;

/** The calls of a helper in this file that returns a read. */
function callsReturning(file: Analysis, read: Node): Read[] {
  const fn = bodyOf(read);
  if (!isFunction(fn) || unwrap(only(returnedBy(file, fn)) ?? fn) !== read) return [];
  return callersOf(file, fn).calls.flatMap((node) => {
    const { place } = sourceOf(file, node);
    return place ? [{ node, place }] : [];
  });
}

/** The calls of an imported reader that is told its view and offset. Few other calls have such arguments, so few files are read. */
function importedReadsIn(file: Analysis): Read[] {
  const repeated = [...nodeIndex(file).callsByName.values()].filter((calls) => calls.length > 1).flat();
  const candidates = repeated.filter(
    (call) =>
      call.arguments.length > 1 &&
      endsInConstant(call.arguments[1]) &&
      namesImport(file, call.callee) &&
      keepingOf(file, call),
  );
  return candidates.flatMap((node) => {
    const { direction, target, offset, scalar, order } = helperAccessOf(file, node) ?? {};
    if (direction !== "read" || !target || !offset || !scalar || scalarAccessOf(file, node)) return [];
    return [{ node, place: placeIn(file, target, offset, scalar.size, order) }];
  });
}

function endsInConstant(offset: Node | undefined): boolean {
  const last = offset?.type === "BinaryExpression" && offset.operator === "+" ? offset.right : offset;
  return last?.type === "Literal" && typeof last.value === "number";
}

/** The single bytes that are read by index from what some wider reads are made on. */
function bytesBeside(file: Analysis, wide: readonly Read[]): Read[] {
  const slots = new Set(wide.map(({ place }) => slotOf(file, place.target)));
  return [...slots]
    .flatMap((slot) => slot?.reads ?? [])
    .flatMap((mention) => {
      const node = memberOn(mention);
      const isByte = node && isElement(node) && !writerOf(node) && (storageOf(file, mention).element?.size ?? 1) === 1;
      return isByte && keepingOf(file, node) ? [{ node, place: placeOfElement(file, node) }] : [];
    });
}

/** For each view from which the file reads several bytes at once: its kept reads, in source order. */
export const keptReadsIn = perFile((file): KeptRead[][] => {
  const joins = assembliesIn(file).flatMap(({ node, field }) =>
    field && !nextStep(file, node) ? [{ node, place: field.place }] : [],
  );
  const imported = importedReadsIn(file);
  if (joins.length === 0 && imported.length === 0 && wideAccessesIn(file).length === 0) return [];
  const calls = scalarAccessesIn(file)
    .filter(({ direction, call }) => direction === "read" && keepingOf(file, call))
    .map((access) => ({ node: access.call, place: placeOfAccess(file, access) }));
  const direct = [...joins, ...calls];
  const wide = [...direct, ...imported, ...direct.flatMap(({ node }) => callsReturning(file, node))];
  const byView = new Map<string, KeptRead[]>();
  for (const read of [...wide, ...bytesBeside(file, wide)].sort((a, b) => a.node.range[0] - b.node.range[0])) {
    const keeping = keepingOf(file, read.node);
    if (keeping)
      addTo(byView, read.place.targetKey, {
        ...read,
        ...keeping,
        isAsRead: keeping.isAsRead && !isOnlyTested(file, read.node),
      });
  }
  return [...byView.values()];
});
