const REDRAW_INTERVAL_MS = 80;
const CLEAR_LINE = "\r\u001B[K";

/** Spells out the characters that could move the cursor, start a line or reorder the text around them. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

/** Standard output is kept for the report, which may be JSON. */
export function tell(text: string): void {
  process.stderr.write(`endian-lint: ${printable(text)}\n`);
}

function isInteractive(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY && process.env.TERM !== "dumb";
}

export function wantsColour(): boolean {
  const { FORCE_COLOR, NO_COLOR } = process.env;
  if (FORCE_COLOR !== undefined) return FORCE_COLOR !== "0" && FORCE_COLOR !== "false";
  // `isTTY` is undefined on a pipe, whatever its type says, and undefined would let picocolors decide.
  return !(NO_COLOR || !isInteractive(process.stdout));
}

/** One line that rewrites itself. It shows only on a terminal. */
export class Progress {
  #started = 0;
  #drawnAt = -Infinity;

  constructor(private readonly total: number) {}

  start(label: string): void {
    this.#started++;
    if (!isInteractive(process.stderr) || performance.now() - this.#drawnAt < REDRAW_INTERVAL_MS) return;
    this.#drawnAt = performance.now();
    // A line that wraps could not be cleared. Any character outside ASCII may take two columns.
    const line = `Checking ${this.#started}/${this.total} ${printable(label)}`;
    const room = (process.stderr.columns || 80) - 1;
    process.stderr.write(CLEAR_LINE + line.slice(0, /[^ -~]/.test(line) ? room / 2 : room));
  }

  clear(): void {
    if (isInteractive(process.stderr)) process.stderr.write(CLEAR_LINE);
  }
}
