import type { Linear } from "../../facts/linear";
import { loopsAround } from "../../facts/loops";
import { commonGuard } from "../../graph/guards";
import { isInside } from "../../graph/make";
import { partsOf, sliceOf } from "../../graph/match";
import { ownConstantOf, plain } from "../../graph/plain";
import type { Guard, Loop, Point, Primitive, Value } from "../../graph/values";
import type { LayoutRecord } from "../data/records";
import type { Definition, FieldStep, Formula, Located, LoopDefinition, ReadDefinition, Step } from "../data/steps";
import { type Stop, type Touch, touchOf } from "../walk/events";
import { onFirstPass } from "../walk/loops";
import type { Walk } from "../walk/walk";
import { type NamedPiece, type Piece, pieceOf } from "./pieces";
import type { Row } from "./table";

const MAX_DEPTH = 500;

type Plan = Pick<LayoutRecord, "steps" | "formulas">;

/** The steps that find a record's fields in real bytes. `isOwn` tells the reads that are of those bytes. */
export function planOf(walk: Walk, rows: Row[], stops: Stop[], isOwn: (read: Touch) => boolean): Plan {
  const pieces = rows.flatMap((row, field) =>
    row.map((piece) => ({ piece, field, name: row[0].isOutput ? row[0].name : piece.name })),
  );
  const planner = new Planner(walk, pieces.map(({ piece }) => piece).sort((a, b) => a.id - b.id) as Row, isOwn);
  const events = [...pieces.map((each) => ({ ...each, id: each.piece.id })), ...stops].sort((a, b) => a.id - b.id);
  for (const event of events) {
    if ("piece" in event) planner.addField(event.piece, event.field, event.name === event.piece.name);
    else planner.addStop(event);
  }
  return { steps: planner.steps, formulas: planner.formulas };
}

/** Writes the part of the graph that a record rests on as plain data. */
class Planner {
  readonly steps: Step[] = [];
  readonly formulas: Definition[] = [];
  readonly #known = new Map<Value | Guard, Formula>();
  readonly #loops = new Map<Loop, number>();
  readonly #stepsIn = new Map<Loop, Step[]>();
  readonly #memory: Value;
  /** The loops that bring another such record on each pass. */
  readonly #around: Loop[];
  /** The guards that all fields share. That the record is there at all is taken for granted. */
  readonly #shared = new Set<Guard>();
  /** What the first offset rests on stands for the start of the record. */
  readonly #starts: Set<Value>;
  #depth = 0;

