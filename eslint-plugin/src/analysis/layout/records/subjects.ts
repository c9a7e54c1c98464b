import { groupBy } from "../../collections";
import { cached } from "../../file";
import { load } from "../trace/cells";
import { type Access, eventsWithin } from "../trace/events";
import type { Run } from "../trace/run";
import { distance } from "../trace/terms";
import { type Bytes, bytesIn, isOpenable, type Memory, type Value } from "../trace/values";
import { chainOf } from "./sites";

/** A buffer that grows is copied to a new one, which then takes its place. */
export function lineageOf(memory: Memory): Memory {
  const seen = new Set<Memory>();
  let oldest = memory;
  while (oldest.copyOf && oldest.replaces?.has(oldest.copyOf) && !seen.has(oldest)) {
    seen.add(oldest);
    oldest = oldest.copyOf;
  }
  return oldest;
}

export function* withParents(view: Bytes): Generator<Bytes> {
  for (let each: Bytes | undefined = view; each; each = each.parent) yield each;
}

/** The oldest view that starts at the same byte. Views that are made from it have a share in its record. */
export function baseViewOf(view: Bytes): Bytes {
  let base = view;
  for (const each of withParents(view)) {
    if (each.parent?.backing === each) continue;
    if (distance(each.start, view.start) !== 0) break;
    base = each;
  }
  return base;
}

export function isWithin(view: Bytes, base: Bytes): boolean {
  if (!base.parent) return lineageOf(view.memory) === lineageOf(base.memory);
  return [...withParents(view)].includes(base);
}

export function accessesOf(run: Run): Access[] {
  return [...eventsWithin(run.events)].filter((event) => event.kind === "access");
}

const viewsBySubject = cached<Run, Map<Value, Bytes | undefined>>(() => new Map());

/** The bytes behind a buffer, a view, or an object that reads or writes them. The run must have ended. */
export function viewBehind(run: Run, subject: Value): Bytes | undefined {
  const known = viewsBySubject(run.file, run);
  if (!known.has(subject)) known.set(subject, findView(run, subject));
  return known.get(subject);
}

function findView(run: Run, subject: Value): Bytes | undefined {
  if (subject.kind === "bytes") return subject;
  if (subject.kind !== "instance" && !isOpenable(subject)) return undefined;
  const object = subject.kind === "instance" ? subject : subject.model;
  const own = subject.stream?.view ?? (object?.isList === true || !object ? subject.bytes : undefined);
  if (own ?? object?.code) return own;

  const held = [...((object ?? subject).members?.values() ?? [])].flatMap((cell) =>
    [bytesIn(load(run, cell)), bytesIn(run.inherited.get(cell) ?? cell.first)].filter((view) => view !== undefined),
  );
  // An object that only holds a buffer is no reader: it has to be given to the code that accesses it.
  const isThrough = ({ site, view }: Access) => {
    const frames = chainOf(site).map(({ frame }) => frame);
    const isReceiver = frames.some(({ receiver }) => receiver === subject);
    return isReceiver || (frames.length > 1 && held.some(({ memory }) => memory === view.memory));
  };
  const accesses = accessesOf(run).filter((access) => !access.made && !access.peer && isThrough(access));
  const isHeld = ({ view }: Access) => held.some(({ memory }) => lineageOf(memory) === lineageOf(view.memory));
  const scoreOf = (group: Access[]) =>
    new Set(group.map(({ site }) => chainOf(site)[0]?.node)).size + (group.some(isHeld) ? 0.5 : 0);
  const groups = [...groupBy(accesses, ({ view }) => lineageOf(view.memory)).values()];
  const [busiest = []] = groups.sort((a, b) => scoreOf(b) - scoreOf(a));
  const depthOf = (view: Bytes) => [...withParents(view)].length;
  return busiest.map(({ view }) => view).sort((a, b) => depthOf(a) - depthOf(b))[0];
}
