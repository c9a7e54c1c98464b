import type { Concrete } from "../../graph/operators";
import { bytesOf } from "./calculate";
import { type ByteSource, Formulas, type Given, type Location, newPass, type Pass, passOf } from "./formulas";
import type { LayoutRecord } from "./records";
import type { FieldStep, LoopDefinition, LoopStep, Step } from "./steps";

/** Where one field lies in real bytes. */
export interface PlacedField extends Location {
  /** An index into the record's `fields`. */
  field: number;
  /** The pass of each loop around it, outermost first. */
  passes: number[];
  /** False where it rests on a condition that the bytes do not settle. */
  isCertain: boolean;
  /** False where the code reads it, but on these bytes does not give it its name. */
  isNamed: boolean;
  /** What the code makes of it, or would if it had another value. To be asked once all fields are placed. */
  decode?: (raw?: number | bigint) => Concrete | undefined;
}

/** Why the fields that were placed may not be all that the code reaches. */
export interface Doubt {
  kind: "throws" | "not followed" | "endless" | "open-ended" | "too long" | "past the end";
  line: number;
  reason?: string | undefined;
}

/**
 * Finds a record's fields in bytes, in the order of the code, by arithmetic alone. Branches that the bytes rule out are
 * left out, and a loop goes on for as long as the bytes say that it does.
 */
export class Placement {
  readonly doubts = new Map<string, Doubt>();
  readonly #formulas: Formulas;
  /** A value that is worked out after a loop is that of the last pass. */
  readonly #latest = new WeakMap<Pass, Map<FieldStep, Pass>>();
  #hasThrown = false;
  #isPastEnd = false;
  #placed = 0;

  constructor(
    readonly record: LayoutRecord,
    readonly source: ByteSource,
    at = 0,
    given: Given = new Map(),
  ) {
    this.#formulas = new Formulas(record.formulas ?? [], source, at, given);
  }

  /** The values from the caller that would have settled more. */
  get missing(): string[] {
    return [...this.#formulas.missing];
  }

  fields(): Generator<PlacedField> {
    return this.#run(this.record.steps, newPass(), [], true);
  }

  #doubt(doubt: Doubt): void {
    this.doubts.set(`${doubt.kind} ${doubt.line}`, doubt);
  }

  *#run(steps: Step[], pass: Pass, passes: number[], isCertain: boolean): Generator<PlacedField> {
    for (const step of steps) {
      const holds = this.#hasThrown ? false : this.#formulas.truth(step.when, pass);
      const isSure = isCertain && holds === true;
      if (holds === false) continue;
      if (step.kind === "loop") yield* this.#repeat(step, pass, passes, isSure);
      else if (step.kind === "field") yield this.#place(step, pass, passes, isSure);
      else if (step.reason !== undefined) this.#doubt({ kind: "not followed", line: step.line, reason: step.reason });
      else if ((this.#hasThrown = isSure)) this.#doubt({ kind: "throws", line: step.line });
    }
  }

  *#repeat({ slot, steps }: LoopStep, outer: Pass, passes: number[], isCertain: boolean): Generator<PlacedField> {
    const formulas = this.#formulas;
    const { repeats, line } = formulas.definitions[slot] as LoopDefinition;
    let [pass, isKnown] = [formulas.pass(slot, outer), true];
    outer.ends.set(slot, undefined);
    for (let index = 0; pass; index++, pass = formulas.pass(slot, outer, pass)) {
      const before = this.#placed;
      this.#isPastEnd = false;
      for (const placed of this.#run(steps, pass, [...passes, index], isCertain && isKnown)) {
        // Where it is not known that the loop goes on, the end of the bytes ends it.
        if (isKnown || this.#isWithin(placed)) yield placed;
      }
      const goesOn = formulas.truth(repeats, pass);
      if (goesOn === false && isKnown) outer.ends.set(slot, pass);
      if (goesOn === false || this.#hasThrown) return;
      const isPastEnd = this.#isPastEnd as boolean;
      if (isPastEnd || formulas.passesLeft-- <= 0) {
        this.#doubt({ kind: isPastEnd ? "past the end" : "too long", line });
        return;
      }
      isKnown &&= goesOn === true;
      if (!isKnown) this.#doubt({ kind: "open-ended", line });
      if (!isKnown && this.#placed === before) return;
    }
    if (isKnown) this.#doubt({ kind: "endless", line });
  }

  #isWithin({ offset, size }: Location): boolean {
    return offset !== undefined && offset + (size ?? 0) <= this.source.size;
  }

  #place(step: FieldStep, pass: Pass, passes: number[], isCertain: boolean): PlacedField {
    const place = this.#formulas.locate(step, pass);
    if (this.#isWithin(place)) this.#placed++;
    else this.#isPastEnd ||= isCertain && place.offset !== undefined;
    const isNamed = this.#formulas.truth(step.named ?? true, pass) !== false;
    const decode = isNamed ? this.#decoder(step, pass, place) : undefined;
    return { field: step.field, ...place, passes, isCertain, isNamed, decode };
  }

  #decoder(step: FieldStep, pass: Pass, { offset, size, order }: Location): PlacedField["decode"] {
    const { decoded, decodedIn, raw } = step;
    const home = passOf(decodedIn, pass);
    if (decoded === undefined || !home) return undefined;
    const latest = this.#latest.get(home) ?? new Map<FieldStep, Pass>();
    this.#latest.set(home, latest.set(step, pass));
    return (value) => {
      if (latest.get(step) !== pass) return undefined;
      if (value === undefined) return this.#formulas.value(decoded, home);
      if (!raw) {
        // No one value in the code is a sign with its magnitude, so the bytes themselves are changed.
        if (offset === undefined || size === undefined || typeof value !== "bigint") return undefined;
        const { from = 0, width = 8 * size } = this.record.fields[step.field]?.bits ?? {};
        if (BigInt.asUintN(width, value) !== value && BigInt.asIntN(width, value) !== value) return undefined;
        const bytes = bytesOf(BigInt.asUintN(width, value) << BigInt(from), size, order !== "BE");
        return this.#formulas.valueIf(decoded, home, { offset, bytes });
      }
      const moved = typeof value === "bigint" ? value << BigInt(raw.shift) : value;
      return this.#formulas.valueIf(decoded, home, { slot: raw.slot, value: raw.isBigInt ? moved : Number(moved) });
    };
  }
}

/** The indexes of the fields that some values from the caller do not rule out, whatever the bytes are. */
export function fieldsLeftBy({ formulas: definitions = [], steps }: LayoutRecord, given: Given): Set<number> {
  const formulas = new Formulas(definitions, undefined, 0, given);
  const fieldsIn = (own: Step[], pass: Pass): number[] =>
    own.flatMap((step) => {
      if (step.kind === "stop" || formulas.truth(step.when, pass) === false) return [];
      return step.kind === "field" ? step.field : fieldsIn(step.steps, newPass(step.slot, pass));
    });
  return new Set(fieldsIn(steps, newPass()));
}