  constructor(
    readonly walk: Walk,
    pieces: Row,
    readonly isOwn: (read: Touch) => boolean,
  ) {
    const [first] = pieces;
    this.#memory = first.memory;
    const staysIn = (loop: Loop) =>
      pieces.every((piece) => isInside(piece, loop) && piece.place.terms.every(({ value }) => !isInside(value, loop)));
    const loops = loopsAround(first.at);
    this.#around = loops.filter((loop, index) => isInside(first.memory, loop) || loops.slice(index).every(staysIn));
    const common = pieces.reduce((guard, { at }) => commonGuard(guard, at.guard), first.at.guard);
    for (let guard = common; guard; guard = guard.outer)
      if (guard.kind !== "loop" || this.#around.length > 0) this.#shared.add(guard);
    const start = loops.filter((loop) => !this.#around.includes(loop)).reduce(onFirstPass, first.place);
    const isInBytes = (part: Value) =>
      (part.kind === "load" && isOwn(touchOf(part))) || walk.things.get(part)?.sizeOf === first.memory;
    this.#starts = new Set(start.terms.map(({ value }) => value).filter((value) => !sliceOf([value]).some(isInBytes)));
  }

  addField(piece: NamedPiece, field: number, isNamed: boolean): void {
    const { at, use, raw } = piece;
    const step: FieldStep = { kind: "field", field, when: this.#when(at), ...this.#located(piece) };
    const isInReach = use && (!use.at.loop || isInside(piece, use.at.loop));
    const isShown = piece.form !== "array" && !(use && this.walk.things.get(use.value)?.view);
    if (!isNamed) step.named = false;
    else if (use && piece.isOutput && use.at.loop === at.loop && use.at.guard !== at.guard)
      step.named = this.#when(use.at);
    if (isInReach && isShown) {
      Object.assign(step, { decoded: this.#formula(use.value), decodedIn: this.#loopSlot(use.at.loop) });
      const own = raw && this.#formula(raw.value);
      if (own && typeof own === "object") step.raw = { slot: own.slot, shift: raw.shift, isBigInt: raw.isBigInt };
    }
    this.#stepsOf(at.loop).push(step);
  }

  addStop({ at, node, reason }: Stop): void {
    this.#stepsOf(at.loop).push({ kind: "stop", when: this.#when(at, true), line: node.loc.start.line, reason });
  }

  #stepsOf(loop: Loop | undefined): Step[] {
    const slot = this.#loopSlot(loop);
    if (!loop || slot === undefined) return this.steps;
    const known = this.#stepsIn.get(loop);
    const steps = known ?? [];
    if (!known) this.#stepsOf(loop.at.loop).push({ kind: "loop", slot, when: this.#when(loop.at), steps });
    this.#stepsIn.set(loop, steps);
    return steps;
  }

  #loopSlot(loop: Loop | undefined): number | undefined {
    if (!loop || this.#around.includes(loop)) return undefined;
    // The loop around it may rest on it.
    this.#loopSlot(loop.at.loop);
    const known = this.#loops.get(loop);
    if (known !== undefined) return known;
    const definition: LoopDefinition = { kind: "loop", variables: [], repeats: false, line: loop.node.loc.start.line };
    const { slot } = this.#define(definition, loop.at);
    this.#loops.set(loop, slot);
    definition.repeats = loop.repeatsAt ? this.#when(loop.repeatsAt) : false;
    return slot;
  }

  #define(definition: Definition, { loop }: Point): { slot: number } {
    definition.loop = this.#loopSlot(loop);
    return { slot: this.formulas.push(definition) - 1 };
  }

  #operate(at: Point, operator: string, ...operands: Formula[]): Formula {
    return this.#define({ kind: "operation", operator, operands }, at);
  }

  /** Whether the code gets to a point from the top of its loop. For a stop nothing is taken for granted. */
  #when(at: Point, isStop = false): Formula {
    const { guard, loop } = at;
    if (!guard || (guard === loop?.at.guard && !this.#around.includes(loop))) return true;
    const known = this.#known.get(guard);
    if (known !== undefined) return known;
    const tested = this.#formula(guard.test);
    const test = guard.holds ? tested : this.#operate(at, "!", tested);
    const isAssumed = this.#shared.has(guard) || (guard.kind === "check" && !isStop);
    const [outer, own] = [
      this.#when({ ...at, guard: guard.outer }),
      isAssumed ? this.#operate(at, "assumed", test) : test,
    ];
    const whole = outer === true ? own : this.#operate(at, "&&", outer, own);
    this.#known.set(guard, whole);
    return whole;
  }

  #located({ at, place, length, isLittle }: Piece): Located {
    return {
      offset: this.#sum(place, at),
      size: length ? this.#sum(length, at) : null,
      isLittleEndian: isLittle ? this.#formula(isLittle) : true,
    };
  }

  #sum({ constant, terms }: Linear, at: Point): Formula {
    return terms.reduce<Formula>((total, { value, factor }) => {
      const own = this.#formula(value);
      return this.#operate(at, "+", total, factor === 1 ? own : this.#operate(at, "*", own, factor));
    }, constant);
  }

  #formula(given: Value): Formula {
    const value = plain(given);
    const known = this.#known.get(value);
    if (known !== undefined || this.#depth > MAX_DEPTH) return known ?? null;
    this.#depth++;
    // Its loop may rest on it.
    this.#loopSlot(value.at.loop);
    const formula = this.#known.get(value) ?? this.#written(value);
    this.#depth--;
    this.#known.set(value, formula);
    return formula;
  }

  #written(value: Value): Formula {
    const { at } = value;
    const constant = ownConstantOf(value);
    if (constant) return this.#literal(constant.value);
    const { given, sizeOf, view, made } = this.walk.things.get(value) ?? {};
    const otherwise = this.#starts.has(value) ? 0 : null;
    if (sizeOf === this.#memory) return this.#operate(at, "size");
    if (view?.memory === this.#memory || made) return true;
    if (given) return this.#define({ kind: "given", name: given, otherwise }, at);
    if (otherwise !== null) return otherwise;
    const operands = () => partsOf(value).map((part) => this.#formula(part));
    switch (value.kind) {
      case "operation":
      case "unary":
        return this.#operate(at, value.operator, ...operands());
      case "choice":
        return this.#operate(at, "?", ...operands());
      case "call":
        return this.#define({ kind: "call", operator: value.global ?? "", operands: operands() }, at);
      case "final":
        return this.#formula(value.value);
      case "carried": {
        const loop = this.formulas[this.#loopSlot(value.loop) ?? -1];
        if (loop?.kind !== "loop") return null;
        const variable: Definition = { kind: "variable", start: null, next: null };
        const formula = this.#define(variable, at);
        this.#known.set(value, formula);
        loop.variables.push(formula.slot);
        Object.assign(variable, { start: this.#formula(value.start), next: this.#formula(value.next) });
        return formula;
      }
      case "load":
        return this.#read(touchOf(value));
      default:
        return null;
    }
  }

  #literal(value: Primitive): Formula {
    const at = this.walk.start;
    if (value === undefined || value === null) return this.#operate(at, "nothing");
    if (typeof value === "bigint")
      return this.#define({ kind: "call", operator: "BigInt", operands: [String(value)] }, at);
    return typeof value === "number" && !Number.isFinite(value) ? this.#operate(at, "Number", String(value)) : value;
  }

  #read(read: Touch): Formula {
    const { at, scalar, encoding } = read;
    const as = this.isOwn(read) ? readingOf(read) : undefined;
    if (!as) return null;
    const located = this.#located(pieceOf(read));
    return this.#define({ kind: "read", as, isBigInt: scalar?.isBigInt ?? false, encoding, ...located }, at);
  }
}

function readingOf({ form, scalar, typeName, isLittle }: Touch): ReadDefinition["as"] | undefined {
  if (form === "to zero" || form === "to low byte") return form;
  if (form === "text") return typeName === undefined && !isLittle ? form : undefined;
  return form === "number" ? scalar?.kind : typeName === "uleb128" ? typeName : undefined;
}
