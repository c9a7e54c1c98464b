import { only } from "../collections";
import { slotBehind, suppliesOf } from "../graph/definitions";
import { memoryKeyOf } from "../graph/equality";
import { fact } from "../graph/fact";
import { storageOfValue } from "../graph/kinds/storage";
import { objectWith } from "../graph/match";
import { isUnset, plain } from "../graph/plain";
import { isThis } from "../graph/summaries";
import type { Value } from "../graph/values";
import { elementTypeNamed } from "../knowledge/elements";
import { ownerOf } from "../program/owners";
import { sharesOnSlice } from "../program/types/storage";

/** Only good for telling whether two are the same. */
export type Identity = object | number;

/** The same for every mention of one object in a file, through aliases, fields and the parameters of helpers. */
export function identityOf(given: Value): Identity {
  const value = firstMentionOf(given);
  const { file } = value.at.body;
  if (value.kind !== "input") return memoryKeyOf(value);
  return (isThis(value) ? ownerOf(file, value.node) : slotBehind(value)) ?? memoryKeyOf(value);
}

function firstMentionOf(given: Value): Value {
  const value = plain(given);
  return soleSourceOf(value) ?? value;
}

const soleSourceOf = fact<Value, Value | undefined>(undefined, (value) => {
  const sources = sourcesOf(value).filter((source) => !isUnset(source));
  return only([...new Map(sources.map((source) => [identityOf(source), firstMentionOf(source)])).values()]);
});

function sourcesOf(value: Value): Value[] {
  if (value.kind === "input") return suppliesOf(value).supplies.map((supply) => supply.value);
  if (value.kind === "choice") return [value.yes, value.no];
  if (value.kind === "carried") return value.isField ? [value.start] : [];
  return value.kind === "final" ? [value.value] : [];
}

/** The same for all views and buffers that are known to share memory. */
export function memoryOf(value: Value): Identity {
  return memoryUnder(value) ?? identityOf(value);
}

const memoryUnder = fact<Value, Identity | undefined>(undefined, (value) => {
  const { allocation } = storageOfValue(value);
  const inner = allocation ? undefined : laidOver(firstMentionOf(value));
  return allocation ?? (inner && !isThis(inner) ? memoryOf(inner) : undefined);
});

function laidOver(value: Value): Value | undefined {
  if (value.kind !== "call") return objectWith(value, "buffer");
  const { name, global, receiver, args } = value;
  if (global === "DataView" || global === "Buffer.from" || elementTypeNamed(global)) return args[0];
  return name === "subarray" || (name === "slice" && sharesOnSlice(storageOfValue(value))) ? receiver : undefined;
}

export function isSameObject(a: Value | undefined, b: Value | undefined): boolean {
  return a !== undefined && b !== undefined && (memoryKeyOf(a) === memoryKeyOf(b) || identityOf(a) === identityOf(b));
}
