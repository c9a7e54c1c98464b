import { isDefined } from "../../collections";
import { type Analysis, perFile } from "../../file";
import { valueOf } from "../../graph/bodies";
import { apiOf } from "../../graph/kinds/apis";
import type { Basis } from "../../knowledge/basis";
import type { Scalar } from "../../knowledge/elements";
import {
  API_CONSUMERS,
  type Consumer,
  METHOD_CONSUMERS,
  MIN_GPU_ARGUMENTS,
  TAKES_PARTS,
} from "../../knowledge/platform/consumers";
import { functionOf } from "../../program/functions";
import { isWideArray, type Storage } from "../../program/types/storage";
import { type Call, nameOf, type Node } from "../../syntax/ast";
import { mayMakeViews } from "../../syntax/signs-in-text";
import { storageOf } from "../kinds/storage";
import { callsWhere } from "../../graph/accessors";

/** What the platform does with one argument of a call. A hint where only the name of a method says so. */
export function consumerOfArgument(
  file: Analysis,
  call: Call,
  argument: Node,
): (Consumer & { basis: Basis }) | undefined {
  const made = valueOf(file, call);
  const byApi = API_CONSUMERS.get((made.kind === "call" ? apiOf(made) : undefined) ?? "");
  const name = nameOf(call.callee) ?? "";
  const consumer = byApi ?? METHOD_CONSUMERS.get(name);
  if (!consumer || call.arguments.length < (MIN_GPU_ARGUMENTS.get(name) ?? 0)) return undefined;
  const takesIt = consumer.argument === undefined || call.arguments[consumer.argument] === argument;
  return takesIt ? { ...consumer, basis: byApi ? "proof" : "hint" } : undefined;
}

/** A wide array that is given as it is to an API which reads or fills raw memory. */
export interface RawArray {
  call: Call;
  array: Node;
  element: Scalar;
  effect: Consumer["effect"];
  /** How the API is known, and how the array's type is. */
  api: { basis: Basis };
  storage: Storage;
}

/** The calls that may be of some consumers, by the last part of their names. */
function rawArraysGivenTo(consumers: ReadonlyMap<string, Consumer>, basis: Basis): (file: Analysis) => RawArray[] {
  const apis = [...consumers].filter(([, { sees }]) => sees === "bytes").map(([api]) => api);
  const names = new Set(apis.map((api) => api.slice(Math.max(api.lastIndexOf("."), api.lastIndexOf("#")) + 1)));
  return perFile((file) =>
    (mayMakeViews(file) ? callsWhere(file, (name) => names.has(name)) : []).flatMap((call) =>
      call.arguments.flatMap((argument) => rawArraysGiven(file, call, argument, basis)),
    ),
  );
}

export const rawArraysIn = rawArraysGivenTo(API_CONSUMERS, "proof");

/** Those given to a method that only has the name of such an API, as `socket.send` does. */
export const likelyRawArraysIn = rawArraysGivenTo(METHOD_CONSUMERS, "hint");

function rawArraysGiven(file: Analysis, call: Call, argument: Node, basis: Basis): RawArray[] {
  const api = consumerOfArgument(file, call, argument);
  if (api?.sees !== "bytes" || api.basis !== basis || functionOf(file, call.callee)) return [];
  const takesParts = argument.type === "ArrayExpression" && TAKES_PARTS.has(nameOf(call.callee) ?? "");
  return (takesParts ? argument.elements.filter(isDefined) : [argument]).flatMap((array) => {
    const storage = storageOf(file, array);
    const element = isWideArray(storage) ? storage.element : undefined;
    return element ? [{ call, array, element, effect: api.effect, api, storage }] : [];
  });
}
