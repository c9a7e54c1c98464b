import type { ByteSource } from "../../../eslint-plugin/src/analysis/layout/index";
import { hexByte } from "../../../eslint-plugin/src/analysis/numerals";
import type { Span } from "../spans";
import { BYTES_PER_LINE, type DumpLine, type Radix } from "./model";

const LINES_PER_FIELD = 3;
const MAX_LINES = 1000;

/** The lines on which fields start and end. `spans` is in step with the table's rows. */
export function dumpOf(source: ByteSource, spans: (Span | undefined)[], radix: Radix): DumpLine[] {
  const lines = linesToShow(spans, source.size);
  const width = Math.max(4, ((lines.at(-1) ?? 0) * BYTES_PER_LINE).toString(radix).length);
  // Where fields share a byte, the narrowest one says most about it.
  const narrowestFirst = spans
    .flatMap((span, row) => (span ? { ...span, row } : []))
    .sort((a, b) => a.end - a.start - (b.end - b.start));

  const spansOnLine = lines.map((): typeof narrowestFirst => []);
  for (const span of narrowestFirst) {
    for (
      let index = firstAtLeast(lines, Math.floor(span.start / BYTES_PER_LINE));
      (lines[index] ?? Infinity) * BYTES_PER_LINE < span.end;
      index++
    )
      spansOnLine[index]?.push(span);
  }

  return lines.map((line, index) => {
    const start = line * BYTES_PER_LINE;
    const near = spansOnLine[index] ?? [];
    const bytes = Array.from(source.read(start, Math.min(BYTES_PER_LINE, source.size - start)), (byte, column) => ({
      hex: hexByte(byte),
      character: byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : ".",
      row: near.find((span) => span.start <= start + column && start + column < span.end)?.row,
    }));
    const digits = start.toString(radix).toUpperCase();
    const offset = radix === 16 ? `0x${digits.padStart(width, "0")}` : digits.padStart(width);
    return { start, offset, bytes, followsGap: index > 0 && lines[index - 1] !== line - 1 };
  });
}

function firstAtLeast(sorted: number[], least: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] ?? Infinity) < least) low = middle + 1;
    else high = middle;
  }
  return low;
}

function linesToShow(spans: (Span | undefined)[], size: number): number[] {
  const lines = new Set<number>();
  for (const span of spans) {
    if (!span || span.start >= Math.min(span.end, size)) continue;
    const first = Math.floor(span.start / BYTES_PER_LINE);
    const last = Math.floor((Math.min(span.end, size) - 1) / BYTES_PER_LINE);
    for (let line = first; line < Math.min(last, first + LINES_PER_FIELD); line++) lines.add(line);
    lines.add(last);
  }
  return [...lines].sort((a, b) => a - b).slice(0, MAX_LINES);
}
