import { apply, applyUnary, type Concrete, EQUALITIES, goesOn, LOGICAL } from "../../graph/operators";
import type { Order } from "../../knowledge/elements";
import { callPure, decodeNumber, MAX_TEXT_SIZE } from "./calculate";
import type { Definition, Formula, Located, LoopDefinition, ReadDefinition } from "./steps";

/** Passes of all loops together, so that no input keeps the walk going. */
const MAX_PASSES = 100_000;
const MAX_SCANNED = 1 << 20;
const MAX_DEPTH = 1200;

export interface ByteSource {
  size: number;
  /** Only asked for bytes that exist. */
  read(offset: number, length: number): Uint8Array;
}

/** Values that are not in the bytes, by the names that the code has for them. */
export type Given = ReadonlyMap<string, Concrete>;

/** `fPort` stands for `input.fPort` too. */
export function isNameOf(name: string, path: string): boolean {
  return path === name || path.endsWith(`.${name}`);
}

/** A place in real bytes. What those do not settle is undefined. */
export interface Location {
  /** From the start of the source. It may lie past the end. */
  offset: number | undefined;
  size: number | undefined;
  /** Host order counts as little-endian. */
  order: Order | undefined;
}

/** One pass of a loop, or with no loop the code outside all of them. */
export interface Pass {
  readonly loop: number | undefined;
  readonly outer: Pass | undefined;
  readonly values: Map<number, Concrete | undefined>;
  /** The last pass of each loop in it that has run. Undefined for one whose end is not known. */
  readonly ends: Map<number, Pass | undefined>;
}

export function newPass(loop?: number, outer?: Pass, values: Pass["values"] = new Map()): Pass {
  return { loop, outer, values, ends: new Map() };
}

export function passOf(loop: number | undefined, inner: Pass | undefined): Pass | undefined {
  return !inner || inner.loop === loop ? inner : passOf(loop, inner.outer);
}

/** Another value for one slot, or other bytes at one place. */
export type Change = { slot: number; value: Concrete } | { offset: number; bytes: number[] };

interface Trial {
  change: Change;
  values: Map<number, Concrete | undefined>;
  isUsed: boolean;
}

/** Works formulas out on real bytes. Undefined stands for a value that those do not give. */
export class Formulas {
  /** The values from the caller that have been asked for in vain. */
  readonly missing = new Set<string>();
  passesLeft = MAX_PASSES;
  #trial: Trial | undefined;
  #depth = 0;

  constructor(
    readonly definitions: readonly Definition[],
    readonly source: ByteSource | undefined,
    readonly at: number,
    readonly given: Given,
  ) {}

  value(formula: Formula, current: Pass): Concrete | undefined {
    if (formula === null || typeof formula !== "object") return formula ?? undefined;
    const [{ slot }, trial] = [formula, this.#trial];
    if (trial && "slot" in trial.change && slot === trial.change.slot) {
      trial.isUsed = true;
      return trial.change.value;
    }
    const definition = this.definitions[slot];
    const pass = definition && this.#passFor(definition.loop, current);
    if (!pass || this.#depth > MAX_DEPTH) return undefined;
    const values = trial && definition.kind !== "variable" ? trial.values : pass.values;
    if (values.has(slot)) return values.get(slot);
    this.#depth++;
    const value = this.#compute(definition, pass);
    this.#depth--;
    values.set(slot, value);
    return value;
  }

  truth(formula: Formula, pass: Pass): boolean | undefined {
    const value = this.value(formula, pass);
    return value === undefined ? undefined : Boolean(value);
  }

  /** What a formula would be after a change. Undefined where it does not rest on what is changed. */
  valueIf(formula: Formula, pass: Pass, change: Change): Concrete | undefined {
    const trial: Trial = { change, values: new Map(), isUsed: false };
    this.#trial = trial;
    const result = this.value(formula, pass);
    this.#trial = undefined;
    return trial.isUsed ? result : undefined;
  }

  locate(place: Located, pass: Pass): Location {
    const [start = NaN, size = NaN] = [place.offset, place.size].map((formula) => Number(this.value(formula, pass)));
    const isLittleEndian = this.truth(place.isLittleEndian, pass);
    return {
      offset: Number.isSafeInteger(start) && this.at + start >= 0 ? this.at + start : undefined,
      size: Number.isSafeInteger(size) && size >= 0 ? size : undefined,
      order: isLittleEndian === undefined ? undefined : isLittleEndian ? "LE" : "BE",
    };
  }

  /** The first pass of a loop, or the one after `previous`. Undefined where that would be the same again. */
  pass(slot: number, outer: Pass, previous?: Pass): Pass | undefined {
    const { variables } = this.definitions[slot] as LoopDefinition;
    const values = variables.map((variable): [number, Concrete | undefined] => {
      const { start, next } = this.definitions[variable] as Extract<Definition, { kind: "variable" }>;
      return [variable, previous ? this.value(next, previous) : this.value(start, outer)];
    });
    const isStuck = previous && values.every(([variable, value]) => Object.is(value, previous.values.get(variable)));
    return isStuck ? undefined : newPass(slot, outer, new Map(values));
  }

  /** After its loop, a value is as the last pass has it. */
  #passFor(loop: number | undefined, current: Pass): Pass | undefined {
    const around = passOf(loop, current);
    if (around || loop === undefined) return around;
    const definition = this.definitions[loop] as LoopDefinition & Definition;
    const outer = this.#passFor(definition.loop, current);
    if (outer && !outer.ends.has(loop) && !this.#trial) this.#finish(loop, definition, outer);
    return outer?.ends.get(loop);
  }

  #finish(loop: number, { repeats }: LoopDefinition, outer: Pass): void {
    outer.ends.set(loop, undefined);
    for (let pass = this.pass(loop, outer); pass && this.passesLeft-- > 0; pass = this.pass(loop, outer, pass)) {
      const goesOn = this.truth(repeats, pass);
      if (goesOn === false) outer.ends.set(loop, pass);
      if (!goesOn) return;
    }
  }

  #compute(definition: Definition, pass: Pass): Concrete | undefined {
    if (definition.kind === "read") return this.#read(definition, pass);
    if (definition.kind !== "given") return "operands" in definition ? this.#apply(definition, pass) : undefined;
    const [, given] = [...this.given].find(([name]) => isNameOf(name, definition.name)) ?? [];
    if (given === undefined && definition.otherwise === null) this.missing.add(definition.name);
    return given === undefined ? this.value(definition.otherwise, pass) : given;
  }

