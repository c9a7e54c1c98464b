import { groupBy, isDefined, only } from "../collections";
import { type Analysis, perFile, query } from "../file";
import { identityOf } from "../values/memory/places";
import { type ViewCall, viewCallOf, viewsIn } from "../values/memory/views";
import { isView, type Storage } from "../values/kinds/kinds";
import { lookOf } from "../values/kinds/looks";
import { storageOf } from "../values/kinds/storage";
import { bodyOf, type Call, consumerOf, isCall, memberOf, methodOf, nameOf, type Node, unwrap } from "../syntax/ast";
import { functionNameAround, saysPixels } from "../syntax/names";
import { callsNamed, nodeIndex } from "../syntax/node-index";
import { operationOf, operationOn } from "../syntax/operations";
import { mayUseBufferProperty } from "../syntax/signs-in-text";
import { spellingOf } from "../syntax/text";
import { viewUseOf } from "../uses/memory/view-use";
import { numberOf } from "../values/numbers/constants";
import { slotOf } from "../program/fields";
import { argumentsFor, callersOf } from "../program/functions";
import { originOf, reachingWrites } from "../program/reaching";

/** `x.buffer` used as if `x` spanned it. */
export interface DroppedOffset {
  call: Call;
  /** Absent for `x.buffer.slice(...)`. */
  view?: ViewCall;
  /** The argument or receiver that stands for `x.buffer`. */
  source: Node;
  holder: Node;
  storage: Storage;
  /** False where `x` may be some object that only looks like a view. */
  isSurelyView: boolean;
  /** Set where the source is `x.buffer` on one path only, as in `isView(x) ? x.buffer : x`. */
  isOnOnePath: boolean;
  offset?: Node;
  length?: Node;
  /** A property such as `x.bytesOffset`. */
  misspelt?: Node;
}

export function droppedOffsetsIn(file: Analysis): DroppedOffset[] {
  if (!mayUseBufferProperty(file)) return [];
  return [...viewsIn(file).map(({ call }) => call), ...callsNamed(file, /^slice$/)]
    .map((call) => droppedOffset(file, call))
    .filter(isDefined);
}

export function droppedOffset(file: Analysis, node: Node): DroppedOffset | undefined {
  if (!isCall(node)) return undefined;
  const view = viewCallOf(file, node);
  const slice = view ? undefined : methodOf(node);
  const source =
    view?.source ?? (slice?.name === "slice" && /buf/i.test(nameOf(slice.object) ?? "") ? slice.object : undefined);
  const paths = source ? pathsTo(file, source, 0) : [];
  const member = paths.map(memberOf).find((each) => each?.name === "buffer" && each.object.type !== "ThisExpression");
  if (!source || !member) return undefined;

  const holder = member.object;
  const [offset, length] = view ? [view.offset, view.length] : (slice?.args ?? []);
  const storage = storageOf(file, holder);
  const found = { isOnOnePath: paths.length > 1, call: node, view, source, holder, storage, offset, length };
  if (offset && isMisspelling(file, offset, holder, storage))
    return { ...found, isSurelyView: true, misspelt: unwrap(offset) };

  const look =
    isView(storage) || storage.kind === "mixed" ? "view" : storage.kind === "unknown" ? lookOf(file, holder) : "other";
  // An untyped `x.buffer.slice()` may as well be a plain array or string.
  if (look === "other" || (!view && look !== "view") || !mayBePart(file, found)) return undefined;
  if (length && spellingOf(file, length).includes("buffer.byteLength")) return undefined;
  return accountsForOffset(file, holder, node, offset)
    ? undefined
    : { ...found, isSurelyView: isView(storage) && storage.isProven };
}

/** The expressions that a source may stand for. */
function pathsTo(file: Analysis, wrapped: Node, depth: number): Node[] {
  const node = unwrap(wrapped);
  if (depth > 3 || memberOf(node)?.name === "buffer") return [node];
  if (node.type === "ConditionalExpression")
    return [node.consequent, node.alternate].flatMap((arm) => pathsTo(file, arm, depth + 1));
  if (node.type === "LogicalExpression")
    return [node.left, node.right].flatMap((side) => pathsTo(file, side, depth + 1));
  const writes = reachingWrites(file, node);
  if (writes.length === 0 || writes.length > (node.type === "Identifier" ? 4 : 1)) return [node];
  return writes.flatMap(({ value }) => (value ? pathsTo(file, value, depth + 1) : [node]));
}

