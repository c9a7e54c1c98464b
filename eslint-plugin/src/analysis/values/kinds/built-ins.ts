import type { Analysis } from "../../file";
import { UINT8 } from "../../knowledge/elements";
import { saysArrayBuffer, saysEmscriptenHeap, saysMemory } from "../../knowledge/hints/memory";
import {
  API_RESULTS,
  FILE_READERS,
  IMAGE_DATA_MAKERS,
  METHOD_RESULTS,
  POOLED_BELOW,
  type Result,
} from "../../knowledge/platform/results";
import { RUNTIME_ARRAYS } from "../../knowledge/platform/runtime-arrays";
import { CHAINING_METHODS, COPYING_METHODS, NUMERIC_PROPERTIES, type Span } from "../../knowledge/platform/types";
import { originOf } from "../../program/reaching";
import {
  type Call,
  consumerOf,
  type FunctionNode,
  isCall,
  type Member,
  memberOf,
  methodOf,
  nameOf,
  type Node,
} from "../../syntax/ast";
import { runtimeHelperOf, scalarAccessOf } from "../../graph/accessors";
import { isSameView, mayBeOmitted } from "../memory/offsets";
import { numberOf } from "../numbers/constants";
import { distance, linearOf } from "../numbers/linear";
import { apiNameOf } from "./apis";
import { constructorsOf } from "./constructors";
import {
  atBest,
  BIGINT,
  hinted,
  isView,
  joinAll,
  memoryFacts,
  nodeBuffer,
  NOTHING,
  NUMBER,
  proven,
  sharesOnSlice,
  type Storage,
  storageNamed,
  UNKNOWN,
} from "./kinds";
import { isBufferEvent, isLoadedAsBuffer } from "./loaders";
import { storageOrLook } from "./looks";
import { storageOf } from "./storage";

/** What a call of a built-in, or of the runtime, is known to give. */
export function storageOfBuiltInCall(file: Analysis, call: Call): Storage | undefined {
  const access = scalarAccessOf(file, call);
  if (access?.direction === "read") return access.scalar.isBigInt ? BIGINT : NUMBER;
  const api = apiNameOf(file, call.callee);
  if (call.type === "NewExpression") return storageOfNew(file, call, api);
  return (
    storageOfApiCall(file, call, api, call.arguments.length) ??
    storageOfRuntimeCall(file, call) ??
    storageOfMethodCall(file, call)
  );
}

/** What a Node-style callback, as in `zlib.inflate(data, (error, result) => ...)`, gets for one parameter. */
export function storageGivenToCallback(file: Analysis, fn: FunctionNode, index: number): Storage | undefined {
  const call = consumerOf(fn);
  if (index !== 1 || !isCall(call) || call.arguments.at(-1) !== fn) return undefined;
  const result = storageOfApiCall(file, call, apiNameOf(file, call.callee), call.arguments.length - 1);
  return result?.isNodeBuffer ? { ...result, allocation: undefined } : undefined;
}

function storageOfResult({ isNew, ...type }: Result, call: Call): Storage {
  return proven(type.kind, isNew ? { ...type, allocation: call } : type);
}

function storageOfApiCall(file: Analysis, call: Call, api: string | undefined, inputs: number): Storage | undefined {
  const reader = inputs === 1 ? FILE_READERS.get(nameOf(call.callee) ?? "") : undefined;
  if (reader) return atBest(api?.startsWith("fs.") ? "proof" : "hint", storageOfResult(reader, call));
  if (api === undefined) return undefined;
  if (api === "Buffer.from" || api === "Buffer") return storageOfBufferFrom(file, call);
  if (api === "Buffer.allocUnsafe" && (numberOf(file, call.arguments[0]) ?? 0) >= POOLED_BELOW)
    return nodeBuffer("whole", call);
  const result = API_RESULTS.get(api);
  if (result) return storageOfResult(result, call);
  return api.startsWith("Math.") && !api.includes("#") ? NUMBER : undefined;
}

function storageOfNew(file: Analysis, call: Call, api: string | undefined): Storage | undefined {
  const made = api === undefined ? storageOfChosen(file, call.callee) : storageNamed(api);
  if (made?.isNodeBuffer) return storageOfBufferFrom(file, call);
  if (made && isView(made)) return storageOfNewView(file, call, made);
  return made?.kind === "buffer" ? { ...made, allocation: call, isBlank: true } : made;
}

function storageOfChosen(file: Analysis, callee: Node): Storage | undefined {
  const { names, isOpen } = constructorsOf(file, callee);
  const made = joinAll(names.map((name) => storageNamed(name) ?? UNKNOWN));
  if (made === NOTHING) return undefined;
  return isOpen ? hinted({ ...made, element: undefined }) : made;
}

function storageOfBufferFrom(file: Analysis, call: Call): Storage {
  const [source, second] = call.arguments;
  const { kind } = source ? storageOf(file, source) : NOTHING;
  const secondKind = second && storageOf(file, second).kind;
  if (kind === "buffer" || (kind === "unknown" && secondKind === "number"))
    return storageOfNewView(file, call, nodeBuffer("unknown"));
  // `new Buffer(size)` is `Buffer.alloc`.
  if (kind === "number") return nodeBuffer("whole", call);
  if (secondKind === "string" || kind === "string" || kind === "array" || kind === "typed")
    return nodeBuffer("part", call);
  // An operand of unknown type is far more often text or bytes than an ArrayBuffer, unless its name says so.
  return nodeBuffer(source && saysArrayBuffer(nameOf(source)) ? "unknown" : "part");
}