  #apply({ kind, operator, operands }: Extract<Definition, { operator: string }>, pass: Pass): Concrete | undefined {
    if (LOGICAL.has(operator)) return this.#either(operator, operands, pass);
    if (operator === "size") return this.source && this.source.size - this.at;
    if (operator === "nothing") return null;
    if (operator === "?" || operator === "assumed") {
      const [test = null, yes = true, no = false] = operands;
      const truth = this.truth(test, pass) ?? (operator === "assumed" || undefined);
      return truth === undefined ? undefined : this.value(truth ? yes : no, pass);
    }
    const values = operands.map((operand) => this.value(operand, pass));
    if (!values.every((value) => value !== undefined)) return undefined;
    if (kind === "call") return callPure(operator, values);
    if (values.length === 1) return applyUnary(operator, values[0] ?? null);
    // `x.toFixed(1) * 1` is a number again.
    const takesText = operator === "+" || EQUALITIES.has(operator);
    const [a = null, b = null] = values.map((each) => (typeof each === "string" && !takesText ? Number(each) : each));
    return apply(operator, a, b);
  }

  /** The right side alone may settle whether the whole is true. */
  #either(operator: string, [left = null, right = null]: Formula[], pass: Pass): Concrete | undefined {
    const first = this.value(left, pass);
    if (first !== undefined) return goesOn(operator, first) ? this.value(right, pass) : first;
    const second = operator === "??" ? undefined : this.value(right, pass);
    return second === (operator === "||") ? second : undefined;
  }

  #byteOnTrial(offset: number): number | undefined {
    const trial = this.#trial;
    const byte = trial && "bytes" in trial.change ? trial.change.bytes[offset - trial.change.offset] : undefined;
    if (trial && byte !== undefined) trial.isUsed = true;
    return byte;
  }

  #read(definition: ReadDefinition, pass: Pass): Concrete | undefined {
    const [{ source }, { as, isBigInt, encoding }] = [this, definition];
    const { offset, size, order } = this.locate(definition, pass);
    if (!source || offset === undefined) return undefined;
    if (as === "to zero" || as === "to low byte") return sizeUpTo(source, offset, as === "to zero" ? 0 : 0x7f);
    if (size === undefined || size > MAX_TEXT_SIZE || offset + size > source.size) return undefined;
    const bytes = source.read(offset, size).map((byte, index) => this.#byteOnTrial(offset + index) ?? byte);
    if (as === "text")
      return Buffer.isEncoding(encoding ?? "utf8")
        ? Buffer.from(bytes).toString(encoding as BufferEncoding)
        : undefined;
    if (as === "uleb128") return bytes.reduceRight((value, byte) => value * 0x80 + (byte & 0x7f), 0);
    if (size > 1 && !order) return undefined;
    const value = decodeNumber(bytes, as, order === "LE");
    return isBigInt ? value : Number(value);
  }
}

/** Up to and with the first byte that is at most `last`. */
function sizeUpTo(source: ByteSource, offset: number, last: number): number | undefined {
  const limit = Math.min(source.size, offset + MAX_SCANNED);
  for (let at = offset; at < limit; at += MAX_TEXT_SIZE) {
    const index = source.read(at, Math.min(MAX_TEXT_SIZE, limit - at)).findIndex((byte) => byte <= last);
    if (index >= 0) return at + index + 1 - offset;
  }
  return undefined;
}