function mayBePart(
  file: Analysis,
  { storage: { span }, holder, view, length }: Omit<DroppedOffset, "isSurelyView">,
): boolean {
  if (holder.type === "ObjectPattern") return true;
  if (span === "whole") return false;
  if (span === "prefix") return !length && view?.name !== "DataView";
  if (span === "part") return true;
  const origin = originOf(file, holder);
  const parameter = only(reachingWrites(file, origin))?.parameter;
  const isParsed = view?.name === "DataView" || view?.name === "Buffer" || length !== undefined;
  const isOpenParameter = parameter !== undefined && callersOf(file, parameter.fn).isOpen;
  // Code that takes pixels a word at a time is handed whole images.
  if (!isParsed && !isOpenParameter && [functionNameAround(holder), nameOf(holder)].some(saysPixels)) return false;
  if (span === "outside") return true;
  // What a call makes is usually new, unless its name says that it picks a piece out of some input.
  const isMade =
    isCall(origin) && !/^(read|get|take|next|find|peek|consume|ensure|concat)/.test(nameOf(origin.callee) ?? "");
  return !isMade && /^(variable|parameter)$/.test(slotOf(file, holder)?.kind ?? "");
}

function isMisspelling(file: Analysis, offset: Node, holder: Node, storage: Storage): boolean {
  const member = memberOf(offset);
  if (!member || member.name === "byteOffset" || identityOf(file, member.object) !== identityOf(file, holder))
    return false;
  // Node's Buffer has `offset` as an old name for `byteOffset`.
  if (member.name === "offset") return isView(storage) && !storage.isNodeBuffer;
  const isNearMiss = /^(b[yi]tes?|byt|btye|bye)_?of+s?e?ts?$/i.test(member.name);
  return isNearMiss && storage.kind !== "object" && (slotOf(file, offset)?.writes.length ?? 0) === 0;
}

/** The reads of `byteOffset` that do more than complete one other view of the same buffer. */
const offsetReads = perFile((file) => {
  const reads = (nodeIndex(file).properties.get("byteOffset") ?? []).filter((read) => {
    const user = consumerOf(read);
    const call = user.type === "BinaryExpression" && user.operator === "+" ? consumerOf(user) : user;
    return memberOf(read) !== undefined && !viewCallOf(file, call) && methodOf(call)?.name !== "slice";
  });
  return groupBy(reads, (read) => identityOf(file, memberOf(read)?.object ?? read));
});

function accountsForOffset(file: Analysis, holder: Node, call: Node, offset: Node | undefined): boolean {
  if (offset && numberOf(file, offset) === undefined && mayBeAbsolute(file, offset)) return true;
  const reads = offsetReads(file).get(identityOf(file, holder))?.slice(0, 64) ?? [];
  // A view that leaves its function may be offset wherever it goes.
  if (reads.some((read) => bodyOf(read) === bodyOf(call)) || (reads.length > 0 && outlivesItsFunction(file, call)))
    return true;
  // `x.byteLength === x.buffer.byteLength` shows that `x` spans its buffer just as well.
  return bodiesComparingLengths(file).has(bodyOf(call));
}

function outlivesItsFunction(file: Analysis, call: Node): boolean {
  const { escapes, touches } = viewUseOf(file, call);
  return escapes || touches.some(({ node }) => bodyOf(node) !== bodyOf(call));
}

const bodiesComparingLengths = perFile((file) => {
  const lengths = nodeIndex(file).properties.get("byteLength") ?? [];
  const compared = lengths.filter(
    (read) =>
      nameOf(memberOf(read)?.object ?? read) === "buffer" &&
      /^(!==?|===?|[<>])$/.test(operationOn(read)?.operator ?? ""),
  );
  return new Set(compared.map(bodyOf));
});

/** Whether an offset is an address, or has some `byteOffset` added to it here or by a caller. */
const mayBeAbsolute: (file: Analysis, offset: Node) => boolean = query(false, (file, wrapped: Node): boolean => {
  const node = unwrap(wrapped);
  const member = memberOf(node);
  if (/^(byteOffset|ptr|pointer|address|addr)$|Ptr$/.test(nameOf(node) ?? "")) return true;
  if (member?.name === "offset" && storageOf(file, member.object).kind !== "object") return true;
  return partsOf(file, node).some((part) => mayBeAbsolute(file, part));
});

function partsOf(file: Analysis, offset: Node): Node[] {
  const operation = operationOf(offset);
  if (operation) return /^[-+]$/.test(operation.operator) ? [operation.left, operation.right] : [];
  if (offset.type === "LogicalExpression") return [offset.left, offset.right];
  if (offset.type === "ConditionalExpression") return [offset.consequent, offset.alternate];
  return reachingWrites(file, offset)
    .slice(0, 8)
    .flatMap(({ value, parameter }) => (parameter ? argumentsFor(file, parameter).values.slice(0, 8) : (value ?? [])));
}
