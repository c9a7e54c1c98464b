import { wordSet } from "../../collections";
import type { Analysis } from "../../file";
import { runtimeHelperOf, scalarAccessOf } from "../memory/accesses";
import { type Call, type Member, methodOf, nameOf, type Node } from "../../syntax/ast";
import { saysMemory } from "../../syntax/names";
import { numberOf } from "../numbers/constants";
import { globalNameOf } from "../../program/externals";
import { originOf } from "../../program/reaching";
import { elementTypeNamed, UINT8 } from "../../knowledge/elements";
import { atBest, hinted, isView, nodeBuffer, proven, type Span, type Storage, storageNamed } from "./kinds";
import { isBufferEvent, isLoadedAsBuffer } from "./loaders";
import { storageOf } from "./storage";

const NUMERIC_PROPERTIES = wordSet("length byteLength byteOffset BYTES_PER_ELEMENT");
const NUMERIC_METHODS = wordSet("indexOf lastIndexOf charCodeAt codePointAt getTime findIndex");
const COPYING_METHODS = wordSet("slice map filter toReversed toSorted with");
const CHAINING_METHODS = wordSet("fill reverse sort copyWithin swap16 swap32 swap64");

/** What a call of a built-in, or of the runtime, is known to give. */
export function storageOfBuiltInCall(file: Analysis, call: Call): Storage | undefined {
  const global = globalNameOf(file, call.callee);
  const known = global === undefined ? undefined : storageOfGlobalCall(file, call, global);
  if (known || call.type === "NewExpression") return known;

  const access = scalarAccessOf(file, call);
  if (access?.direction === "read") return proven(access.scalar.isBigInt ? "bigint" : "number");
  if (/^readFile(Sync)?$/.test(nameOf(call.callee) ?? "") && call.arguments.length === 1) {
    // Node takes the result for a small file from its pool.
    return hinted(nodeBuffer(nameOf(call.callee) === "readFileSync" ? "part" : "unknown"));
  }
  return storageOfRuntimeCall(file, call) ?? storageOfMethodCall(file, call);
}

function storageOfGlobalCall(file: Analysis, call: Call, name: string): Storage | undefined {
  if (call.type === "NewExpression" || name === "Buffer") {
    const made = storageNamed(name);
    if (made?.isNodeBuffer) return storageOfBufferFrom(file, call);
    if (made && isView(made)) return storageOfNewView(file, call, made);
    return made?.kind === "buffer" ? { ...made, allocation: call, isBlank: true } : made;
  }
  const [owner = "", method] = name.split(".");
  const element = elementTypeNamed(owner);
  if (element) return proven("typed", { element, span: "whole", allocation: call });
  if (name === "Buffer.from") return storageOfBufferFrom(file, call);
  if (/^Buffer\.(alloc|allocUnsafeSlow)$/.test(name)) return nodeBuffer("whole", call);
  if (/^Buffer\.(allocUnsafe|concat|of|copyBytesFrom)$/.test(name)) return nodeBuffer("part", call);
  if (owner === "BigInt") return proven("bigint");
  if (owner === "Math" || /^(Number|parseInt|parseFloat|Date\.now|Buffer\.byteLength)$/.test(name))
    return proven("number");
  if (owner === "String") return proven("string");
  return owner === "Array" && method !== "isArray" ? proven("array") : undefined;
}

function storageOfBufferFrom(file: Analysis, call: Call): Storage {
  const [source] = call.arguments;
  const { kind } = source ? storageOf(file, source) : proven("nothing");
  if (kind === "buffer") return storageOfNewView(file, call, nodeBuffer("unknown"));
  const hasEncoding = call.arguments[1] !== undefined && storageOf(file, call.arguments[1]).kind === "string";
  const isCopy = hasEncoding || kind === "string" || kind === "array" || kind === "typed";
  // An operand of unknown type is far more often text or bytes than an ArrayBuffer, unless its name says so.
  if (!isCopy && /buffer$|^ab$/i.test((source && nameOf(source)) ?? "")) return nodeBuffer("unknown");
  return nodeBuffer("part", isCopy ? call : undefined);
}

