import { type Analysis, cached, perFile } from "../../file";
import { RUNTIME_ARRAYS } from "../../knowledge/platform/runtime-arrays";
import { memberOf, methodOf, type Node } from "../../syntax/ast";
import { nodeIndex } from "../../syntax/node-index";
import { isWideArray } from "../../values/kinds/kinds";
import { isUsedAsList } from "../../values/kinds/looks";
import { storageOf } from "../../values/kinds/storage";
import { likelyRawArraysIn, rawArraysIn } from "../../values/memory/consumers";
import { type ViewCall, viewsIn } from "../../values/memory/views";
import { isGoverned } from "./governed";
import { staysOnHost } from "./host-bound";
import { isWriteOnly } from "./host-words";
import { isOrderNeutral } from "./order-neutral";
import { reinterpretationOf } from "./reinterpretations";
import { viewUseOf } from "./view-use";

/** A place where the file turns words into bytes, or bytes into words, in the host's order. */
export interface Crossing {
  /** The view's constructor, or the array that is handed over. */
  node: Node;
  /** Of the words. Absent where it is chosen at run time. */
  size: number | undefined;
  encodes: boolean;
  decodes: boolean;
}

/** What one part of a program writes in the host's order, another reads back rightly on any host. */
export interface RoundTrip {
  /** Stating the order at some of these, and not at all of them, would break that. Empty if the file goes one way only. */
  crossings: readonly Crossing[];
  /** Whether the file reads words of this size from bytes, in the host's order or as little-endian. */
  hasReader: boolean;
}

export const roundTripOf = cached((file, size: number): RoundTrip => {
  const crossings = crossingsIn(file).filter((crossing) => (crossing.size ?? size) === size);
  const decoders = crossings.filter(({ decodes }) => decodes);
  const goesBothWays = decoders.length > 0 && crossings.some(({ encodes }) => encodes);
  const readsLittleEndian = (view: ViewCall): boolean =>
    RUNTIME_ARRAYS.get(view.name)?.order === "LE" &&
    view.element.size === size &&
    !viewUseOf(file, view.call).isWritten;
  return {
    crossings: goesBothWays ? crossings : [],
    hasReader: decoders.length > 0 || viewsIn(file).some(readsLittleEndian),
  };
});

const crossingsIn = perFile((file): Crossing[] => [
  ...viewsIn(file).flatMap((view) => crossingAt(file, view) ?? []),
  ...(nodeIndex(file).properties.get("buffer") ?? []).flatMap((read) => bufferHandedOn(file, read) ?? []),
  ...[...rawArraysIn(file), ...likelyRawArraysIn(file)].map(({ array, element, effect }) => ({
    node: array,
    size: element.size,
    encodes: effect === "read",
    decodes: effect === "write",
  })),
]);

function crossingAt(file: Analysis, view: ViewCall): Crossing | undefined {
  if (view.isHelper) return undefined;
  const { isWritten, showsBuffer } = viewUseOf(file, view.call);
  const found = reinterpretationOf(file, view);
  const size = view.isChosen ? undefined : Math.max(view.element.size, found?.held?.size ?? 1);
  const crossing = (encodes: boolean): Crossing => ({ node: view.call, size, encodes, decodes: !encodes });
  if (found) {
    if (isOrderNeutral(file, found) || staysOnHost(file, found) || isGoverned(file, view)) return undefined;
    const isNarrower = (found.held?.size ?? 1) > view.element.size;
    // New memory can only be there to be filled.
    return crossing(isNarrower ? !isWritten : isWritten || storageOf(file, view.source).isBlank === true);
  }
  if (view.element.size === 1) return undefined;
  const source = storageOf(file, view.source);
  if (source.isBlank) return source.allocation && leavesAsBytes(file, source.allocation) ? crossing(true) : undefined;
  if (isWriteOnly(file, view)) return crossing(true);
  // An array that is made from something unknown and never filled may well be a view.
  const mayBeView = source.kind === "unknown" && !isWritten && !showsBuffer && !isUsedAsList(file, view.source);
  return mayBeView ? crossing(false) : undefined;
}

/** The `buffer` of a wide array, where it goes somewhere without a view being laid over it. */
function bufferHandedOn(file: Analysis, read: Node): Crossing | undefined {
  const array = memberOf(read)?.object;
  const storage = array && storageOf(file, array);
  if (!storage || !isWideArray(storage) || !leavesAsBytes(file, read)) return undefined;
  return { node: read, size: storage.element?.size, encodes: true, decodes: false };
}

function leavesAsBytes(file: Analysis, buffer: Node): boolean {
  const { escapes, isSent, touches } = viewUseOf(file, buffer);
  return escapes || isSent || touches.some(({ node }) => methodOf(node)?.name === "slice");
}
