import { keyOf, sortOf } from "../graph/equality";
import { itemsOf } from "../graph/lists";
import { apply, applyUnary, type Concrete, goesOn, isNumeric, LOGICAL } from "../graph/operators";
import { constantOf, plain } from "../graph/plain";
import { resultOf } from "../graph/summaries";
import type { Carried, Final, Guard, Input, Loop, Operation, Point, Value } from "../graph/values";
import { exactly, includes, isWithin } from "../integers/integer";
import { spelledLengthOf } from "./lengths";
import type { Linear } from "./linear";
import { guardsToRepeat } from "./loops";
import { guardsAt } from "./narrowing";
import { rangeAt, rangeOf } from "./range";
import { writtenOut } from "./unrolling";

/** The values that a run takes as given. `pass` counts the passes of the innermost loop around the value. */
export type Given = (value: Value, pass: number) => Concrete | undefined;

export type Inputs = readonly (readonly [Value, Concrete])[];

/** Each value, and every one that is equal to it, is the constant beside it. */
export function giving(inputs: Inputs): Given {
  const byKey = new Map(inputs.map(([value, concrete]) => [keyOf(value), concrete]));
  const sorts = inputs.map(([value]) => sortOf(value));
  return (value) => (sorts.includes(sortOf(value)) ? byKey.get(keyOf(value)) : undefined);
}

/** One pass of a loop, or with no loop the code outside all of them. */
export interface Pass {
  readonly loop: Loop | undefined;
  readonly index: number;
  readonly outer: Pass | undefined;
  readonly previous: Pass | undefined;
  readonly values: Map<Value, Concrete | undefined>;
}

export const MAX_PASSES = 256;
const MAX_DEPTH = 400;
const FUEL = 6000;

export function firstPass(loop: Loop | undefined, outer?: Pass): Pass {
  return { loop, index: 0, outer, previous: undefined, values: new Map() };
}

export function nextPass(previous: Pass): Pass {
  return { ...previous, index: previous.index + 1, previous, values: new Map() };
}

/** Carries out the graph's own operations on concrete inputs. What rests on an input that is not given is undefined. */
export class Run {
  readonly start = firstPass(undefined);
  private depth = 0;

  constructor(
    private readonly given: Given,
    /** Steps left. */
    public fuel = FUEL,
  ) {}

  value(wanted: Value, current = this.start): Concrete | undefined {
    const value = plain(wanted);
    if (value.kind === "constant") return value.value ?? null;
    let pass: Pass | undefined = current;
    while (pass && pass.loop !== value.at.loop) pass = pass.outer;
    pass ??= current;
    if (pass.values.has(value)) return pass.values.get(value);
    if (this.fuel-- <= 0 || this.depth > MAX_DEPTH) return undefined;
    this.depth++;
    const given = this.given(value, pass.index);
    const result = given === undefined ? this.compute(value, pass) : given;
    this.depth--;
    pass.values.set(value, result);
    return result;
  }

  /** A boolean comes out as 0 or 1. */
  number(value: Value, pass = this.start): number | undefined {
    const result = this.value(value, pass);
    return isNumeric(result) || typeof result === "boolean" ? Number(result) : undefined;
  }

  sum({ constant, terms }: Linear, pass = this.start): number | undefined {
    const total = terms.reduce((sum, { value, factor }) => sum + factor * (this.number(value, pass) ?? NaN), constant);
    return Number.isNaN(total) ? undefined : total;
  }

  /** Whether a test holds. One side may settle `&&` and `||`, and what is proven of an unknown value may settle the rest. */
  truth(given: Value, pass = this.start): boolean | undefined {
    const test = plain(given);
    const value = this.value(test, pass);
    if (value !== undefined) return Boolean(value);
    if (this.fuel-- <= 0 || this.depth > MAX_DEPTH) return undefined;
    this.depth++;
    const truth = this.settle(test, pass);
    this.depth--;
    return truth;
  }

  /** Whether a guard lets this pass through. */
  passes({ test, holds }: Guard, pass = this.start): boolean | undefined {
    const truth = this.truth(test, pass);
    return holds ? truth : negated(truth);
  }

