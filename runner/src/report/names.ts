// Which of the names that a value was given is the field's.
import { type Frame, framesAround } from "../watch/calls";
import { Distance, type Naming, type Read } from "../watch/reads";

/** How much a name says of a field, from least to most. */
export enum Rank {
  None,
  /** Of something that was worked out from it and from other values. */
  Mixed,
  Parameter,
  /** Inside a function that reads only this field, or that was handed it. */
  HelpersLocal,
  /** Of a list that has no name where it is made. */
  Tuple,
  /** One that could be anything's, such as `value`. */
  Vague,
  HelpersProperty,
  /** A vague property, or a list that never leaves its function. */
  Modest,
  Variable,
  Element,
  Property,
}

const VAGUE = /^[_$]*(?:[a-z]?|val(?:ue)?|res(?:ult)?|ret|tmp|out|num|bytes?|ref)[\d_]*$/i;
const VAGUE_PROPERTY = /^_*(?:val(?:ue)?|res(?:ult)?)$/;

export interface Name {
  text: string | undefined;
  rank: Rank;
  naming?: Naming;
}

/** The calls that read more than one place. Any other is a reader, whose locals say nothing of the format. */
export function parsersAmong(reads: Iterable<Read>): Set<Frame> {
  const firstOffsets = new Map<Frame, number>();
  const parsers = new Set<Frame>();
  for (const { frame: innermost, shape } of reads) {
    for (let frame = innermost; frame && !parsers.has(frame); frame = frame.parent) {
      const first = firstOffsets.get(frame) ?? shape.at;
      if (first === shape.at) firstOffsets.set(frame, first);
      else parsers.add(frame);
    }
  }
  return parsers;
}

export function nameOf(read: Read, parsers: Set<Frame>): Name {
  let best: Name = { text: undefined, rank: Rank.None };
  if (read.namings.length === 0) return best;
  const callers = framesAround(read.frame);
  const outermostParser = callers.findLast((frame) => parsers.has(frame));
  const isReader = (frame: Frame | undefined) => outermostParser !== undefined && !parsers.has(frame as Frame);
  for (const naming of read.namings) {
    const isCaller = naming.frame !== undefined && callers.includes(naming.frame);
    if (read.isReturned && isCaller && naming.kind === "variable" && isReader(naming.frame)) continue;
    const candidate = { ...ranked(naming, isCaller, isReader(naming.frame)), naming };
    if (candidate.rank > best.rank || (candidate.rank === best.rank && isFurtherOut(naming, best.naming)))
      best = candidate;
  }
  return best;
}

/** A variable that is returned takes the caller's name. A property keeps the one that it was first given. */
function isFurtherOut(naming: Naming, other: Naming | undefined): boolean {
  const depthOf = ({ frame }: Naming) => frame?.context.depth ?? 0;
  return (
    other !== undefined &&
    naming.kind === "variable" &&
    naming.distance !== Distance.Mixed &&
    depthOf(naming) < depthOf(other)
  );
}

function ranked(naming: Naming, isCaller: boolean, isReader: boolean): Omit<Name, "naming"> {
  const { kind, distance } = naming;
  const text = kind === "element" ? listName(naming) : naming.name;
  const as = (rank: Rank) => ({ text, rank });
  if (text === undefined) return as(Rank.None);
  if (distance === Distance.Mixed) return as(Rank.Mixed);
  const isVague = (kind === "property" ? VAGUE_PROPERTY : VAGUE).test(text);
  const isElsewhere = !isCaller || isReader;
  if (isVague && isElsewhere && kind !== "element") return { text: undefined, rank: Rank.None };
  if (kind === "parameter") return as(Rank.Parameter);
  if (kind === "variable" && isElsewhere) return as(Rank.HelpersLocal);
  if (kind === "element" && naming.name === undefined) return as(Rank.Tuple);
  if (isVague) return as(kind === "property" ? Rank.Modest : Rank.Vague);
  if (kind === "variable") return as(Rank.Variable);
  // A key that is worked out comes from a schema or from the data, wherever it is used.
  if (kind === "property" && naming.slot.site.list !== undefined) return as(Rank.Property);
  if (isElsewhere) return as(Rank.HelpersProperty);
  if (kind === "property") return as(Rank.Property);
  return as(naming.list?.namings.length ? Rank.Element : Rank.Modest);
}

function listName({ name, list }: Naming): string | undefined {
  const namings = list?.namings.filter((each) => each.name !== undefined && !VAGUE.test(each.name)) ?? [];
  const property = namings.find(({ kind }) => kind === "property");
  const variables = namings.filter(({ kind }) => kind === "variable");
  const outermost = variables.reduce<Naming | undefined>((a, b) => (!a || isFurtherOut(b, a) ? b : a), undefined);
  return (property ?? outermost)?.name ?? name;
}
