import { groupBy } from "../../collections";
import { cached } from "../../file";
import { BYTES_NAME } from "../../knowledge/hints/layouts";
import { hasLayoutTag } from "../../program/doc-comments";
import { isFunction, type Node } from "../../syntax/ast";
import { functionNameAround } from "../../syntax/names";
import { wordsOf } from "../../words";
import type { LayoutRecord } from "../data/records";
import type { Stop, Touch, Use } from "../walk/events";
import { type View, withParents } from "../walk/things";
import type { Walk } from "../walk/walk";
import { withArrays } from "./arrays";
import { gather, type Gathered, offsetFrom, unknownPieces } from "./gather";
import { Namer, RANKS } from "./names";
import type { NamedPiece, Piece } from "./pieces";
import { planOf } from "./plan";
import { Reads, withoutSteps } from "./reads";
import { separate } from "./separate";
import { placeOf } from "./sites";
import { withSplitsJoined } from "./splits";
import { type Row, tableOf } from "./table";

/** Some fields are compared in pairs, so their number needs a bound. */
const MAX_PIECES = 2000;

/** A record, with what the analysis knows of each of its fields. */
export interface TracedRecord {
  record: LayoutRecord;
  rows: Row[];
  walk: Walk;
}

/** The numbers and stretches that a walk accesses, in all of its memories. */
export const piecesOf = cached((_, walk: Walk): { pieces: Piece[]; namer: Namer } => {
  const { events, result, start } = walk;
  const replaced = new Set(events.flatMap((event) => (event.kind === "use" ? (event.replaces ?? []) : [])));
  const uses = events.filter((event): event is Use => event.kind === "use" && !replaced.has(event));
  if (result) uses.push({ kind: "use", id: walk.nextId(), at: start, value: result, isOwn: true });
  const touches = events.filter(
    (event): event is Touch => event.kind === "touch" && !walk.things.get(event.memory)?.isScratch,
  );
  const namer = new Namer(walk, uses);
  const pieces = withoutSteps(new Reads(walk).pieces(touches, uses), (piece) => namer.rankOf(piece), RANKS);
  return { pieces, namer };
});

/** The records that go through one view in one walk. `subject` is the code that names it. */
export function recordsThrough(walk: Walk, view: View, name: string | undefined, subject: Node): TracedRecord[] {
  const { pieces: all, namer } = piecesOf(walk.file, walk);
  const gathered = gather(walk, all, view);
  const numbers = withSplitsJoined(gathered.pieces.slice(0, MAX_PIECES));
  if (!holdsBytes(walk, view, numbers, name ?? "")) return [];
  const known = withArrays(numbers, namer);
  const pieces = [...known, ...unknownPieces(gathered, known, view)].flatMap((piece) =>
    namer
      .namingsOf(piece, known.length === 1)
      .map((naming): NamedPiece => ({ ...piece, ...naming, offset: offsetFrom(view, piece.place) })),
  );
  const stops = stopsFor(walk, gathered, subject);
  const isCutShort =
    gathered.pieces.length > MAX_PIECES ||
    walk.events.some((event) => event.kind === "stop" && event.reason !== undefined);
  const isPartial = isCutShort || gathered.handOvers.some(({ isAll, place }) => isAll || place);
  return separate(pieces, gathered.boundaries).map((own, index, records) => {
    const { rows, fields, groups } = tableOf(walk, own, isPartial);
    const [since, until] = [
      index === 0 ? 0 : (records[index - 1]?.at(-1)?.id ?? 0),
      records[index + 1]?.[0]?.id ?? Infinity,
    ];
    const isOwn = ({ memory, id }: Touch) => memory === view.memory && id > since && id < until;
    const ends = fields.map(({ offset, size }) => Number(offset) + Number(size));
    const record: LayoutRecord = {
      name: name ?? "bytes",
      fields,
      groups,
      within: functionNameAround((own[0] as Piece).node),
      place: placeOf(subject),
      size: ends.every(Number.isFinite) ? Math.max(...ends) : undefined,
      views: gathered.views.map(({ node }) => placeOf(node)),
      isPartial: isPartial || undefined,
      isStartUnknown: index > 0 || view.memory !== firstMemoryOf(walk.file, walk) || undefined,
      ...planOf(
        walk,
        rows,
        stops.filter(({ id }) => id > since && id < until),
        isOwn,
      ),
    };
    return { record, rows, walk };
  });
}

/** A sample stands for the first bytes that a function reads, or where it reads none, for the first that it writes. */
const firstMemoryOf = cached((file, walk: Walk) => {
  const { pieces } = piecesOf(file, walk);
  const holders = [
    ...groupBy(
      pieces.filter(({ made }) => !made),
      ({ memory }) => memory,
    ).values(),
  ];
  const [first] = holders
    .filter((own) => own[0] && holdsBytes(walk, own[0].view, withSplitsJoined(own), ""))
    .sort((a, b) => Number(b[0]?.direction === "read") - Number(a[0]?.direction === "read"));
  return (first ?? pieces)[0]?.memory;
});

/** Where the code throws, and where it goes on with the bytes in code that is not followed. */
function stopsFor({ events }: Walk, { handOvers, pieces }: Gathered, subject: Node): Stop[] {
  const own = events.filter((event) => event.kind === "stop");
  const handed = handOvers.map(({ id, node, at, reason }): Stop => ({ kind: "stop", id, node, at, reason }));
  const [first, last] = [pieces[0], pieces[MAX_PIECES]];
  const rest: Stop[] =
    first && last ? [{ kind: "stop", id: last.id, node: subject, at: first.at, reason: "it has too many fields" }] : [];
  return [...own, ...handed, ...rest];
}

/** Anything can be indexed, so it takes a method, a join, a split, bit fields or a name to show that it holds bytes. */
function holdsBytes(walk: Walk, view: View, pieces: readonly Piece[], name: string): boolean {
  const isKnown = (each: View) => [...withParents(each)].some(({ isAssumed }) => !isAssumed);
  if (isKnown(view) || pieces.some((piece) => isKnown(piece.view) || (piece.scalar?.size ?? 0) > 1)) return true;
  const isDeclared = isFunction(walk.subject) && hasLayoutTag(walk.file, walk.subject);
  if (isDeclared && piecesOf(walk.file, walk).pieces[0]?.memory === view.memory) return true;
  const numbers = pieces.filter(({ form }) => form === "number");
  const isNamed = [name, walk.labels.get(view.memory)?.name ?? "", walk.things.get(view.memory)?.given ?? ""].some(
    (each) => BYTES_NAME.test(wordsOf(each)),
  );
  if (isNamed)
    return (
      numbers.length > 1 ||
      numbers.some(
        ({ at, outlets }) => !at.loop || outlets.some(({ use }) => /^[\p{L}_]/u.test(use.member?.name ?? "")),
      )
    );
  return numbers.filter(({ bits, at, direction }) => bits && !at.loop && direction === "read").length > 1;
}
