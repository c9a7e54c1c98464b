import { minimalEdits } from "./minimal-edits";
import type { Replacement, Span } from "./spans";

/** Carries places between the last text that parsed and the text in the editor, which are mostly the same text. */
export class Drift {
  readonly #edits: Replacement[];
  readonly #undoings: Replacement[] = [];

  constructor(parsed: string, current: string) {
    this.#edits = parsed === current ? [] : minimalEdits(parsed, { start: 0, end: parsed.length, text: current });
    let shift = 0;
    for (const { start, end, text } of this.#edits) {
      this.#undoings.push({ start: start + shift, end: start + shift + text.length, text: parsed.slice(start, end) });
      shift += text.length - (end - start);
    }
  }

  /** Undefined where all of it has been deleted or typed over. */
  toCurrent(span: Span): Span | undefined {
    return moved(span, this.#edits);
  }

  /** Undefined in text that has been typed since. */
  toParsed(offset: number): number | undefined {
    return moved({ start: offset, end: offset + 1 }, this.#undoings)?.start;
  }
}

function moved({ start, end }: Span, edits: Replacement[]): Span | undefined {
  const result = { start, end };
  for (const edit of edits) {
    if (edit.start >= end) break;
    if (edit.start <= start && end <= edit.end) return undefined;
    const growth = edit.text.length - (edit.end - edit.start);
    if (edit.end <= start) result.start += growth;
    else if (edit.start < start) result.start -= start - edit.start;
    result.end += edit.end <= end ? growth : edit.start - end;
  }
  return result;
}
