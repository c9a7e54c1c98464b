import { only } from "../../collections";
import { accessOf } from "../../graph/accessors";
import { callOf, isOnlyTested, realUsesOf } from "../../graph/match";
import { namesOf } from "../../graph/names";
import { plain } from "../../graph/plain";
import type { FieldRead } from "../../graph/search";
import type { Call, Value } from "../../graph/values";
import { saysBackingBuffer } from "../../knowledge/hints/memory";
import { COLLECTION_METHODS, TAKES_PARTS } from "../../knowledge/platform/consumers";
import { followUses } from "../flow";
import { consumerOfArgument } from "./consumers";
import { cutMadeBy } from "./cuts";

/** A use of an ArrayBuffer that takes its bytes. */
export interface Taker {
  /** From the surest sign that all of the buffer is taken for the data, to the weakest. */
  way: "viewed" | "sent" | "returned" | "passed" | "stored";
  call?: Call;
  /** What is passed to the call, or put in the same record, along with it. */
  companions?: readonly Value[];
}

const WAYS: Taker["way"][] = ["viewed", "sent", "returned", "passed", "stored"];
const MAX_TAKERS = 16;

/** Surest first. Comparing a buffer, measuring it and listing it for transfer take no bytes. */
export function takersOf({ value, uses }: FieldRead): Taker[] {
  return takersOfValue({ ...value, uses }).toSorted((a, b) => WAYS.indexOf(a.way) - WAYS.indexOf(b.way));
}

const takersOfValue: (buffer: Value) => readonly Taker[] = followUses<readonly Taker[]>({
  none: [],
  unknown: [],
  merge: (a, b) => [...new Set([...a, ...b])].slice(0, MAX_TAKERS),
  handedOn({ name, escape, values, isField }, later, buffer, { role, by }) {
    // A buffer that a loop takes back from the result of its last pass is the one that it lent.
    if (saysBackingBuffer(name) || (by?.kind === "carried" && by.next.id === buffer.id)) return [];
    const companions = by && role !== "arm" && role !== "operand" ? companionsIn(by, buffer) : undefined;
    const accompanied = (taker: Taker): Taker => (companions && !taker.companions ? { ...taker, companions } : taker);
    // A field that the file reads is there for those reads.
    if (!escape || (values.length > 0 && role !== "returned")) return later.map(accompanied);
    if (role === "returned") return [...later, { way: "returned" }];
    const [asRecord] = isField && by?.kind === "fields" ? takersOfValue(by) : [];
    return [
      accompanied(asRecord && asRecord.way !== "viewed" ? { ...asRecord, companions: undefined } : { way: "stored" }),
    ];
  },
  consumed(buffer, { role, by }) {
    if (by?.kind === "list") {
      const call = callOf(only(realUsesOf(by))?.by);
      return call && TAKES_PARTS.has(call.name) ? [{ way: "sent", call }] : [];
    }
    if (by?.kind !== "call") return [];
    const isViewed = (cutMadeBy(by) ?? accessOf(by))?.memory.id === buffer.id;
    const way = isViewed ? "viewed" : role === "argument" ? wayOfPassing(by, buffer) : undefined;
    return way ? [{ way, call: by, companions: isViewed ? undefined : companionsIn(by, buffer) }] : [];
  },
});

function companionsIn(carrier: Value, buffer: Value): Value[] {
  const all = carrier.kind === "fields" ? [...carrier.fields.values()] : carrier.kind === "call" ? carrier.args : [];
  return all.filter(({ id }) => id !== buffer.id);
}

function wayOfPassing(call: Call, buffer: Value): Taker["way"] | undefined {
  const consumer = consumerOfArgument(call, call.args.find(({ id }) => id === buffer.id) ?? buffer);
  if (consumer) return consumer.sees === "elements" ? undefined : "sent";
  const name = (call.name === "call" && call.receiver ? namesOf(plain(call.receiver))[0] : call.name) ?? "";
  // `Object.prototype.toString.call(x)` asks for a type.
  const asksAbout = name === "toString" || isOnlyTested(call);
  return asksAbout || COLLECTION_METHODS.has(name) || saysBackingBuffer(name) ? undefined : "passed";
}
