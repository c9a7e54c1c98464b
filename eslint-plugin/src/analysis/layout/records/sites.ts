import { pathOf } from "../../program/imports/locate";
import type { Node } from "../../syntax/ast";
import type { SourcePlace } from "../data/records";
import type { Walk } from "../walk/walk";
import type { Piece } from "./pieces";

export function placeOf({ range, loc: { start, end } }: Node): SourcePlace {
  return {
    range: [...range],
    line: start.line,
    column: start.column + 1,
    endLine: end.line,
    endColumn: end.column + 1,
  };
}

/** The code of a field in the function's own text. A value that is written in parts has a place for each. */
export function nodesOf({ direction, touches, node }: Piece): Node[] {
  return direction === "write" ? touches.map((touch) => touch.node) : [node];
}

/** After those come the accesses themselves, where they are in another file. */
export function placesOf(walk: Walk, pieces: readonly Piece[]): SourcePlace[] {
  const elsewhere = pieces.filter(({ frame, form }) => frame.body.file !== walk.file && form !== "unknown");
  const files = new Map(elsewhere.map(({ code, frame }) => [code, pathOf(frame.body.file)]));
  const others = [...files].flatMap(([node, file]) => (file === undefined ? [] : { ...placeOf(node), file }));
  return [...[...new Set(pieces.flatMap(nodesOf))].map(placeOf), ...others];
}
