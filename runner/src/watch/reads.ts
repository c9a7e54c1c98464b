import { DEFAULT_LIMITS, MAX_PASSES } from "../protocol";
import type { Frame, Slot } from "./calls";
import type { Reader } from "./readers";

/** How many operations and names a read is followed through. A size that a hot loop uses then costs nothing more. */
const FUEL = 200;
const MAX_NAMINGS = 16;
/** Once half of the fields are used up. */
const FEWER_PASSES = 10;

export type Order = "LE" | "BE";
export type NumberKind = "uint" | "int" | "float";

export interface Shape {
  at: number;
  size: number;
  /** "bytes" is a slice, which may turn out to be only the container of other reads. */
  kind: NumberKind | "text" | "bytes";
  order?: Order;
  bits?: { from: number; width: number };
  /** Its type, where that is no plain number. */
  packing?: string;
  /** The start of its text, or the number that its packed bits make. */
  value?: string | bigint | number;
  encoding?: string;
}

/** How far a value is from what was read: the same, changed by constants, or mixed with something else. */
export enum Distance {
  Same,
  Scaled,
  Mixed,
}

/** A name that a value was given. */
export interface Naming {
  name: string | undefined;
  kind: "property" | "variable" | "parameter" | "element";
  slot: Slot;
  frame: Frame | undefined;
  value: unknown;
  distance: Distance;
  /** For an element, the names that its list is given. */
  list?: Named;
  index?: number;
}

export class Named {
  readonly namings: Naming[] = [];
  fuel = FUEL;

  addName(naming: Naming): void {
    const known = this.namings.find(
      ({ name, kind, frame }) => name === naming.name && kind === naming.kind && frame === naming.frame,
    );
    if (!known) {
      if (this.namings.length < MAX_NAMINGS) this.namings.push(naming);
    } else if (known.slot !== naming.slot && naming.distance !== Distance.Mixed) {
      // As in `value -= 65536`. A statement that does so again is counting down.
      known.value = naming.value;
      known.slot = naming.slot;
    }
  }

  get isProperty(): boolean {
    return this.namings.some(({ kind, distance }) => kind === "property" && distance !== Distance.Mixed);
  }
}

export class Read extends Named {
  readonly sequence = log.sequence++;
  /** The read that it became a part of. */
  whole: Read | undefined = undefined;
  /** For a run of bits, the read that it was taken from. */
  owner: Read | undefined = undefined;
  isFailed = false;
  /** Set once a function has returned it to code that goes on with it. */
  isReturned = false;
  /** Set for a slice all of which went to Node's own code, such as zlib. */
  isConsumed = false;
  /** Set for text or bytes that a loop adds to. */
  isGrowing = false;

  constructor(
    readonly shape: Shape,
    readonly slot: Slot,
    readonly reader: Reader | undefined,
    readonly frame = slot.context?.frame,
  ) {
    super();
  }

  get end(): number {
    return this.shape.at + this.shape.size;
  }

  get root(): Read {
    return this.whole?.root ?? this;
  }

  contains({ shape, end }: Read): boolean {
    return this.shape.at <= shape.at && end <= this.end;
  }

  absorb(part: Read): void {
    if (part === this) return;
    part.whole = this;
    log.reads.delete(part);
  }
}

export const log = {
  reads: new Set<Read>(),
  /** Runs of bits that were given a name, by their place. */
  bitReads: new Map<string, Read>(),
  sequence: 0,
  lastReader: undefined as Reader | undefined,
  maxFields: DEFAULT_LIMITS.fields,
  onFull: (): void => undefined,
};

export function record(read: Read): Read {
  if (log.reads.size >= log.maxFields) log.onFull();
  log.reads.add(read);
  return read;
}

/** Gives nothing if the place has gone cold, and only counts its reads. */
export function readAt(slot: Slot, shape: Shape): Read | undefined {
  const { reader } = slot;
  log.lastReader = reader;
  if (reader.isCold) {
    reader.pass(shape.at, shape.size);
    return undefined;
  }
  const read = record(new Read(shape, slot, reader));
  reader.note(read, log.reads.size > Math.max(log.maxFields, DEFAULT_LIMITS.fields) / 2 ? FEWER_PASSES : MAX_PASSES);
  return read;
}

/** Counts a read if its place has gone cold. This is the path of every read in a long loop. */
export function passes(slot: Slot, at: number, size: number): boolean {
  const reader = slot.knownReader;
  if (reader === undefined || !reader.isCold || at < 0) return false;
  log.lastReader = reader;
  reader.pass(at, size);
  return true;
}
