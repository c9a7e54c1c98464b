import type { Analysis } from "../../file";
import type { Node } from "../../syntax/ast";
import type { Access, AccessDetails, Event, LoopRun, Path } from "./events";
import { newKey, UNDEFINED, unknown } from "./terms";
import type { Cell, Frame, Instance, Read, Site, Value } from "./values";

/** After this many expressions no more calls are followed. */
const STEPS_FOR_CALLS = 30_000;
const MAX_STEPS = 80_000;
/** A call that goes on for this many expressions without touching bytes is about something else. */
const MAX_IDLE_STEPS = 800;
/** Keeps the stack safe on any input. */
const MAX_NESTING = 300;

/** What the cells hold at one point in the code, on the paths that lead there. */
export interface State {
  /** Only the cells that no longer hold their first value. */
  values: Map<Cell, Value>;
  path: Path;
  /** Set where no path leads here. */
  isDead: boolean;
}

/** A path that has left its statement, and is taken up again where it lands. */
export interface Jump {
  kind: "return" | "break" | "continue";
  label?: string;
  state: State;
  value?: Value;
}

/** Thrown to end a run early. What it has found so far still holds. */
export class Halt extends Error {}

/** One walk through a function and all that it calls. */
export class Run {
  state: State = { values: new Map(), path: [], isDead: false };
  frame: Frame;
  jumps: Jump[] = [];
  /** Where events are added: the run's own list, or that of the loop being followed. */
  events: Event[] = [];
  loop?: LoopRun;
  steps = 0;
  nesting = 0;
  /** The step at which bytes were last touched, or the outermost call began. */
  busyAt = 0;
  /** Functions that have proved long and touched no bytes. */
  readonly idlers = new Set<Node>();
  isCutShort = false;
  /** The call whose accesses are wanted. Nothing is recorded without one. */
  top?: Frame;
  /** The function that becomes `top` when it is called. */
  focus?: Node;
  /** What `top` returns. */
  result?: Value;
  /** A method that counts as part of `top`. */
  companion?: Node;
  /** What each name and member in the traced function's own text stood for. */
  readonly seen = new Map<Node, Value>();
  /** The functions and classes that it made. */
  readonly closures = new Map<Node, Instance>();
  /** The last call of each function. */
  readonly frames = new Map<Node, Frame>();
  /** What it takes the cells of earlier runs to hold. */
  readonly inherited = new Map<Cell, Value>();
  /** The bodies that ran only to set things up: its own, constructors, and functions called where they stand. */
  readonly setUpBy = new Set<Node>();
  readonly files = new Set<Analysis>();
  /** The cells that each loop changed when it was last followed. */
  readonly carriedBy = new Map<Node, Cell[]>();
  readonly tooLongToUnroll = new Set<Node>();
  /** Set where what it makes stands for an object that code in other files has had its hands on. */
  isForeign = false;

  constructor(
    readonly file: Analysis,
    body: Node,
  ) {
    this.frame = { file, body, variables: new Map(), run: this, depth: 0, receiver: UNDEFINED };
    this.setUpBy.add(body);
    this.files.add(file);
  }

  get isIdle(): boolean {
    const isWanted = this.top !== undefined || this.frame.isConstructor === true;
    return this.frame.depth > 0 && this.steps - this.busyAt > (isWanted ? MAX_IDLE_STEPS : MAX_IDLE_STEPS / 8);
  }

  get mayFollowCalls(): boolean {
    return this.steps < STEPS_FOR_CALLS && !this.isIdle;
  }

  /** Each call is paired with a decrement of `nesting`. */
  descend(): void {
    if (++this.steps < MAX_STEPS && ++this.nesting < MAX_NESTING) return;
    this.isCutShort = true;
    throw new Halt();
  }

  /** Does some work, and keeps what it found if it is halted. A loop that was not finished proves nothing. */
  attempt(work: () => void): this {
    const { events } = this;
    try {
      work();
    } catch (error) {
      if (!(error instanceof Halt)) throw error;
      this.events = events;
    }
    return this;
  }

  siteAt(node: Node): Site {
    return { node, frame: this.frame };
  }

  record(event: Event): void {
    if (this.top && !this.state.isDead) this.events.push(event);
  }

  access(node: Node, details: AccessDetails): Access {
    const access: Access = {
      kind: "access",
      site: this.siteAt(node),
      path: this.state.path,
      loop: this.loop,
      ...details,
    };
    this.record(access);
    if (this.top && details.form === "number" && !details.view.isAssumed) this.busyAt = this.steps;
    return access;
  }

  newCell(name: string, first: Value, details?: Partial<Cell>): Cell {
    return { name, first, run: this, born: newKey(), ...details };
  }

  newInstance(details?: Partial<Instance>): Instance {
    return { kind: "instance", members: new Map(), run: this, born: newKey(), isOpen: false, ...details };
  }

  /** The result of something that cannot be followed, called by its text. */
  unknownAt(node: Node): Value {
    const isShort = node.range[1] - node.range[0] <= 40;
    return isShort ? unknown(this.frame.file.sourceCode.getText(node), this.frame.depth + 0.5) : unknown();
  }
}

export function valueRead(access: Access): Read {
  const type = access.form === "text" ? "text" : access.scalar?.isBigInt ? "bigint" : undefined;
  return {
    kind: "read",
    key: newKey(),
    weight: 1,
    reads: access.form === "number" ? [access] : undefined,
    type,
    access,
  };
}
