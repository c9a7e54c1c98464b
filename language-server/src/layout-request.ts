import { ErrorCodes, Position, ResponseError, TextDocumentIdentifier } from "vscode-languageserver";
import type { LayoutRecord, SourcePlace } from "../../eslint-plugin/src/analysis/layout/index";
import type { Inspection } from "./inspections";
import { LAYOUT_REQUEST, type LayoutResult } from "./protocol";
import type { Session } from "./session";
import { bomLength } from "./spans";

export function provideLayouts({ connection, inspections }: Session): void {
  connection.onRequest(LAYOUT_REQUEST, async (parameters?: Record<string, unknown>): Promise<LayoutResult> => {
    const { textDocument, position = null } = parameters ?? {};
    if (!TextDocumentIdentifier.is(textDocument) || (position !== null && !Position.is(position))) {
      throw new ResponseError(ErrorCodes.InvalidParams, `${LAYOUT_REQUEST} takes a textDocument and a position.`);
    }
    const inspection = await inspections.latest(textDocument.uri);
    if (!inspection) return { records: [] };

    const offset = position ? inspection.drift.toParsed(inspection.document.offsetAt(position)) : undefined;
    const isBeingTyped = position !== null && offset === undefined;
    const records = (isBeingTyped ? undefined : await inspection.ask("layout", { offset })) ?? [];
    return {
      records: records.map((record) => inCurrentText(record, inspection)),
      ...(!inspection.parses && { isStale: true }),
    };
  });
}

function inCurrentText(record: LayoutRecord, { document, drift }: Inspection): LayoutRecord {
  const origin = bomLength(document.getText());
  const moved = (place: SourcePlace): SourcePlace => {
    const { range, file } = place;
    if (file !== undefined) return place;
    const span = { start: range[0] + origin, end: range[1] + origin };
    const { start, end } = drift.toCurrent(span) ?? span;
    const [from, to] = [document.positionAt(start), document.positionAt(end)];
    const ending = { endLine: to.line + 1, endColumn: to.character + 1 };
    return { range: [start, end], line: from.line + 1, column: from.character + 1, ...ending };
  };
  const fields = record.fields.map((field) => ({ ...field, places: field.places.map(moved) }));
  return { ...record, place: moved(record.place), views: record.views.map(moved), fields };
}
