import { only } from "../../collections";
import type { Analysis } from "../../file";
import { pointOf, valueOf } from "../../graph/bodies";
import type { Look } from "../../graph/kinds/looks";
import { isTestedNoView } from "../../graph/kinds/tested";
import type { Basis } from "../../knowledge/basis";
import { saysHeap, saysImage, saysPiece } from "../../knowledge/hints/memory";
import { slotOf } from "../../program/fields";
import { callersOf } from "../../program/functions";
import { originOf, reachingWrites } from "../../program/reaching";
import { isView, type Storage } from "../../program/types/storage";
import { isCall, memberOf, nameOf, type Node, unwrap } from "../../syntax/ast";
import { functionNameAround } from "../../syntax/names";
import { lookOf } from "../kinds/looks";
import { storageOf } from "../kinds/storage";

/** An `x.buffer`, with what is known of `x`. */
export interface Window {
  holder: Node;
  storage: Storage;
  /** Whether `x` is a view, may be one, or is some other object with a field of that name. */
  look: Look;
}

export function windowOf(file: Analysis, read: Node): Window | undefined {
  const member = memberOf(read);
  if (member?.name !== "buffer" || member.object.type === "ThisExpression") return undefined;
  const holder = member.object;
  const storage = storageOf(file, holder);
  if (isTestedNoView(valueOf(file, holder), pointOf(file, holder))) return { holder, storage, look: "other" };
  if (isView(storage) || storage.kind === "mixed") return { holder, storage, look: "view" };
  return { holder, storage, look: storage.kind === "unknown" ? lookOf(file, holder) : "other" };
}

/** Whether a view may start after the start of its buffer. `isParsed` is set where it is taken apart as a record. */
export function mayStartLater(file: Analysis, { holder, storage: { span } }: Window, isParsed: boolean): boolean {
  if (holder.type === "ObjectPattern" || span === "part") return true;
  if (span === "whole" || span === "prefix" || saysHeap(nameOf(holder))) return false;
  const origin = originOf(file, holder);
  if (!isParsed && isWholeImage(file, holder, origin)) return false;
  if (span === "outside") return true;
  // What a call makes is usually new, unless its name says that it picks a piece out of some input.
  const maker = origin.type === "Property" ? originOf(file, memberOf(origin)?.object ?? origin) : origin;
  if (isCall(maker) && !saysPiece(nameOf(maker.callee))) return false;
  const kind = slotOf(file, holder)?.kind;
  return kind === "variable" || kind === "parameter";
}

/** Code that takes pixels a word at a time is handed whole images, unless other files call it. */
function isWholeImage(file: Analysis, holder: Node, origin: Node): boolean {
  const parameter = only(reachingWrites(file, origin))?.parameter;
  if (parameter && callersOf(file, parameter.fn).isOpen) return false;
  return saysImage(functionNameAround(holder)) || saysImage(nameOf(holder));
}

const MAX_HOPS = 4;
const MAX_PATHS = 4;

/** The expressions that a value may stand for, through conditions and variables, as far as an `x.buffer`. */
export function pathsTo(file: Analysis, wrapped: Node, hops = 0): Node[] {
  const node = unwrap(wrapped);
  if (hops >= MAX_HOPS || memberOf(node)?.name === "buffer") return [node];
  const follow = (next: Node | undefined): Node[] => (next ? pathsTo(file, next, hops + 1) : [node]);
  if (node.type === "ConditionalExpression") return [node.consequent, node.alternate].flatMap(follow);
  if (node.type === "LogicalExpression") return [node.left, node.right].flatMap(follow);
  const writes = reachingWrites(file, node);
  if (writes.length === 0 || writes.length > (node.type === "Identifier" ? MAX_PATHS : 1)) return [node];
  return writes.flatMap(({ value }) => follow(value));
}

/** A proof only where the holder is proven to be a view. */
export function basisOfWindow({ storage }: Window): Basis {
  return isView(storage) ? storage.basis : "hint";
}
