import { isDefined } from "../../collections";
import { cached, perFile } from "../../file";
import { isUsedAsList } from "../../graph/kinds/looks";
import { storageAt } from "../../graph/kinds/storage";
import { type FieldRead, fieldReadsIn } from "../../graph/search";
import type { Value } from "../../graph/values";
import { RUNTIME_ARRAYS } from "../../knowledge/platform/runtime-arrays";
import { isWideArray } from "../../program/types/storage";
import type { Node } from "../../syntax/ast";
import { rawArraysIn } from "./consumers";
import { dependsOnHost } from "./host-bound";
import { reinterpretationOf } from "./reinterpretations";
import { touchesOf } from "./touches";
import { allocationOf, type View, viewsIn } from "./views";

/** A place where the file turns words into bytes, or bytes into words, in the host's order. */
interface Crossing {
  /** The view's constructor, or the array that is handed over. */
  node: Node;
  /** Of the words. Absent where it is chosen at run time. */
  size: number | undefined;
  encodes: boolean;
}

/** What one part of a program writes in the host's order, another reads back rightly on any host. */
interface RoundTrip {
  /** Stating the order at some of these, and not at all of them, would break that. Empty if the file goes one way only. */
  crossings: readonly Crossing[];
  /** Whether the file reads words of this size from bytes, in the host's order or as little-endian. */
  hasReader: boolean;
}

export const roundTripOf = cached((file, size: number): RoundTrip => {
  const crossings = crossingsIn(file).filter((crossing) => (crossing.size ?? size) === size);
  const decodes = crossings.some(({ encodes }) => !encodes);
  const readsLittleEndian = ({ name, element, made }: View): boolean =>
    RUNTIME_ARRAYS.get(name)?.order === "LE" && element.size === size && !touchesOf(made).isWritten;
  return {
    crossings: decodes && crossings.some(({ encodes }) => encodes) ? crossings : [],
    hasReader: decodes || viewsIn(file).some(readsLittleEndian),
  };
});

const crossingsIn = perFile((file): Crossing[] => [
  ...viewsIn(file).map(crossingAt).filter(isDefined),
  ...fieldReadsIn(file, "buffer").map(bufferHandedOn).filter(isDefined),
  ...rawArraysIn(file).map(({ node, element, api }) => ({ node, size: element.size, encodes: api.effect === "read" })),
]);

function crossingAt(view: View): Crossing | undefined {
  const { made, memory, storage, element } = view;
  const { isWritten, showsBuffer, escapes } = touchesOf(made);
  const found = reinterpretationOf(view);
  const size = view.isChosen ? undefined : Math.max(element.size, found?.held?.size ?? 1);
  const crossing = (encodes: boolean): Crossing => ({ node: view.call, size, encodes });
  if (found && !dependsOnHost(found)) return undefined;
  // New memory can only be there to be filled.
  if (found)
    return crossing((found.held?.size ?? 1) > element.size ? !isWritten : isWritten || storage.isBlank === true);
  if (element.size === 1 || view.isHelper) return undefined;
  const allocation = storage.isBlank ? allocationOf(memory) : undefined;
  if (allocation) return leavesAsBytes(allocation) ? crossing(true) : undefined;
  // An array that is made from something unknown may well be a view, unless it is filled and then used.
  if (storage.kind !== "unknown" || isUsedAsList(memory) || showsBuffer) return undefined;
  const isOnlyFilled = !escapes && touchesOf(made).list.every(({ kind }) => kind === "write");
  return !isWritten || isOnlyFilled ? crossing(isWritten) : undefined;
}

/** The `buffer` of a wide array, where it goes somewhere without a view being laid over it. */
function bufferHandedOn({ node, at, value, uses, object, objectNode }: FieldRead): Crossing | undefined {
  const storage = storageAt(object, at, objectNode);
  const leaves = isWideArray(storage) && leavesAsBytes({ ...value, uses });
  return leaves ? { node, size: storage.element?.size, encodes: true } : undefined;
}

function leavesAsBytes(buffer: Value): boolean {
  const { escapes, list } = touchesOf(buffer);
  return escapes || list.some(({ call, consumer }) => consumer?.sees === "bytes" || call?.name === "slice");
}
