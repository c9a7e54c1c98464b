import type { TSESTree } from "@typescript-eslint/utils";
import type { Analysis } from "../../file";
import { type ScalarAccess, scalarAccessOf } from "../../graph/accessors";
import { storageOf } from "../../graph/kinds/storage";
import { elementTypeNamed } from "../../knowledge/elements";
import { MOVES } from "../../knowledge/hints/signs";
import {
  ALLOCATES,
  CUTS_BIGINT,
  KEEPS_WHOLE_NUMBER,
  PRINTS,
  TAKES_KEY,
  TAKES_SIZE,
  TAKES_WINDOW,
  TAKES_WORDS,
} from "../../knowledge/number-consumers";
import { SEARCHING_METHODS } from "../../knowledge/platform/types";
import { globalNameOf } from "../../program/externals";
import { slotOf } from "../../program/fields";
import { originOf } from "../../program/reaching";
import { isOpenKind } from "../../program/types/storage";
import { type Call, memberOn, methodOf, nameOf, type Node, unwrap, writerOf } from "../../syntax/ast";
import { declaresSigned } from "../../values/bits/sign-names";
import { numberOf } from "../../values/numbers/constants";
import { itemsOf } from "../../values/numbers/loops/lengths";
import { demandOf } from "../demand";
import { equalityDemand } from "./comparisons";
import { sumDemand } from "./operators";
import { type Demand, lowBits, merge, noting, UNUSED, whole } from "./uses";

const MAX_LISTED = 64;

/** For the argument of a function that is not in the file. */
export function argumentDemand(file: Analysis, call: Call, node: Node): Demand {
  const access = scalarAccessOf(file, call);
  if (access?.offset === node) return whole(access.basis === "proof" ? "offset" : "index", call);
  if (access?.value === node) return writtenDemand(access);
  const global = globalNameOf(file, call.callee);
  const demand =
    (global === undefined ? undefined : globalDemand(file, call, global, node)) ?? methodDemand(file, call, node);
  return demand ?? whole(declaresSigned(nameOf(call.callee)) ? "expectsNegative" : "unknown", call);
}

function writtenDemand({ api, scalar: { kind, size }, call }: ScalarAccess): Demand {
  if (kind === "float") return whole("stored", call);
  // Node's writers throw on a value out of range, where DataView's wrap it.
  if (api === "Buffer" && kind === "int") return lowBits(size * 8, "expectsNegative", call);
  if (api === "Buffer") return lowBits(size * 8, size < 4 ? "unknown" : "writtenUnsigned", call);
  return lowBits(size * 8, size > 4 && kind === "uint" ? "stored" : "copied", call);
}

function globalDemand(file: Analysis, call: Call, name: string, node: Node): Demand | undefined {
  if (KEEPS_WHOLE_NUMBER.has(name)) return demandOf(file, call);
  if (TAKES_WORDS.has(name)) return lowBits(32, "mixed", call);
  if (CUTS_BIGINT.has(name)) return lowBits(numberOf(file, call.arguments[0]) ?? Infinity, "bitwise", call);
  if (name === "BigInt") return sumDemand(file, call);
  if (name === "Math.abs" || name === "Math.sign") return whole("signTested", call);
  if (name === "String.fromCharCode") return lowBits(16, "copied", call);
  if (name === "Math.max" && call.arguments.some((each) => numberOf(file, each) === 0))
    return noting(whole("arithmetic", call), "guarded", call);
  if (name === "Date" || name.startsWith("Math.")) return whole("arithmetic", call);
  if (PRINTS.has(name) || name.startsWith("console.")) return whole("printed", call);
  // What follows a Buffer's size fills it, and what stands beside an Array's is an item.
  const isSize = name.startsWith("Buffer.")
    ? call.arguments[0] === node
    : name !== "Array" || call.arguments.length === 1;
  return isSize && (ALLOCATES.has(name) || elementTypeNamed(name)) ? whole("size", call) : undefined;
}

function methodDemand(file: Analysis, call: Call, node: Node): Demand | undefined {
  const method = methodOf(call);
  if (!method) return undefined;
  const { name, object, args } = method;
  if (TAKES_WINDOW.has(name))
    return whole(["array", "string"].includes(storageOf(file, object).kind) ? "position" : "bound", call);
  const listed = SEARCHING_METHODS.has(name) && args[0] === node ? itemsOf(file, object) : undefined;
  if (listed)
    return listed
      .slice(0, MAX_LISTED)
      .map((item) => equalityDemand(file, call, item))
      .reduce(merge, UNUSED);
  if (TAKES_SIZE.has(name)) return whole("bound", call);
  if (MOVES.has(name)) return whole("position", call);
  return TAKES_KEY.has(name) && args[0] === node && isCollection(file, object) ? whole("mapKey", call) : undefined;
}

function isCollection(file: Analysis, object: Node): boolean {
  const origin = originOf(file, object);
  const name = origin.type === "NewExpression" ? globalNameOf(file, origin.callee) : undefined;
  return name === "Map" || name === "Set";
}

/** A negative number is as good a key as any, so only what is known to be a list, or is read like one, needs an index. */
export function indexDemand(file: Analysis, element: TSESTree.MemberExpression): Demand {
  const storage = storageOf(file, element.object);
  if (storage.kind === "typed" || storage.kind === "string") return whole("index", element);
  if (isPrivateTable(file, element.object)) return whole("mapKey", element);
  const mayBeList = storage.kind === "array" || (isOpenKind(storage) && unwrap(element.object).type === "Identifier");
  return whole(mayBeList && !writerOf(element) ? "index" : "key", element);
}

const MAX_TABLE_READS = 32;

/** An object that starts empty, and whose keys never come out again. */
function isPrivateTable(file: Analysis, object: Node): boolean {
  const origin = originOf(file, object);
  const slot = origin.type === "ObjectExpression" && origin.properties.length === 0 ? slotOf(file, object) : undefined;
  if (!slot || slot.isExposed || slot.reads.length > MAX_TABLE_READS) return false;
  return slot.reads.every((read) => memberOn(read)?.computed);
}
