import { BYTES_NAME } from "../../knowledge/hints/layouts";
import type { Node } from "../../syntax/ast";
import { functionNameAround } from "../../syntax/names";
import { wordsOf } from "../../words";
import type { LayoutRecord } from "../data/records";
import type { Run } from "../trace/run";
import type { Bytes } from "../trace/values";
import { withArrays } from "./arrays";
import { gather, unknownPieces } from "./gather";
import { Namer } from "./names";
import type { Piece } from "./pieces";
import { planOf } from "./plan";
import { separate } from "./separate";
import { outermostNode, placeOf } from "./sites";
import { withSplitsJoined } from "./splits";
import { withParents } from "./subjects";
import { distinctPieces, type Row, tableOf } from "./table";

/** Fields are compared in pairs, so their number needs a bound. */
const MAX_PIECES = 2000;

/** A record, with what the analysis knows of each of its fields. */
export interface TracedRecord {
  record: LayoutRecord;
  rows: Row[];
}

/** The records that go through one view in one trace. `subject` is the code that names it. */
export function recordsThrough(run: Run, view: Bytes, name: string | undefined, subject: Node): TracedRecord[] {
  const gathered = gather(run, view);
  const numbers = withSplitsJoined(gathered.pieces.slice(0, MAX_PIECES));
  if (!holdsBytes(view, numbers, name ?? "")) return [];
  const known = withArrays(numbers);
  const pieces = [...known, ...unknownPieces(gathered, known, view)];
  const namer = new Namer(pieces);
  const isPartial = gathered.handOvers.length > 0 || run.isCutShort || gathered.pieces.length > MAX_PIECES;

  return separate(pieces, gathered.boundaries, (piece) => namer.of(piece).name).map((own) => {
    const { rows, fields, groups } = tableOf(own, namer, isPartial);
    const placed = new Map(rows.flatMap((row, index) => distinctPieces(row).map((piece) => [piece, index] as const)));
    const ends = fields.map(({ offset, size }) => Number(offset) + Number(size));
    const record: LayoutRecord = {
      name: name ?? "bytes",
      fields,
      groups,
      within: functionNameAround(outermostNode((own[0] as Piece).site)),
      place: placeOf(subject),
      size: ends.every(Number.isFinite) ? Math.max(...ends) : undefined,
      views: gathered.views.map(({ site }) => placeOf(outermostNode(site))),
      isPartial: isPartial || undefined,
      steps: planOf(run.events, view, placed),
    };
    return { record, rows };
  });
}

/** Anything can be indexed, so it takes a method, a join, a split or a name to show that it holds bytes. */
function holdsBytes(view: Bytes, pieces: Piece[], name: string): boolean {
  const isKnown = (each: Bytes) => [...withParents(each)].some(({ isAssumed }) => !isAssumed);
  if (isKnown(view) || pieces.some((piece) => isKnown(piece.view) || (piece.parts?.length ?? 0) > 1)) return true;
  return BYTES_NAME.test(wordsOf(name)) && pieces.some(({ loop, form }) => !loop && form === "number");
}
