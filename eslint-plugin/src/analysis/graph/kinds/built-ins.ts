import type { Analysis } from "../../file";
import { UINT8 } from "../../knowledge/elements";
import { saysArrayBuffer, saysEmscriptenHeap, saysMemory, saysNodeFs } from "../../knowledge/hints/memory";
import {
  API_RESULTS,
  FILE_READERS,
  IMAGE_DATA_MAKERS,
  METHOD_RESULTS,
  POOLED_BELOW,
  type Result,
} from "../../knowledge/platform/results";
import { type ArrayHelper, RUNTIME_ARRAYS } from "../../knowledge/platform/runtime-arrays";
import { CHAINING_METHODS, COPYING_METHODS, NUMERIC_PROPERTIES, type Span } from "../../knowledge/platform/types";
import type { Parameter } from "../../program/callers";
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
} from "../../program/types/storage";
import { consumerOf, isCall, type Node } from "../../syntax/ast";
import { accessOf, runtimeHelperOf, withoutUnderscores } from "../accessors";
import { valueOf } from "../bodies";
import { isSame, memoryKeyOf } from "../equality";
import { callOf, objectWith } from "../match";
import { namesOf, speltName } from "../names";
import { mayBeOmitted, originOf } from "../origins";
import { numberOf } from "../plain";
import { isThis } from "../summaries";
import type { Call, Value } from "../values";
import { apiOf } from "./apis";
import { constructorsOf } from "./constructors";
import { BLUETOOTH_VALUE, speaksOfBluetooth, storageOfLoaded } from "./loaders";
import { orAsUsed } from "./looks";
import { storageAt, storageOfArgument, storageOfReceiver, storageOfValue } from "./storage";

/** What a call of a built-in, or of the runtime, is known to give. */
export function storageOfBuiltInCall(call: Call): Storage | undefined {
  const access = accessOf(call);
  if (access?.direction === "read") return access.scalar.isBigInt ? BIGINT : NUMBER;
  if (call.isNew) return storageOfNew(call);
  return storageOfApiCall(call, call.args.length) ?? storageOfRuntimeCall(call) ?? storageOfMethodCall(call);
}

/** What a Node-style callback, as in `zlib.inflate(data, (error, result) => ...)`, gets for one parameter. */
export function storageGivenToCallback(file: Analysis, { fn, index }: Parameter): Storage | undefined {
  const node = consumerOf(fn);
  const call = index === 1 && isCall(node) && node.arguments.at(-1) === fn ? valueOf(file, node) : undefined;
  const result = call?.kind === "call" ? storageOfApiCall(call, call.args.length - 1) : undefined;
  return result?.isNodeBuffer ? { ...result, allocation: undefined } : undefined;
}

function storageOfResult({ isNew, ...type }: Result, { node }: Call): Storage {
  return proven(type.kind, isNew ? { ...type, allocation: node } : type);
}

function storageOfApiCall(call: Call, inputs: number): Storage | undefined {
  const api = apiOf(call);
  const reader = inputs === 1 ? FILE_READERS.get(call.name) : undefined;
  if (reader && api?.startsWith("fs.")) return storageOfResult(reader, call);
  if (reader && mayBeOfNodeFs(call)) return hinted(storageOfResult(reader, call));
  if (api === undefined) return undefined;
  if (api === "Buffer.from" || api === "Buffer") return storageOfBufferFrom(call);
  if (api === "Buffer.allocUnsafe" && (numberOf(call.args[0]) ?? 0) >= POOLED_BELOW)
    return nodeBuffer("whole", call.node);
  const result = API_RESULTS.get(api);
  if (result) return storageOfResult(result, call);
  return api.startsWith("Math.") && !api.includes("#") ? NUMBER : undefined;
}

/** Deno, editors and in-memory file systems have a `readFile` too, which gives a plain Uint8Array. */
function mayBeOfNodeFs({ receiver, global }: Call): boolean {
  if (!receiver) return global !== undefined;
  const owner = objectWith(receiver, "fs");
  return namesOf(receiver).some(saysNodeFs) && (!owner || isThis(owner));
}

function storageOfNew(call: Call): Storage | undefined {
  const api = apiOf(call);
  const made = api === undefined ? storageOfChosen(call) : storageNamed(api);
  if (made?.isNodeBuffer) return storageOfBufferFrom(call);
  if (made && isView(made)) return storageOfNewView(call, made);
  return made?.kind === "buffer" ? { ...made, allocation: call.node, isBlank: true } : made;
}

function storageOfChosen(call: Call): Storage | undefined {
  const { names, isOpen } = constructorsOf(call);
  const made = joinAll(names.map((name) => storageNamed(name) ?? UNKNOWN));
  if (made === NOTHING) return undefined;
  return isOpen ? hinted({ ...made, element: undefined }) : made;
}

function storageOfBufferFrom(call: Call): Storage {
  const [source, second] = [storageOfArgument(call, 0).kind, storageOfArgument(call, 1).kind];
  if (source === "buffer" || (source === "unknown" && second === "number"))
    return storageOfNewView(call, nodeBuffer("unknown"));
  // `new Buffer(size)` is `Buffer.alloc`.
  if (source === "number") return nodeBuffer("whole", call.node);
  if (second === "string" || source === "string" || source === "array" || source === "typed")
    return nodeBuffer("part", call.node);
  // An operand of unknown type is far more often text or bytes than an ArrayBuffer, unless its name says so.
  return nodeBuffer(saysArrayBuffer(speltName(call.argNodes[0])) ? "unknown" : "part");
}

