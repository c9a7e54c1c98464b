import type { SourceCode } from "@typescript-eslint/utils/ts-eslint";
import { analysisOf } from "../file";
import type { Node } from "../syntax/ast";
import type { CursorAccess, LayoutField, LayoutRecord, SourcePlace } from "./data/records";
import { constantIn } from "./fields";
import { recordAt } from "./record";

export { decodeNumber } from "./data/calculate";
export { type ByteSource, type PlacedField, placeFields } from "./data/place-fields";
export type * from "./data/records";

function placeOf({ range, loc }: Node): SourcePlace {
  return {
    range,
    line: loc.start.line,
    column: loc.start.column + 1,
    endLine: loc.end.line,
    endColumn: loc.end.column + 1,
  };
}

/** The records that go through the buffer, reader or struct at an offset in the source. */
export function recordsAt(sourceCode: object, offset: number): LayoutRecord[] {
  const file = analysisOf(sourceCode as SourceCode);
  const leaf = file.sourceCode.getNodeByRangeIndex(offset);
  const record = leaf && recordAt(file, leaf);
  if (!record) return [];
  const fields = record.sections
    .flatMap(({ entries }) => entries)
    .flatMap(({ field }): LayoutField[] => {
      const start = constantIn(field.offset);
      if (start === undefined) return [];
      const order = field.order === "default" ? "BE" : (field.order ?? null);
      const { type, direction, scalar, name = null } = field;
      const size = constantIn(field.size) ?? "?";
      return [
        { offset: start, start, size, type, order, name, direction, scalar, group: 0, places: [placeOf(field.node)] },
      ];
    });
  const steps = fields.map(({ offset, size, order }, field) => {
    return { kind: "field", field, when: true, offset, size, isLittleEndian: order !== "BE" } as const;
  });
  return [{ name: record.name, fields, groups: [{ line: leaf.loc.start.line }], place: placeOf(leaf), steps }];
}

/** Every record of a file, in the order of the code. */
export function recordsIn(sourceCode: object): LayoutRecord[] {
  const { scopeManager } = sourceCode as SourceCode;
  const names = scopeManager?.scopes.flatMap(({ variables }) => variables.flatMap(({ identifiers }) => identifiers));
  return (names ?? []).flatMap(({ range }) => recordsAt(sourceCode, range[0]));
}

/** The reads and writes between two offsets in the source that do not spell out where in the bytes they are. */
export function cursorAccessesIn(sourceCode: object, [start, end]: [number, number]): CursorAccess[] {
  return recordsIn(sourceCode)
    .flatMap(({ fields }) => fields)
    .flatMap((field) => field.places.map((place) => ({ place, field, spells: { type: true, order: true } })))
    .filter(({ place }) => start <= place.range[0] && place.range[0] < end);
}
