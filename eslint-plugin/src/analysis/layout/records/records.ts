import { groupBy } from "../../collections";
import { cached } from "../../file";
import type { Value } from "../../graph/values";
import { BYTES_NAME } from "../../knowledge/hints/layouts";
import { hasLayoutTag } from "../../program/doc-comments";
import { isFunction, type Node } from "../../syntax/ast";
import { functionNameAround } from "../../syntax/names";
import { wordsOf } from "../../words";
import type { LayoutRecord } from "../data/records";
import type { Moment, Stop, Touch, Use } from "../walk/events";
import { type View, withParents } from "../walk/things";
import type { Walk } from "../walk/walk";
import { withArrays } from "./arrays";
import { gather, offsetFrom, unknownPieces } from "./gather";
import { Namer } from "./names";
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

/** The numbers and stretches that a walk accesses. `byMemory` leaves out those that only make a view. */
export const piecesOf = cached((_, walk: Walk): { pieces: Piece[]; byMemory: Map<Value, Piece[]>; namer: Namer } => {
  const { events, result } = walk;
  const replaced = new Set(events.flatMap((event) => (event.kind === "use" ? (event.replaces ?? []) : [])));
  const uses = events.filter((event): event is Use => event.kind === "use" && !replaced.has(event));
  if (result) uses.push({ ...walk.now(), kind: "use", value: result, isOwn: true });
  const touches = events.filter(
    (event): event is Touch => event.kind === "touch" && !walk.things.get(event.memory)?.isScratch,
  );
  const namer = new Namer(walk, uses);
  const pieces = withoutSteps(new Reads(walk).pieces(touches, uses), namer);
  return { pieces, byMemory: groupBy(pieces, ({ made, memory }) => (made ? undefined : memory)), namer };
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
  const own: Stop[] = walk.events.filter((event) => event.kind === "stop");
  const [first, last] = [gathered.pieces[0], gathered.pieces[MAX_PIECES]];
  if (first && last) own.push({ ...first, id: last.id, node: subject, reason: "it has too many fields" });
  const isCutShort = own.some(({ reason }) => reason !== undefined);
  // Where the code throws, and where it goes on with the bytes in code that is not followed.
  const stops = [...own, ...gathered.handOvers];
  const isPartial = isCutShort || gathered.handOvers.some(({ isAll, place }) => isAll || place);
  return separate(pieces, gathered.boundaries).map((members, index, records) => {
    const { rows, fields, groups } = tableOf(walk, members, isPartial);
    const [since = 0, until = Infinity] = [records[index - 1]?.at(-1)?.id, records[index + 1]?.[0]?.id];
    const isMeanwhile = ({ id }: Moment) => id > since && id < until;
    const ends = fields.map(({ offset, size }) => Number(offset) + Number(size));
    const record: LayoutRecord = {
      name: name ?? "bytes",
      fields,
      groups,
      within: functionNameAround((members[0] as Piece).node),
      place: placeOf(subject),
      size: ends.every(Number.isFinite) ? Math.max(...ends) : undefined,
      views: gathered.views.map(({ node }) => placeOf(node)),
      isPartial: isPartial || undefined,
      isStartUnknown: index > 0 || view.memory !== firstMemoryOf(walk.file, walk) || undefined,
      ...planOf(walk, rows, stops.filter(isMeanwhile), (read) => read.memory === view.memory && isMeanwhile(read)),
    };
    return { record, rows, walk };
  });
}

/** A sample stands for the first bytes that a function reads, or where it reads none, for the first that it writes. */
const firstMemoryOf = cached((file, walk: Walk) => {
  const { pieces, byMemory } = piecesOf(file, walk);
  const [first] = [...byMemory.values()]
    .filter((own) => own[0] && holdsBytes(walk, own[0].view, withSplitsJoined(own), ""))
    .sort((a, b) => Number(b[0]?.direction === "read") - Number(a[0]?.direction === "read"));
  return (first ?? pieces)[0]?.memory;
});

/** Anything can be indexed, so it takes a method, a join, a split, bit fields or a name to show that it holds bytes. */
function holdsBytes(walk: Walk, view: View, pieces: readonly Piece[], name: string): boolean {
  const isKnown = (each: View) => [...withParents(each)].some(({ isAssumed }) => !isAssumed);
  if (isKnown(view) || pieces.some((piece) => isKnown(piece.view) || (piece.scalar?.size ?? 0) > 1)) return true;
  const isDeclared = isFunction(walk.subject) && hasLayoutTag(walk.file, walk.subject);
  if (isDeclared && piecesOf(walk.file, walk).pieces[0]?.memory === view.memory) return true;
  const numbers = pieces.filter(({ form }) => form === "number");
  const names = [name, walk.labels.get(view.memory)?.name ?? "", walk.things.get(view.memory)?.given ?? ""];
  const isField = ({ at, outlets }: Piece) =>
    !at.loop || outlets.some(({ use }) => /^[\p{L}_]/u.test(use.member?.name ?? ""));
  if (names.some((each) => BYTES_NAME.test(wordsOf(each)))) return numbers.length > 1 || numbers.some(isField);
  return numbers.filter(({ bits, at, direction }) => bits && !at.loop && direction === "read").length > 1;
}
