import type MagicString from "magic-string";
import { type Site, type Unit, WATCHER } from "./sites";
import type { ClassNode, FunctionNode, Node } from "./syntax";

/** The variable that holds a function's place in the tree of calls. */
export const CONTEXT = `${WATCHER}c`;

/** What the units of one module share. */
export interface Rewrite {
  readonly text: string;
  readonly edits: MagicString;
  addUnit(node: Node, name: string | undefined): Unit;
  /** Told of each function and class once its own edits are made. */
  defined?: (node: FunctionNode | ClassNode, parent: Node | undefined, scope: Scope) => void;
}

/**
 * The edits to one function. They only add text around expressions, and never a line break, so the program's own
 * operations run as they did, in order, on the same lines.
 */
export class Scope {
  readonly #shadows = new Set<string>();
  #tempsInUse = 0;
  #tempCount = 0;
  /** The variables that it stores elements in. */
  readonly lists = new Set<string>();
  /** Statements to run as it starts. */
  readonly opening: string[] = [];

  constructor(
    readonly rewrite: Rewrite,
    readonly unit: Unit,
    readonly parent: Scope | undefined,
    private readonly names: ReadonlySet<string>,
    readonly isAsync = false,
  ) {}

  /** The first two arguments of a call to the watcher. */
  site({ range: [start, end] }: Node, details?: Omit<Site, "start" | "end">): string {
    return `${CONTEXT},${this.unit.sites.push({ start, end, ...details }) - 1}`;
  }

  temp(): string {
    this.#tempCount = Math.max(this.#tempCount, ++this.#tempsInUse);
    return `${WATCHER}${this.#tempsInUse}`;
  }

  /** Frees the temporaries that `work` takes, which keeps stack frames small. */
  borrowing<Result>(work: () => Result): Result {
    const inUse = this.#tempsInUse;
    const result = work();
    this.#tempsInUse = inUse;
    return result;
  }

  /** The variable that holds a variable's tag. Namesakes in one function share it: a tag says which value it is for. */
  shadow(name: string): string | undefined {
    if (!this.names.has(name)) return this.parent?.shadow(name);
    const shadow = `${WATCHER}_${name}`;
    this.#shadows.add(shadow);
    return shadow;
  }

  /** A later edit goes around an earlier one. */
  wrap({ range: [start, end] }: Node, before: string, after: string): void {
    this.rewrite.edits.prependRight(start, before).appendLeft(end, after);
  }

  get prologue(): string {
    const temps = Array.from({ length: this.#tempCount }, (_, index) => `${WATCHER}${index + 1}`);
    const variables = [`${CONTEXT}=${WATCHER}.enter(${this.unit.id})`, ...temps, ...this.#shadows];
    return `;var ${variables.join()};${this.opening.join("")}`;
  }

  /** An expression that ends the call, and has the value that it is given. */
  leaving(value: string, tag: string): string {
    return `${this.leavingStart}${value},${tag})`;
  }

  get leavingStart(): string {
    return this.isAsync ? `${WATCHER}.settle(` : `${WATCHER}.leave(${CONTEXT},`;
  }
}