  private settle(test: Value, pass: Pass): boolean | undefined {
    if (test.kind === "unary" && test.operator === "!") return negated(this.truth(test.operand, pass));
    if (test.kind === "operation" && (test.operator === "&&" || test.operator === "||")) {
      const sides = [test.left, test.right].map((side) => this.truth(side, pass));
      const settling = test.operator === "||";
      return sides.includes(settling) ? settling : sides.includes(undefined) ? undefined : !settling;
    }
    const range = rangeOf(test);
    if (!range.isWhole) return undefined;
    return includes(range, 0) ? (range.min === range.max ? false : undefined) : true;
  }

  private compute(value: Value, pass: Pass): Concrete | undefined {
    switch (value.kind) {
      case "operation":
        return this.operate(value, pass);
      case "unary": {
        const operand = this.value(value.operand, pass);
        return operand === undefined ? undefined : applyUnary(value.operator, operand);
      }
      case "choice": {
        const outcome = this.truth(value.test, pass);
        return outcome === undefined ? undefined : this.value(outcome ? value.yes : value.no, pass);
      }
      case "carried":
        return this.carry(value, pass);
      case "final":
        return this.finish(value, pass) ?? this.whenWrittenOut(value, pass);
      case "load": {
        const items = itemsOf(value.access.memory);
        const item = items ? items[this.number(value.access.position, pass) ?? -1] : writtenOut(value);
        return item && this.value(item, pass);
      }
      case "call": {
        const result = resultOf(value);
        return result && this.value(result, pass);
      }
      case "input":
        return this.read(value, pass);
      default:
        return undefined;
    }
  }

  private operate({ operator, left, right }: Operation, pass: Pass): Concrete | undefined {
    const a = this.value(left, pass);
    if (a === undefined) return undefined;
    if (LOGICAL.has(operator)) return goesOn(operator, a) ? this.value(right, pass) : a;
    const b = this.value(right, pass);
    return b === undefined ? undefined : apply(operator, a, b);
  }

  private read(input: Input, pass: Pass): Concrete | undefined {
    const length = input.name === "length" && input.object ? spelledLengthOf(input.object) : undefined;
    if (length) return this.sum(length, pass);
    const imported = constantOf(input);
    return imported && (imported.value ?? null);
  }

  private carry({ loop, start, next }: Carried, pass: Pass): Concrete | undefined {
    if (pass.loop !== loop) return undefined;
    return pass.previous ? this.value(next, pass.previous) : this.value(start, pass.outer);
  }

  /** The inputs of a witness are the reads of each pass, which exist only once the loop is written out. */
  private whenWrittenOut(value: Final, pass: Pass): Concrete | undefined {
    const result = writtenOut(value);
    return result && this.value(result, pass);
  }

  /** An unknown check is taken to pass, as it does on input that works. */
  private finish({ loop, value }: Final, outer: Pass): Concrete | undefined {
    const guards = guardsToRepeat(loop).reverse();
    for (let pass = firstPass(loop, outer); pass.index < MAX_PASSES && this.fuel > 0; pass = nextPass(pass)) {
      const stop = guards.find((guard) => !(this.passes(guard, pass) ?? guard.kind === "check"));
      const isKnown = !stop || (stop.kind !== "check" && this.passes(stop, pass) === false);
      // Each pass is worked out in its turn, so that the last does not recurse through all the others.
      const result = isKnown ? this.value(value, pass) : undefined;
      if (stop ?? !loop.repeatsAt) return result;
    }
    return undefined;
  }
}

function negated(truth: boolean | undefined): boolean | undefined {
  return truth === undefined ? undefined : !truth;
}

/** What a value comes to on some inputs. */
export function evaluate(value: Value, inputs: Inputs): Concrete | undefined {
  return new Run(giving(inputs)).value(value);
}

/** The same as a number. A boolean comes out as 0 or 1. */
export function numberGiven(value: Value, inputs: Inputs): number | undefined {
  return new Run(giving(inputs)).number(value);
}

/** False where some inputs cannot have these values, or where the guards then keep the code from a point. */
export function mayReach(at: Point, inputs: Inputs): boolean {
  const isPossible = ([value, given]: Inputs[number]): boolean => {
    if (!isNumeric(given)) return true;
    const [range, number] = [rangeAt(value, at), Number(given)];
    // A number past 2^53 has been rounded, like the bounds, and so has lost its low bits.
    return Number.isSafeInteger(number) ? includes(range, number) : isWithin(exactly(number), range);
  };
  const run = new Run(giving(inputs));
  return inputs.every(isPossible) && guardsAt(at).every((guard) => run.passes(guard) !== false);
}
