import { groupBy, isDefined, only } from "../../collections";
import { type Analysis, cached, perFile, query } from "../../file";
import { valueOf } from "../../graph/bodies";
import { constructorsOf } from "../../graph/kinds/constructors";
import type { Basis } from "../../knowledge/basis";
import { elementTypeNamed, type Scalar, UINT8 } from "../../knowledge/elements";
import { saysBuffer } from "../../knowledge/hints/memory";
import { RUNTIME_ARRAYS } from "../../knowledge/platform/runtime-arrays";
import { globalNameOf } from "../../program/externals";
import { slotOf } from "../../program/fields";
import { callersOf } from "../../program/functions";
import { originOf, parameterBehind } from "../../program/reaching";
import { isOpenKind, sharesOnSlice } from "../../program/types/storage";
import { type Call, consumerOf, isCall, memberOf, methodOf, nameOf, type Node } from "../../syntax/ast";
import { parameterPattern, parametersOf } from "../../syntax/declarations";
import { nodeIndex } from "../../syntax/node-index";
import { mayMakeViews } from "../../syntax/signs-in-text";
import { isUsedAsList } from "../kinds/looks";
import { storageOf } from "../kinds/storage";
import { numberOf } from "../numbers/constants";
import { runtimeHelperOf, withoutUnderscores } from "../../graph/accessors";
import { type Identity, identityOf } from "./places";

/** A call that makes a typed array, DataView or Buffer out of some value. */
export interface ViewCall {
  call: Call;
  /** "Uint32Array", "DataView", "Buffer", or the name of one of the runtime's `as...` helpers. */
  name: string;
  /** A DataView counts as bytes. */
  element: Scalar;
  isHelper: boolean;
  /** Set where the constructor is chosen at run time. The name and the element are then those of the widest. */
  isChosen?: boolean;
  source: Node;
  offset?: Node;
  length?: Node;
}

type ViewType = Pick<ViewCall, "name" | "element" | "isHelper" | "isChosen">;

/** A view whose type is known. */
export function viewCallOf(file: Analysis, node: Node): ViewCall | undefined {
  const view = anyViewCallOf(file, node);
  return view?.isChosen ? undefined : view;
}

/** Also a view whose constructor is chosen at run time. */
export function anyViewCallOf(file: Analysis, node: Node): ViewCall | undefined {
  return isCall(node) && mayMakeView(node) ? viewMadeBy(file, node) : undefined;
}

function mayMakeView(call: Call): boolean {
  if (call.arguments.length === 0) return false;
  if (call.type === "NewExpression") return true;
  const name = nameOf(call.callee) ?? "";
  return name === "from" || name.endsWith("Buffer") || RUNTIME_ARRAYS.has(withoutUnderscores(name));
}

const viewMadeBy = cached((file, call: Call): ViewCall | undefined => {
  const [source, offset, length] = call.arguments;
  if (!source || call.arguments.some((argument) => argument.type === "SpreadElement")) return undefined;
  const type = typeMadeBy(file, call);
  return type && { ...type, call, source, offset, length };
});

function typeMadeBy(file: Analysis, call: Call): ViewType | undefined {
  const global = globalNameOf(file, call.callee);
  if (global === "Buffer.from" || global === "Buffer") return { name: "Buffer", element: UINT8, isHelper: false };
  if (call.type === "CallExpression") {
    const name = runtimeHelperOf(file, call.callee) ?? "";
    const helper = RUNTIME_ARRAYS.get(name);
    return helper?.form === "as" ? { name, element: helper.element, isHelper: true } : undefined;
  }
  if (global === "DataView") return { name: global, element: UINT8, isHelper: false };
  const made = valueOf(file, call);
  if (made.kind !== "call") return undefined;
  const { names, isOpen } = constructorsOf(made);
  const types = names.map((name) => ({ name, element: elementTypeNamed(name) ?? UINT8, isHelper: false }));
  const [widest] = types.toSorted((a, b) => b.element.size - a.element.size);
  return only(types) && !isOpen ? widest : widest && { ...widest, isChosen: true };
}

const PROOF = { basis: "proof" } as const;
const HINT = { basis: "hint" } as const;

