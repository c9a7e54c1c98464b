import { groupBy, isDefined, only } from "../../collections";
import { perFile } from "../../file";
import { valueOf } from "../../graph/bodies";
import { fact } from "../../graph/fact";
import { arrayHelperOf } from "../../graph/kinds/built-ins";
import { constructorsOf } from "../../graph/kinds/constructors";
import { isUsedAsList } from "../../graph/kinds/looks";
import { storageOfArgument, storageOfValue } from "../../graph/kinds/storage";
import { callOf, objectWith, realUsesOf } from "../../graph/match";
import { namesOf, speltName } from "../../graph/names";
import { originOf } from "../../graph/origins";
import { numberOf, plain } from "../../graph/plain";
import { viewCandidatesIn } from "../../graph/search";
import { isThis } from "../../graph/summaries";
import type { Call, Point, Value } from "../../graph/values";
import type { Basis } from "../../knowledge/basis";
import { elementTypeNamed, type Scalar, UINT8 } from "../../knowledge/elements";
import { saysBuffer } from "../../knowledge/hints/memory";
import { callersOf } from "../../program/functions";
import { isOpenKind, sharesOnSlice, type Storage } from "../../program/types/storage";
import type { Call as CallNode, Node } from "../../syntax/ast";
import { memoryOf } from "../identity";

/** A call that makes a typed array, DataView or Buffer out of some value. */
export interface View {
  readonly made: Call;
  readonly at: Point;
  /** "Uint32Array", "DataView", "Buffer", or the name of one of the runtime's `as...` helpers. */
  readonly name: string;
  /** A DataView counts as bytes. */
  readonly element: Scalar;
  readonly isHelper: boolean;
  /** Set where the constructor is chosen at run time. The name and the element are then those of the widest. */
  readonly isChosen?: boolean;
  /** Its three arguments, and the kind of the first. */
  readonly memory: Value;
  readonly start: Value | undefined;
  readonly count: Value | undefined;
  readonly storage: Storage;
  /** The call and its arguments as they are spelt. */
  readonly call: CallNode;
  readonly source: Node;
  readonly offset: Node | undefined;
  readonly length: Node | undefined;
}

export function viewOf(value: Value | undefined): View | undefined {
  const call = value && originOf(value);
  return call?.kind === "call" && !call.copied && call.spreadAt === Infinity ? viewMadeBy(call) : undefined;
}

const viewMadeBy = fact<Call, View | undefined>(undefined, (made) => {
  const [[memory, start, count], [source, offset, length]] = [made.args, made.argNodes];
  const type = memory && source && typeMadeBy(made);
  if (!type) return undefined;
  const spelling = { call: made.node as CallNode, source, offset, length };
  return { ...type, ...spelling, made, at: made.at, memory, start, count, storage: storageOfArgument(made, 0) };
});

function typeMadeBy(call: Call): Pick<View, "name" | "element" | "isHelper" | "isChosen"> | undefined {
  const { global, isNew } = call;
  if (global === "Buffer.from" || global === "Buffer") return { name: "Buffer", element: UINT8, isHelper: false };
  if (!isNew) {
    const helper = arrayHelperOf(call);
    return helper?.form === "as" ? { name: helper.name, element: helper.element, isHelper: true } : undefined;
  }
  if (global === "DataView") return { name: global, element: UINT8, isHelper: false };
  const { names, isOpen } = constructorsOf(call);
  const types = names.map((name) => ({ name, element: elementTypeNamed(name) ?? UINT8, isHelper: false }));
  const [widest] = types.toSorted((a, b) => b.element.size - a.element.size);
  return only(types) && !isOpen ? widest : widest && { ...widest, isChosen: true };
}

/** In source order. An array that is made from a literal is left out. */
export const viewsIn = perFile((file): View[] => viewCandidatesIn(file).map(viewOf).filter(isDefined));

const viewsByMemory = perFile((file) => groupBy(viewsIn(file), ({ made }) => memoryOf(made)));

/** Only this many views of one buffer are compared with each other. */
const MAX_SIBLINGS = 32;

/** A view, and the others that the file lays over the same memory. */
export function viewsSharing(view: View): View[] {
  const others = viewsByMemory(view.at.body.file).get(memoryOf(view.made)) ?? [];
  return [view, ...others.slice(0, MAX_SIBLINGS).filter(({ made }) => made !== view.made)];
}

/** The call that allocated the memory of a view or buffer, where the file shows exactly one. */
export function allocationOf(value: Value): Call | undefined {
  const { allocation } = storageOfValue(value);
  return allocation && callOf(valueOf(value.at.body.file, allocation));
}

/** The array of which a `subarray`, or a Buffer's `slice`, is a part. */
export function cutFrom(value: Value): Value | undefined {
  const call = callOf(originOf(value), "subarray", "slice");
  return call && (call.name === "subarray" || sharesOnSlice(storageOfValue(call))) ? call.receiver : undefined;
}

function unsliced(buffer: Value): Value {
  return callOf(originOf(buffer), "slice")?.receiver ?? buffer;
}

/** The `x` of a buffer that is `x.buffer`, or a slice of that. */
export function holderOf(buffer: Value): Value | undefined {
  const holders = [buffer, originOf(unsliced(buffer))].map((each) => objectWith(each, "buffer"));
  return holders.find((holder) => holder && !isThis(holder));
}

/** How it is known that a call lays a view over existing memory. Undefined where it may as well allocate or copy. */
export function bufferEvidence(view: View): Basis | undefined {
  const { made, memory, start, storage, name, source } = view;
  if (storage.kind === "buffer" && storage.basis === "proof") return "proof";
  if (storage.kind !== "buffer" && !isOpenKind(storage)) return undefined;
  // A DataView throws on anything else, and the others heed an offset only on a buffer. An offset of 0 needs no heeding.
  if (name === "DataView") return "proof";
  if (start && (name !== "Buffer" || storageOfArgument(made, 1).kind === "number"))
    return numberOf(start) === 0 || storage.kind === "mixed" || isOnlyHandedOn(view) ? "hint" : "proof";
  if (storage.kind === "mixed") return undefined;
  if (holderOf(memory)) return "hint";
  const names = [speltName(source), ...namesOf(plain(memory)), ...namesOf(plain(unsliced(memory)))];
  return !isUsedAsList(memory) && (storage.kind === "buffer" || names.some(saysBuffer)) ? "hint" : undefined;
}

/** A wrapper that only hands its last parameters on may be called without them, with a length or a list. */
function isOnlyHandedOn({ made, start, count }: View): boolean {
  const parameter = start?.kind === "input" ? start.parameter : undefined;
  const { file, parameters, defaults } = made.at.body;
  if (!parameter || (count && !parameters.includes(count)) || !callersOf(file, parameter.fn).isOpen) return false;
  const isForCall = (later: Value): boolean => realUsesOf(later).every(({ by }) => by === made);
  return defaults[parameter.index] !== undefined || parameters.slice(parameter.index + 1).every(isForCall);
}

export function isLaidOverBuffer(array: Value): boolean {
  const view = viewOf(array);
  return view !== undefined && !view.isHelper && bufferEvidence(view) !== undefined;
}
