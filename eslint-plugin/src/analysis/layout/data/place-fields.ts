import type { Order } from "../../knowledge/elements";
import { calculate, decodeNumber, type Known } from "./calculate";
import type { LayoutRecord } from "./records";
import type { FieldStep, Formula, LoopStep, ReadStep, Step } from "./steps";

/** Passes of all loops together, so that no input keeps the walk going. */
const MAX_PASSES = 100_000;
/** Longer text is never compared with a tag. */
const MAX_TEXT_SIZE = 256;
const MAX_SCANNED = 1 << 20;

export interface ByteSource {
  size: number;
  /** Only asked for bytes that exist. */
  read(offset: number, length: number): Uint8Array;
}

/** Where one field lies in real bytes. What those do not settle is undefined. */
export interface PlacedField {
  /** An index into the record's `fields`. */
  field: number;
  /** From the start of the source. It may lie past the end. */
  offset: number | undefined;
  size: number | undefined;
  /** Host order counts as little-endian. */
  order: Order | undefined;
  /** The pass of each loop around it, outermost first. */
  passes: number[];
  /** False where it rests on a condition that the bytes do not settle. */
  isCertain: boolean;
}

/**
 * Finds a record's fields in bytes, in the order of the code, by arithmetic alone. Branches that the bytes rule out are
 * left out, and a loop goes on for as long as the bytes say that it does.
 */
export function placeFields(record: LayoutRecord, source: ByteSource, at = 0): Generator<PlacedField> {
  return new Placement(source, at).run(record.steps, [], true);
}

class Placement {
  readonly #slots = new Map<number, Known | undefined>();
  #passesLeft = MAX_PASSES;
  #isPastEnd = false;

  constructor(
    readonly source: ByteSource,
    readonly at: number,
  ) {}

  *run(steps: Step[], passes: number[], isCertain: boolean): Generator<PlacedField> {
    for (const step of steps) {
      if (step.kind === "let") {
        this.#slots.set(step.slot, this.#valueOf(step.value));
        continue;
      }
      const holds = this.#valueOf(step.when);
      const mayRun = holds === undefined || Boolean(holds);
      const isSure = isCertain && holds !== undefined;
      if (step.kind === "read") this.#slots.set(step.slot, mayRun ? this.#read(step) : undefined);
      else if (mayRun && step.kind === "loop") yield* this.#repeat(step, passes, isSure);
      else if (mayRun && step.kind === "field")
        yield { field: step.field, ...this.#locate(step), passes, isCertain: isSure };
    }
  }

  *#repeat(loop: LoopStep, passes: number[], isCertain: boolean): Generator<PlacedField> {
    let values = loop.variables.map(({ start }) => this.#valueOf(start));
    for (let pass = 0; ; pass++) {
      loop.variables.forEach(({ slot }, index) => this.#slots.set(slot, values[index]));
      this.#isPastEnd = false;
      yield* this.run(loop.steps, [...passes, pass], isCertain);
      const repeats = this.#valueOf(loop.repeats);
      if (repeats !== undefined && !repeats) return;
      const next = loop.variables.map((variable) => this.#valueOf(variable.next));
      const isStuck = next.every((value, index) => value === values[index]);
      if (repeats === undefined || isStuck || this.#hasLeftSource() || --this.#passesLeft < 0) break;
      values = next;
    }
    for (const { slot } of loop.variables) this.#slots.delete(slot);
  }

  #hasLeftSource(): boolean {
    return this.#isPastEnd;
  }

  #locate(step: FieldStep | ReadStep): Pick<PlacedField, "offset" | "size" | "order"> {
    const [start, size] = [this.#wholeNumber(step.offset), this.#wholeNumber(step.size)];
    const offset = start === undefined || this.at + start < 0 ? undefined : this.at + start;
    const isLittleEndian = this.#valueOf(step.isLittleEndian);
    if (offset !== undefined && offset + (size ?? 0) > this.source.size) this.#isPastEnd = true;
    return {
      offset,
      size: size !== undefined && size >= 0 ? size : undefined,
      order: isLittleEndian === undefined ? undefined : isLittleEndian ? "LE" : "BE",
    };
  }

  #read(step: ReadStep): Known | undefined {
    const { offset, size, order } = this.#locate(step);
    if (offset === undefined) return undefined;
    if (step.as === "to zero") return this.#sizeUpTo(offset, (byte) => byte === 0);
    if (step.as === "to low byte") return this.#sizeUpTo(offset, (byte) => byte < 0x80);
    if (size === undefined || size > MAX_TEXT_SIZE) return undefined;
    if (offset + size > this.source.size) return undefined;
    const bytes = this.source.read(offset, size);
    if (step.as === "text") return String.fromCharCode(...bytes);
    if (step.as === "hex") return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
    if (step.as === "uleb128") return bytes.reduceRight((value, byte) => value * 0x80 + (byte & 0x7f), 0);
    if (size > 1 && !order) return undefined;
    const value = decodeNumber(bytes, step.as, order === "LE");
    return step.isBigInt ? value : Number(value);
  }

  #sizeUpTo(offset: number, isLast: (byte: number) => boolean): number | undefined {
    const limit = Math.min(this.source.size, offset + MAX_SCANNED);
    for (let at = offset; at < limit; at += MAX_TEXT_SIZE) {
      const index = this.source.read(at, Math.min(MAX_TEXT_SIZE, limit - at)).findIndex(isLast);
      if (index >= 0) return at + index + 1 - offset;
    }
    return undefined;
  }

  #wholeNumber(formula: Formula): number | undefined {
    const value = Number(this.#valueOf(formula));
    return Number.isSafeInteger(value) ? value : undefined;
  }

  #valueOf(formula: Formula): Known | undefined {
    if (formula === null || typeof formula !== "object") return formula ?? undefined;
    if ("slot" in formula) return this.#slots.get(formula.slot);
    if ("bigint" in formula) return BigInt(formula.bigint);
    if ("input" in formula) return this.source.size - this.at;
    return calculate(
      formula.operator,
      formula.operands.map((operand) => this.#valueOf(operand)),
    );
  }
}
