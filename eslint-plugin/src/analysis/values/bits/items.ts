import { only } from "../../collections";
import type { Analysis } from "../../file";
import { CUTS_WINDOW } from "../../knowledge/list-methods";
import { COLLECTS_RESULTS } from "../../knowledge/number-consumers";
import { slotOf } from "../../program/fields";
import { originOf } from "../../program/reaching";
import { methodOf, type Node } from "../../syntax/ast";
import { returnedBy } from "../../syntax/node-index";
import { placeOfItem } from "../memory/places";
import { fixed, type Linear, linearKey, linearOrZero, plus, times, valueKey } from "../numbers/linear";
import { indexOn } from "../numbers/loops/counters";
import { itemsOf, lengthOf } from "../numbers/loops/lengths";
import { elementOf, type Repetition, repetitionAt } from "../numbers/loops/repetitions";
import { keyOfPlace, narrowedSource, readingOfItem } from "./sources";
import { operand, termOf } from "./term-of";
import type { Term } from "./terms";
import { numberOnPass, type Pass } from "./unrolling";

/** How many windows, reversals and copies of a list are seen through. */
const MAX_WRAPPERS = 8;

/** For a read of the item of a `for...of` or of a callback. */
export function itemOnPass(file: Analysis, read: Node, pass: Pass): Term | undefined {
  const item = elementOf(file, read);
  return item?.loop === pass.loop
    ? itemTerm(file, item.list, indexOn(file, pass.loop, pass.index), read, pass)
    : undefined;
}

export function itemTerm(file: Analysis, list: Node, index: Linear, read: Node, pass: Pass, depth = 0): Term {
  const at = numberOnPass(file, index, pass);
  const listed = at === undefined ? undefined : itemsOf(file, list)?.[at];
  if (listed) return termOf(file, listed);
  const made = originOf(file, list);
  const mapping = mappingAt(file, made);
  if (mapping && at !== undefined) {
    const { callback } = pass.loop;
    const count = pass.count + Number(callback?.accumulates === true && !callback.initial);
    return operand(file, mapping.result, { loop: mapping.loop, index: at, count, built: new Map() });
  }
  const inner = depth < MAX_WRAPPERS ? unwrappedItem(file, made, index) : undefined;
  if (inner) return itemTerm(file, inner.list, inner.index, read, pass, depth + 1);

  const place = slotOf(file, list) && placeOfItem(file, list, index);
  const key = place ? keyOfPlace(place) : `${valueKey(file, list)}[${linearKey(index)}]`;
  const source = { ...readingOfItem(file, list, place), key, node: read, pass: pass.index };
  return { kind: "source", node: read, size: 1, source: narrowedSource(file, source, read) };
}

/** The same item, in the list of which this one is a window, a reversal or a copy. */
function unwrappedItem(file: Analysis, made: Node, index: Linear): { list: Node; index: Linear } | undefined {
  const spread = made.type === "ArrayExpression" ? only(made.elements) : undefined;
  if (spread?.type === "SpreadElement") return { list: spread.argument, index };
  const { name = "", object: list, args = [] } = methodOf(made) ?? {};
  if (!list) return undefined;
  if (name === "reverse" || name === "toReversed")
    return { list, index: plus(lengthOf(file, list), plus(fixed(-1), times(index, -1))) };
  const start = CUTS_WINDOW.has(name) ? linearOrZero(file, args[0]) : undefined;
  return start && start.constant >= 0 ? { list, index: plus(start, index) } : undefined;
}

function mappingAt(file: Analysis, call: Node): { loop: Repetition; result: Node } | undefined {
  const loop = COLLECTS_RESULTS.has(methodOf(call)?.name ?? "") ? repetitionAt(file, call) : undefined;
  const result = loop?.callback && only(returnedBy(file, loop.callback.fn));
  return result && { loop, result };
}

/** For the item of a loop over the results of `map` or `Array.from`: the expression that made it. */
export function mappingBehind(file: Analysis, read: Node): Node | undefined {
  const list = elementOf(file, read)?.list;
  return list && mappingAt(file, originOf(file, list))?.result;
}