/** That a call lays a view over existing memory, as opposed to allocating or copying, and how that is known. */
export function bufferEvidence(file: Analysis, { source, offset, name }: ViewCall): { basis: Basis } | undefined {
  const storage = storageOf(file, source);
  if (storage.kind === "buffer" && storage.basis === "proof") return storage;
  if (storage.kind !== "buffer" && !isOpenKind(storage)) return undefined;
  // A DataView throws on anything else, and the others heed an offset only on a buffer. An offset of 0 needs no heeding.
  if (name === "DataView") return PROOF;
  if (offset && (name !== "Buffer" || storageOf(file, offset).kind === "number"))
    return numberOf(file, offset) === 0 || storage.kind === "mixed" || mayBeLeftOut(file, offset) ? HINT : PROOF;
  if (storage.kind === "mixed") return undefined;
  const holder = bufferHolder(file, source);
  if (holder && holder.type !== "ThisExpression") return HINT;
  if (isUsedAsList(file, source)) return undefined;
  const isNamed = [source, unsliced(file, source)].some((each) => saysBuffer(nameOf(each)));
  return storage.kind === "buffer" || isNamed ? HINT : undefined;
}

/** A wrapper that only hands its last parameters on may be called without them, with a length or a list. */
function mayBeLeftOut(file: Analysis, offset: Node): boolean {
  const parameter = parameterBehind(file, offset);
  if (!parameter || !callersOf(file, parameter.fn).isOpen) return false;
  const call = consumerOf(offset);
  if (isCall(call) && !call.arguments.slice(2).every((length) => parameterBehind(file, length))) return false;
  const [own, ...later] = parametersOf(parameter.fn).slice(parameter.index);
  const isOnlyHandedOn = (each: Node): boolean =>
    slotOf(file, parameterPattern(each))?.reads.every((read) => consumerOf(read) === call) ?? false;
  return own?.type === "AssignmentPattern" || later.every(isOnlyHandedOn);
}

function unsliced(file: Analysis, node: Node): Node {
  const origin = originOf(file, node);
  const method = methodOf(origin);
  return method?.name === "slice" ? originOf(file, method.object) : origin;
}

/** The `x` of a source that is `x.buffer`, directly or through a variable or `slice`. */
export function bufferHolder(file: Analysis, source: Node): Node | undefined {
  const direct = memberOf(source);
  const member =
    direct?.name === "buffer" && direct.object.type !== "ThisExpression" ? direct : memberOf(unsliced(file, source));
  return member?.name === "buffer" ? member.object : undefined;
}

/** The same for all views and buffers that are known to share memory. */
export function memoryOf(file: Analysis, node: Node): Identity {
  return memoryUnder(file, node) ?? node;
}

const memoryUnder: (file: Analysis, node: Node) => Identity | undefined = query(undefined, (file, node: Node) => {
  const { allocation } = storageOf(file, node);
  if (allocation) return allocation;
  const origin = originOf(file, node);
  const member = memberOf(origin);
  const inner =
    anyViewCallOf(file, origin)?.source ?? (member?.name === "buffer" ? member.object : cutFrom(file, origin));
  return (inner && inner.type !== "ThisExpression" ? memoryUnder(file, inner) : undefined) ?? identityOf(file, node);
});

/** The array of which a `subarray`, or a Buffer's `slice`, is a part. */
export function cutFrom(file: Analysis, node: Node): Node | undefined {
  const method = methodOf(node);
  const shares = method?.name === "subarray" || (method?.name === "slice" && sharesOnSlice(storageOf(file, node)));
  return shares ? method.object : undefined;
}

/** In source order, with those whose constructor is chosen at run time. */
export const viewsIn = perFile((file): ViewCall[] =>
  (mayMakeViews(file) ? nodeIndex(file).calls : []).map((call) => anyViewCallOf(file, call)).filter(isDefined),
);

const viewsByMemory = perFile((file) => groupBy(viewsIn(file), (view) => memoryOf(file, view.call)));

/** Every view of the same memory that the file makes, in source order. It includes the one that allocates it. */
export function viewsSharing(file: Analysis, view: ViewCall): readonly ViewCall[] {
  return viewsByMemory(file).get(memoryOf(file, view.call)) ?? [view];
}
