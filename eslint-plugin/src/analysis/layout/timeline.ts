import { countUpTo } from "../collections";
import type { Analysis } from "../file";
import { contains, isJump, type Loop, loopsAround, type Node } from "../syntax/ast";
import { canPrecede, unconditionalRegion } from "../syntax/control-flow";
import { someNode } from "../syntax/walk";
import { distance, type Linear, linearOf, plus, times, type Unknown } from "../values/numbers/linear";
import { counterOf, startOf } from "../values/numbers/loops";
import { timeOf } from "../program/writes";

/** Moves in other branches that are passed over in the search for the one that ran last. */
const MAX_SKIPPED_MOVES = 256;

export interface Move {
  node: Node;
  /** Where the cursor is afterwards, or undefined if that is not known. */
  to(before: Linear, timeline: Timeline): Linear | undefined;
}

/** Where a cursor stood at a point past which it cannot be traced. */
export interface Position extends Unknown {
  timeline: Timeline;
  /** Set for the top of a pass through a loop. */
  loop?: Loop;
}

export function isPosition(unknown: Unknown): unknown is Position {
  return "timeline" in unknown;
}

/** Follows, through one function, a cursor that calls move. `linearOf` follows only assignments. */
export class Timeline {
  readonly entry: Linear;
  readonly #file: Analysis;
  readonly #moves: (Move & { time: number; after?: Linear })[];

  /** `label` is what the code calls the cursor. */
  constructor(
    file: Analysis,
    readonly label: string,
    readonly body: Node,
    moves: Move[],
    start?: Linear,
  ) {
    this.#file = file;
    this.entry = start ?? this.#position(body, "entry");
    this.#moves = moves.map((move) => ({ ...move, time: timeOf(move.node, move.node.range[1]) }));
    this.#moves.sort((a, b) => a.time - b.time);
    for (const move of this.#moves) {
      move.after = move.to(this.during(move.node), this) ?? this.#position(move.node, "after");
    }
  }

  /** The position just before a node is evaluated. */
  before(node: Node): Linear {
    return this.#at(node, timeOf(node, node.range[0]));
  }

  /** The position once a call's arguments are evaluated, and before the call itself moves it. */
  during(call: Node): Linear {
    return this.#at(call, timeOf(call, call.range[1] - 0.5));
  }

  /** The position when the function ends, where every path leaves it the same. */
  atExit(): Linear | undefined {
    const last = this.#moves.at(-1);
    if (!last) return this.entry;
    const block = "body" in this.body && !Array.isArray(this.body.body) ? (this.body.body as Node) : this.body;
    const leavesEarly = (node: Node) => node.type === "ReturnStatement" && node.range[1] < last.node.range[0];
    return someNode(this.#file, block, leavesEarly) ? undefined : this.#at(block, Infinity);
  }

  /** How far one pass through a loop moves the cursor, where that is always the same. */
  strideOf(loop: Loop): number | undefined {
    const last = this.#moves[this.#countUpTo(loop.range[1]) - 1];
    const isPlain = last && loopsAround(last.node)[0] === loop && !someNode(this.#file, loop.body, isJump);
    if (!isPlain || !last.after) return undefined;
    const region = unconditionalRegion(this.#file, last.node);
    const runsEveryPass = region.parent === loop || contains(region, loop);
    return runsEveryPass ? distance(last.after, this.#position(loop, "pass", loop)) : undefined;
  }

  #countUpTo(time: number): number {
    return countUpTo(this.#moves, time, (move) => move.time);
  }

  #at(node: Node, time: number): Linear {
    const loop = loopsAround(node).find(({ range }) => this.#countUpTo(range[1]) > this.#countUpTo(range[0]));
    const count = this.#countUpTo(time);
    for (let index = count - 1; index >= 0; index--) {
      const move = this.#moves[index];
      if (!move || (loop && !loopsAround(move.node).includes(loop))) break;
      const isLate = count - index > MAX_SKIPPED_MOVES;
      const finished = loopsAround(move.node).findLast((around) => !contains(around, node) || around === node);
      const step = finished ?? move.node;
      const hasRun = contains(unconditionalRegion(this.#file, step), node);
      const after = hasRun ? (finished ? this.#afterLoop(finished) : move.after) : undefined;
      if (after) return after;
      if (hasRun || isLate || canPrecede(step, node)) return this.#position(step, "past");
    }
    return loop ? this.#position(loop, "pass", loop) : this.entry;
  }

  #afterLoop(loop: Loop): Linear | undefined {
    const stride = this.strideOf(loop);
    const count = stride === undefined ? undefined : passCountOf(this.#file, loop);
    return count && stride !== undefined ? plus(this.before(loop), times(count, stride)) : undefined;
  }

  #position(node: Node, point: string, loop?: Loop): Linear {
    const position: Position = {
      key: `${this.label} ${point} ${node.range.join("-")}`,
      node,
      factor: 1,
      timeline: this,
      loop,
    };
    return { constant: 0, unknowns: [position] };
  }
}

/** `end - start` for `for (let i = start; i < end; i++)`, which need not be a constant. */
function passCountOf(file: Analysis, loop: Loop): Linear | undefined {
  const test = loop.type === "ForStatement" ? loop.test : undefined;
  if (test?.type !== "BinaryExpression" || test.operator !== "<") return undefined;
  const counter = counterOf(file, test.left);
  if (counter?.loop !== loop || counter.step !== 1) return undefined;
  return plus(linearOf(file, test.right), times(startOf(file, counter), -1));
}
