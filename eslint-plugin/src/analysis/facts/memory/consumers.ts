import { perFile } from "../../file";
import { apiOf } from "../../graph/kinds/apis";
import { storageAt } from "../../graph/kinds/storage";
import { functionCalledBy } from "../../graph/origins";
import { plain } from "../../graph/plain";
import { callsBesideViewsIn } from "../../graph/search";
import type { Call, Value } from "../../graph/values";
import type { Basis } from "../../knowledge/basis";
import type { Scalar } from "../../knowledge/elements";
import {
  API_CONSUMERS,
  type Consumer,
  METHOD_CONSUMERS,
  MIN_GPU_ARGUMENTS,
  TAKES_PARTS,
} from "../../knowledge/platform/consumers";
import { isWideArray, type Storage } from "../../program/types/storage";
import type { Node } from "../../syntax/ast";
import { speaksOfBluetooth } from "../../graph/kinds/loaders";

/** What the platform does with one argument of a call. A hint where only the name of a method says so. */
export function consumerOfArgument(call: Call, argument: Value): (Consumer & { basis: Basis }) | undefined {
  const byApi = API_CONSUMERS.get(apiOf(call) ?? "");
  const consumer = byApi ?? METHOD_CONSUMERS.get(call.name);
  if (!consumer || call.args.length < (MIN_GPU_ARGUMENTS.get(call.name) ?? 0)) return undefined;
  const takesIt = consumer.argument === undefined || call.args[consumer.argument] === argument;
  return takesIt ? { ...consumer, basis: byApi ? "proof" : "hint" } : undefined;
}

/** A wide array that is given as it is to an API which reads or fills raw memory. */
export interface RawArray {
  call: Call;
  array: Value;
  /** The array as it is spelt. */
  node: Node;
  element: Scalar;
  storage: Storage;
  api: Consumer & { basis: Basis };
}

/** The last part of the name of each such API. */
const RAW_CALLS = new Set(
  [...API_CONSUMERS, ...METHOD_CONSUMERS].flatMap(([api, { sees }]) =>
    sees === "bytes" ? api.split(/[.#]/).slice(-1) : [],
  ),
);

export const rawArraysIn = perFile((file): RawArray[] => {
  const calls = callsBesideViewsIn(file, (name) => RAW_CALLS.has(name));
  return calls.flatMap((call) => call.args.flatMap((argument, index) => rawArraysAt(call, argument, index)));
});

function rawArraysAt(call: Call, argument: Value, index: number): RawArray[] {
  const api = consumerOfArgument(call, argument);
  if (api?.sees !== "bytes" || functionCalledBy(call)) return [];
  return partsGiven(call, argument, index, api).flatMap(([array, node]) => {
    const storage = storageAt(array, call.at, node);
    return isWideArray(storage) && storage.element ? { call, array, node, element: storage.element, storage, api } : [];
  });
}

/** The argument itself, the items of a list of parts, or a field of some options, each with its spelling. */
function partsGiven(call: Call, argument: Value, index: number, { field }: Consumer): (readonly [Value, Node])[] {
  if (field !== undefined) {
    const options = plain(argument);
    const data = options.kind === "fields" ? options.fields.get(field) : undefined;
    return (data?.uses ?? []).flatMap(({ by, node }) => (data && by === options ? [[data, node] as const] : []));
  }
  if (argument.kind !== "list" || !TAKES_PARTS.has(call.name)) return [[argument, call.argNodes[index] ?? call.node]];
  return argument.items.map((item, place) => [item, argument.itemNodes[place] ?? call.node]);
}

/** Whether a call surely takes raw bytes, or has a name that little else has. */
export function isKnownToTakeBytes({ call, api }: RawArray): boolean {
  return (
    api.basis === "proof" ||
    (api.isTelling === "bluetooth" ? speaksOfBluetooth(call.at.body.file) : api.isTelling === true)
  );
}
