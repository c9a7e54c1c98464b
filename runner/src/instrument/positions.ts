import { LEAST_UPPER_BOUND, originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import type { SourcePlace } from "../../../eslint-plugin/src/analysis/layout/index";
import type { Source } from "./sites";

/** Both count from 1. */
export interface Position {
  line: number;
  column: number;
}

function lineStartsIn(text: string): number[] {
  return [0, ...Array.from(text.matchAll(/\r\n?|\n/g), ({ index, 0: ending }) => index + ending.length)];
}

/** Nothing where the map has no such line. */
export function mapped(map: TraceMap, { line, column }: Position): Position | undefined {
  const needle = { line, column: column - 1 };
  const before = originalPositionFor(map, needle);
  const found = before.line === null ? originalPositionFor(map, { ...needle, bias: LEAST_UPPER_BOUND }) : before;
  return found.line === null ? undefined : { line: found.line, column: found.column + 1 };
}

/** Where places in a module's JavaScript lie in the file that was written. */
export class Positions {
  readonly #lineStarts: number[];
  readonly #writtenLineStarts: number[];
  readonly #map: TraceMap | undefined;
  /** Editors do not count a byte order mark. */
  readonly #markLength: number;

  constructor({ text, map, written }: Source) {
    this.#markLength = text.startsWith("\uFEFF") ? 1 : 0;
    this.#lineStarts = lineStartsIn(text.slice(this.#markLength));
    this.#writtenLineStarts = written === undefined ? this.#lineStarts : lineStartsIn(written);
    this.#map = map === undefined ? undefined : new TraceMap(map);
  }

  at(offsetInText: number): Position {
    const offset = Math.max(offsetInText - this.#markLength, 0);
    const line = this.#lineStarts.findLastIndex((start) => start <= offset);
    return this.written({ line: line + 1, column: offset - (this.#lineStarts[line] ?? 0) + 1 });
  }

  written(compiled: Position): Position {
    return (this.#map && mapped(this.#map, compiled)) ?? compiled;
  }

  placeOf(start: number, end: number): SourcePlace {
    const [from, to] = [this.at(start), this.at(end)];
    const offsetOf = ({ line, column }: Position) => (this.#writtenLineStarts[line - 1] ?? 0) + column - 1;
    return { range: [offsetOf(from), offsetOf(to)], ...from, endLine: to.line, endColumn: to.column };
  }
}