function storageOfNewView(file: Analysis, call: Call, view: Storage): Storage {
  const [source, offset, length] = call.arguments;
  const from = source && storageOf(file, source);
  if (!from || /^(number|array|typed)$/.test(from.kind)) return { ...view, span: "whole", allocation: call };
  let span: Span = "whole";
  if (offset && numberOf(file, offset) !== 0) span = "part";
  else if (length) span = "prefix";
  return { ...view, span, allocation: from.allocation, isLive: from.isLive, isBlank: from.isBlank };
}

function storageOfRuntimeCall(file: Analysis, call: Call): Storage | undefined {
  const [, verb, array] = /^(as|read)(Bytes|\w+Array)[LB]E$/.exec(runtimeHelperOf(file, call.callee) ?? "") ?? [];
  if (array === undefined) return undefined;
  const [source] = call.arguments;
  const coversWhole = array === "Bytes" && source !== undefined && storageOf(file, source).span === "whole";
  const element = array === "Bytes" ? UINT8 : elementTypeNamed(array);
  return proven("typed", { element, span: verb === "read" || coversWhole ? "whole" : "unknown" });
}

function storageOfMethodCall(file: Analysis, call: Call): Storage | undefined {
  const method = methodOf(call);
  if (!method) return undefined;
  const { name, args } = method;
  if (name === "arrayBuffer" && args.length === 0) return proven("buffer", { allocation: call });
  if (NUMERIC_METHODS.has(name)) return proven("number");
  if (name === "split" || name === "flat") return proven("array");
  if (name === "toString" || name === "join") return proven("string");
  if (name === "encode" && isInstanceOf(file, method.object, "TextEncoder")) {
    return proven("typed", { element: UINT8, span: "whole", allocation: call });
  }
  if (name === "getChannelData") return proven("typed", { element: elementTypeNamed("Float32Array") });
  if (name === "getRandomValues" && args[0]) return storageOf(file, args[0]);
  if (name !== "subarray" && !COPYING_METHODS.has(name) && !CHAINING_METHODS.has(name)) return undefined;

  const receiver = storageOf(file, method.object);
  if (receiver.kind === "nothing" || CHAINING_METHODS.has(name)) return receiver;
  if (name === "subarray" || (name === "slice" && receiver.isNodeBuffer)) {
    const startsAtZero = !args[0] || numberOf(file, args[0]) === 0;
    const kept = receiver.span === "whole" && args[1] ? "prefix" : receiver.span;
    return {
      ...receiver,
      kind: "typed",
      basis: receiver.kind === "typed" ? receiver.basis : "hint",
      isProven: receiver.kind === "typed" && receiver.isProven,
      span: startsAtZero ? kept : "part",
    };
  }
  if (receiver.kind === "typed" || receiver.kind === "buffer")
    return { ...receiver, span: "whole", allocation: call, isLive: undefined };
  return receiver.kind === "array" || receiver.kind === "string" ? receiver : undefined;
}

function isInstanceOf(file: Analysis, node: Node, className: string): boolean {
  const origin = originOf(file, node);
  return origin.type === "NewExpression" && nameOf(origin.callee) === className;
}

/** What a property with a well-known name is known to hold. */
export function storageOfBuiltInMember(file: Analysis, { object, name }: Member): Storage | undefined {
  if (NUMERIC_PROPERTIES.has(name)) return proven("number");
  const image = name === "data" ? methodOf(originOf(file, object)) : undefined;
  if (image && /^(get|create)ImageData$/.test(image.name)) {
    // Its settings can ask for floats.
    const hasSettings = image.args.at(-1)?.type === "ObjectExpression";
    return proven("typed", { element: hasSettings ? undefined : UINT8, span: "whole" });
  }
  if ((name === "response" || name === "result") && isLoadedAsBuffer(file, object)) return proven("buffer");
  if (isBufferEvent(file, { object, name })) return hinted(proven("buffer"));
  if (name !== "buffer") return undefined;
  const holder = storageOf(file, object);
  if (holder.kind === "nothing") return holder;
  if (isView(holder)) {
    const { basis, isProven, element, allocation, isLive, isBlank } = holder;
    return { kind: "buffer", basis, isProven, element, allocation, isLive, isBlank };
  }
  return isWasmMemory(file, object) ? atBest(holder.basis, proven("buffer", { isLive: true })) : undefined;
}

export function isWasmMemory(file: Analysis, node: Node): boolean {
  const { kind } = storageOf(file, node);
  return (
    kind === "memory" || (kind === "unknown" && (saysMemory(nameOf(node)) || saysMemory(nameOf(originOf(file, node)))))
  );
}