function storageOfNewView(file: Analysis, call: Call, view: Storage): Storage {
  const [source, offset, length] = call.arguments;
  const from = source && storageOf(file, source);
  if (!from || from.kind === "number" || from.kind === "array" || from.kind === "typed")
    return { ...view, span: "whole", allocation: call };
  return { ...view, ...memoryFacts(from), ...windowAt(file, source, offset, length) };
}

function windowAt(file: Analysis, source: Node, offset?: Node, length?: Node): Pick<Storage, "span" | "isCut"> {
  const start = offset && memberOf(offset);
  const holder = memberOf(source)?.object;
  if (start?.name === "byteOffset" && holder && isSameView(file, start.object, holder)) {
    const { span = "unknown", isCut } = storageOf(file, holder);
    return { span, isCut };
  }
  if (offset && mayBeOmitted(file, offset)) return { span: "unknown" };
  if (length && numberOf(file, offset) === 0 && isSizeOf(file, length, source)) return { span: "whole" };
  const span = spanBetween(file, "whole", offset, length);
  return { span, isCut: span === "whole" ? undefined : true };
}

function isSizeOf(file: Analysis, length: Node, buffer: Node): boolean {
  const { allocation, isBlank } = storageOf(file, buffer);
  const [size] = isBlank && allocation?.type === "NewExpression" ? allocation.arguments : [];
  return size !== undefined && distance(linearOf(file, length), linearOf(file, size)) === 0;
}

/** The span of a window on something that has a span itself. */
function spanBetween(file: Analysis, outer: Span | undefined, start?: Node, end?: Node): Span | undefined {
  if (start && numberOf(file, start) !== 0) return "part";
  if (!end) return outer;
  return outer === "outside" || outer === "part" ? "part" : "prefix";
}

function storageOfRuntimeCall(file: Analysis, call: Call): Storage | undefined {
  const helper = RUNTIME_ARRAYS.get(runtimeHelperOf(file, call.callee) ?? "");
  if (!helper) return undefined;
  const [source, , target] = call.arguments;
  const { element, form } = helper;
  const isWhole =
    form === "read"
      ? !target || storageOf(file, target).kind === "number"
      : form === "bytes" && source !== undefined && storageOf(file, source).span === "whole";
  return proven("typed", { element, span: isWhole ? "whole" : "unknown" });
}

function storageOfMethodCall(file: Analysis, call: Call): Storage | undefined {
  const method = methodOf(call);
  if (!method) return undefined;
  const { name, object, args } = method;
  const result = METHOD_RESULTS.get(name);
  if (result) return storageOfResult(result, call);
  if (name === "getRandomValues" && args[0]) return storageOf(file, args[0]);
  if (name !== "subarray" && !COPYING_METHODS.has(name) && !CHAINING_METHODS.has(name)) return undefined;

  const receiver = name === "slice" ? storageOrLook(file, object) : storageOf(file, object);
  if (receiver.kind === "nothing" || CHAINING_METHODS.has(name)) return receiver;
  if (name === "subarray" || (name === "slice" && sharesOnSlice(receiver))) {
    const window = { ...receiver, kind: "typed", span: spanBetween(file, receiver.span, args[0], args[1]) } as const;
    return atBest(receiver.kind === "typed" ? "proof" : "hint", args[0] ? { ...window, isCut: true } : window);
  }
  if (receiver.kind === "typed" || receiver.kind === "buffer")
    return { ...receiver, span: "whole", allocation: call, isLive: undefined, isCut: undefined };
  return receiver.kind === "array" || receiver.kind === "string" ? receiver : undefined;
}

/** What a property with a well-known name is known to hold. */
export function storageOfBuiltInMember(file: Analysis, member: Member): Storage | undefined {
  const { object, name } = member;
  if (NUMERIC_PROPERTIES.has(name)) return NUMBER;
  if (name === "buffer") return storageOfBufferUnder(file, object);
  const image = name === "data" ? methodOf(originOf(file, object)) : undefined;
  if (image && IMAGE_DATA_MAKERS.has(image.name)) {
    // Its settings can ask for floats.
    const hasSettings = image.args.at(-1)?.type === "ObjectExpression";
    return proven("typed", { element: hasSettings ? undefined : UINT8, span: "whole" });
  }
  if ((name === "response" || name === "result") && isLoadedAsBuffer(file, object)) return proven("buffer");
  return isBufferEvent(file, member) ? hinted(proven("buffer")) : undefined;
}

function storageOfBufferUnder(file: Analysis, object: Node): Storage | undefined {
  const holder = storageOf(file, object);
  if (holder.kind === "nothing") return holder;
  if (isView(holder))
    return atBest(holder.basis, proven("buffer", { ...memoryFacts(holder), element: holder.element }));
  const isWasm = isWasmMemory(file, object) || (holder.kind === "unknown" && saysEmscriptenHeap(nameOf(object)));
  return isWasm ? atBest(holder.basis, proven("buffer", { isLive: true, isWasm })) : undefined;
}

export function isWasmMemory(file: Analysis, node: Node): boolean {
  const { kind } = storageOf(file, node);
  if (kind !== "unknown") return kind === "memory";
  return saysMemory(nameOf(node)) || saysMemory(nameOf(originOf(file, node)));
}
