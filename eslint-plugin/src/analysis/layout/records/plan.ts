import type { Formula, ReadStep, Step } from "../data/steps";
import { sharedStart } from "../trace/branches";
import { dependsOn, onFirstPass } from "../trace/counts";
import { type Access, type Event, type LoopRun, loopsAroundEvent, type Path } from "../trace/events";
import { allOf } from "../trace/operators";
import { minus, partsOf, someTerm } from "../trace/terms";
import { type Bytes, bytesIn, isTerm, type Primitive, type Term, type Unknown, type Value } from "../trace/values";
import type { Piece } from "./pieces";
import { lineageOf } from "./subjects";

/** The steps that find a record's fields in real bytes. Each piece comes with the index of its field. */
export function planOf(events: Event[], view: Bytes, fields: Map<Piece, number>): Step[] {
  const pieces = [...fields.keys()];
  const [first] = pieces.toSorted((a, b) => a.index - b.index);
  if (!first) return [];
  // A loop that moves none of the fields brings another such record on each pass.
  const around = loopsAroundEvent(first);
  const isAround = (loop: LoopRun) =>
    pieces.every((piece) => loopsAroundEvent(piece).includes(loop) && !dependsOn(piece.offset, loop));
  const depth = around.findIndex((loop) => !isAround(loop));
  const inner = depth === -1 ? [] : around.slice(depth);
  const outer = around[around.length - inner.length - 1];
  const pathOf = (piece: Piece) => (loopsAroundEvent(piece)[around.length - inner.length] ?? piece).path;
  const start = inner.reduceRight(onFirstPass, first.offset);
  return new Planner(view, fields, start).steps(outer?.events ?? events, sharedStart(pieces.map(pathOf)));
}

class Planner {
  readonly #anchored = new Map<Event, Piece[]>();
  /** For the reads, loop variables and loop results that formulas have asked for so far. */
  readonly #slots = new Map<Access | string, number>();
  /** What the first offset rests on stands for the start of the record. */
  readonly #starts: Set<string>;

  constructor(
    readonly view: Bytes,
    readonly fields: Map<Piece, number>,
    firstOffset: Term,
  ) {
    for (const piece of fields.keys())
      this.#anchored.set(piece.anchor, [...(this.#anchored.get(piece.anchor) ?? []), piece]);
    const isGiven = (atom: Term) => !someTerm(atom, (part) => part.kind === "unknown" && this.#isSize(part));
    this.#starts = new Set(partsOf(firstOffset).flatMap(([atom]) => (isGiven(atom) ? atom.key : [])));
  }

  /** Works from the last event back, so that it is known which reads are needed by the time they are met. */
  steps(events: Event[], given: Path): Step[] {
    const when = (path: Path) => this.#formula(allOf(path.slice(sharedStart([given, path]).length)));
    const steps: Step[] = [];
    for (const event of events.toReversed()) {
      for (const piece of this.#anchored.get(event) ?? []) {
        steps.push({
          kind: "field",
          field: this.fields.get(piece) ?? 0,
          when: when(piece.path),
          ...this.#location(piece, piece.offset),
        });
      }
      if (event.kind === "loop") steps.push(...this.#loop(event, when).reverse());
      const slot = event.kind === "access" ? this.#slots.get(event) : undefined;
      if (event.kind !== "access" || slot === undefined) continue;
      const location = this.#location(event, minus(event.offset, this.view.start));
      steps.push({
        kind: "read",
        slot,
        when: when(event.path),
        ...location,
        as: readingOf(event),
        isBigInt: event.scalar?.isBigInt ?? false,
      });
    }
    return steps.reverse();
  }

  #location({ size, order }: Access, offset: Term) {
    return {
      offset: this.#formula(offset),
      size: this.#formula(size),
      isLittleEndian: order === "host" || !order ? true : this.#formula(order),
    };
  }

  #loop(loop: LoopRun, when: (path: Path) => Formula): Step[] {
    const results = loop.results.filter(({ symbol }) => this.#slots.has(symbol.key));
    if (results.length === 0 && ![...this.fields.keys()].some((piece) => loopsAroundEvent(piece).includes(loop)))
      return [];
    const lets = results.map(({ symbol, value }): Step => ({
      kind: "let",
      slot: this.#slot(symbol.key),
      value: this.#formula(value),
    }));
    const variables = loop.variables.map(({ symbol, start, next }) => ({
      slot: this.#slot(symbol.key),
      start: this.#formula(start),
      next: this.#formula(next),
    }));
    const repeats = this.#formula(loop.repeats);
    return [{ kind: "loop", when: when(loop.path), variables, steps: this.steps(loop.events, []), repeats }, ...lets];
  }

  #slot(key: Access | string): number {
    const slot = this.#slots.get(key) ?? this.#slots.size;
    this.#slots.set(key, slot);
    return slot;
  }

  #formula(value: Value | undefined): Formula {
    if (!value) return null;
    if (!isTerm(value)) return true;
    if (this.#starts.has(value.key)) return 0;
    const combined = (operator: string, operands: Value[]) => ({
      operator,
      operands: operands.map((each) => this.#formula(each)),
    });
    switch (value.kind) {
      case "constant":
        return literal(value.value);
      case "operation":
        return combined(value.operator, value.operands);
      case "choice":
        return combined("?", [value.test, value.yes, value.no]);
      case "sum":
        return value.parts.reduce<Formula>((total, [atom, factor]) => {
          const part = factor === 1 ? this.#formula(atom) : { operator: "*", operands: [factor, this.#formula(atom)] };
          return { operator: "+", operands: [total, part] };
        }, value.constant);
      case "read":
        return this.#isOwn(value.access.view) && isReadable(value.access) ? { slot: this.#slot(value.access) } : null;
      default:
        return this.#input(value);
    }
  }

  #input(value: Unknown): Formula {
    if (this.#isSize(value)) return { input: "size" };
    if (value.member?.name === "byteOffset") return 0;
    // A slot that no step fills has no value, which is right for an unknown that belongs to no loop.
    return value.initially === undefined ? { slot: this.#slot(value.key) } : literal(value.initially);
  }

  #isOwn({ memory }: Bytes): boolean {
    return lineageOf(memory) === lineageOf(this.view.memory);
  }

  #isSize({ member }: Unknown): boolean {
    const measured = member && (member.name === "length" || member.name === "byteLength") && bytesIn(member.owner);
    return Boolean(
      measured && this.#isOwn(measured) && (member.name === "byteLength" || (measured.element?.size ?? 1) === 1),
    );
  }
}

function literal(value: Primitive): Formula {
  if (typeof value === "bigint") return { bigint: String(value) };
  // Only their truth is of use, and JSON has no word for most of them.
  if (value === undefined || value === null) return false;
  return typeof value === "number" && !Number.isFinite(value) ? null : value;
}

function isReadable({ form, typeName, encoding = "ascii" }: Access): boolean {
  if (form === "bytes") return typeName === "uleb128";
  return (
    form !== "array" &&
    (form !== "text" || (typeName === undefined && !encoding.includes("16") && !encoding.includes("64")))
  );
}

function readingOf({ form, scalar, encoding }: Access): ReadStep["as"] {
  if (form === "to zero" || form === "to low byte") return form;
  if (form === "text") return encoding === "hex" ? "hex" : "text";
  return scalar?.kind ?? "uleb128";
}
