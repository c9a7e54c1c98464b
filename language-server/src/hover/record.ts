import { counted, type LayoutField, type LayoutRecord, type RecordsTopic } from "./analysis";
import { code, type HoverContent } from "./content";
import { drawAround, type Line, linesOf, orderWords, usualOrderOf } from "./field-table";
import { labelOf, type Mark, marksAround, marksIn, sentencesOf } from "./marks";

const DIRECTION_WORDS = { read: "read", write: "written", both: "read and written" };

/** For a buffer, view or reader: the fields that the code reads or writes through it. */
export function recordHover({ records, range }: RecordsTopic, marks: readonly Mark[]): HoverContent {
  const [current] = records as [LayoutRecord];
  const fields = records.flatMap((record) => record.fields);
  const directions = new Set(fields.map(({ direction }) => direction));
  const [direction = "both"] = directions.size === 1 ? directions : [];
  const usualOrder = usualOrderOf(fields);

  const lines = records
    .toSorted((a, b) => firstLineOf(a) - firstLineOf(b))
    .flatMap((record): Line[] => {
      const remarkOn = (field: LayoutField) => remark(field, record, marks, direction === "both");
      const within = record.within === current.within || record.within === undefined ? "" : ` in ${record.within}`;
      const heading = records.length > 1 ? [{ cells: `══ record at line ${firstLineOf(record)}${within}` }] : [];
      return [...heading, ...linesOf(record, { usualOrder, gapWord: "(gap)", remarkOn })];
    });
  const isHere = ({ field }: Line) =>
    field && ownPlacesOf(field).some((place) => place.range[0] <= range[0] && range[1] <= place.range[1]);
  const size = records.length === 1 && current.size ? `, ${counted(current.size, "byte")}` : "";
  return {
    title: records.length > 1 ? counted(records.length, "record") : "Record",
    subtitle: [` ${DIRECTION_WORDS[direction]} through `, code(current.name), size, orderWords(fields)],
    diagram: drawAround(lines, lines.findIndex(isHere)),
    warnings: sentencesOf(marksIn(marks, current.views)),
    hasLayout: true,
  };
}

function firstLineOf({ groups }: LayoutRecord): number {
  return Math.min(...groups.map(({ line }) => line));
}

function remark(field: LayoutField, { fields }: LayoutRecord, marks: readonly Mark[], showsDirection: boolean): string {
  const { shares, direction } = field;
  const other = shares && fields[shares.field];
  const sharing = other && (shares.isInOtherBranch ? "in another branch" : `overlaps ${other.offset}`);
  const words = labelOf(marksAround(marks, ownPlacesOf(field))) ?? sharing;
  return [showsDirection ? DIRECTION_WORDS[direction] : undefined, words].filter(Boolean).join(", ");
}

function ownPlacesOf({ places }: LayoutField): LayoutField["places"] {
  return places.filter(({ file }) => file === undefined);
}