function storageOfNewView(call: Call, view: Storage): Storage {
  const [source, offset, length] = call.args;
  const from = storageOfArgument(call, 0);
  if (!source || from.kind === "number" || from.kind === "array" || from.kind === "typed")
    return { ...view, span: "whole", allocation: call.node };
  return { ...view, ...memoryFacts(from), ...windowAt(source, offset, length) };
}

function windowAt(source: Value, offset?: Value, length?: Value): Pick<Storage, "span" | "isCut"> {
  const [holder, owner] = [objectWith(source, "buffer"), objectWith(offset, "byteOffset")];
  if (holder && owner && memoryKeyOf(holder) === memoryKeyOf(owner)) {
    const { span = "unknown", isCut } = storageOfValue(holder);
    return { span, isCut };
  }
  if (offset && mayBeOmitted(offset)) return { span: "unknown" };
  const [size] = callOf(originOf(source), "ArrayBuffer", "SharedArrayBuffer")?.args ?? [];
  const span = spanBetween("whole", offset, size && length && isSame(size, length) ? undefined : length);
  return { span, isCut: span === "whole" ? undefined : true };
}

/** The span of a window on something that has a span itself. */
function spanBetween(outer: Span | undefined, start?: Value, end?: Value): Span | undefined {
  if (start && numberOf(start) !== 0) return "part";
  if (!end) return outer;
  return outer === "outside" || outer === "part" ? "part" : "prefix";
}

/** The runtime's helper that gives a whole array, where a call reaches one. */
export function arrayHelperOf({ name, calleeNode, at }: Call): (ArrayHelper & { name: string }) | undefined {
  const exported = RUNTIME_ARRAYS.has(withoutUnderscores(name)) ? runtimeHelperOf(at.body.file, calleeNode) : undefined;
  const helper = RUNTIME_ARRAYS.get(exported ?? "");
  return helper && { ...helper, name: exported ?? name };
}

function storageOfRuntimeCall(call: Call): Storage | undefined {
  const { element, form } = arrayHelperOf(call) ?? {};
  if (!element) return undefined;
  const isNew = form === "read" && (!call.args[2] || storageOfArgument(call, 2).kind === "number");
  const isWhole = isNew || (form === "bytes" && storageOfArgument(call, 0).span === "whole");
  return proven("typed", { element, span: isWhole ? "whole" : "unknown" });
}

function storageOfMethodCall(call: Call): Storage | undefined {
  const { name, receiver, args } = call;
  if (!receiver) return undefined;
  const result = METHOD_RESULTS.get(name);
  if (result) return storageOfResult(result, call);
  if (name === "readValue" && args.length === 0 && speaksOfBluetooth(call.at.body.file)) return BLUETOOTH_VALUE;
  if (name === "getRandomValues" && args[0]) return storageOfArgument(call, 0);
  if (name !== "subarray" && !COPYING_METHODS.has(name) && !CHAINING_METHODS.has(name)) return undefined;
  const whole = name === "slice" ? orAsUsed(storageOfReceiver(call), receiver) : storageOfReceiver(call);
  if (whole.kind === "nothing" || CHAINING_METHODS.has(name)) return whole;
  if (name === "subarray" || (name === "slice" && sharesOnSlice(whole))) {
    const window = { ...whole, kind: "typed", span: spanBetween(whole.span, args[0], args[1]) } as const;
    return atBest(whole.kind === "typed" ? "proof" : "hint", args[0] ? { ...window, isCut: true } : window);
  }
  if (whole.kind === "typed" || whole.kind === "buffer")
    return { ...whole, span: "whole", allocation: call.node, isLive: undefined, isCut: undefined };
  return whole.kind === "array" || whole.kind === "string" ? whole : undefined;
}

/** What a field with a well-known name is known to hold. */
export function storageOfBuiltInField(name: string, object: Value, spelling: Node | undefined): Storage | undefined {
  if (NUMERIC_PROPERTIES.has(name)) return NUMBER;
  if (name === "buffer") return storageOfBuffer(object, storageAt(object, object.at, spelling));
  const image = name === "data" ? callOf(originOf(object), ...IMAGE_DATA_MAKERS) : undefined;
  // Its settings can ask for floats.
  if (image)
    return proven("typed", { element: image.args.at(-1)?.kind === "fields" ? undefined : UINT8, span: "whole" });
  return storageOfLoaded(name, object);
}

/** The `buffer` of a value. */
export function storageOfBuffer(holder: Value, storage: Storage): Storage | undefined {
  const { kind, basis, element } = storage;
  if (kind === "nothing") return storage;
  if (isView(storage)) return atBest(basis, proven("buffer", { ...memoryFacts(storage), element }));
  const isNamed = kind === "unknown" && namesOf(holder).some((name) => saysMemory(name) || saysEmscriptenHeap(name));
  return kind === "memory" || isNamed ? atBest(basis, proven("buffer", { isLive: true, isWasm: true })) : undefined;
}
