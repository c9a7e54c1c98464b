import type { Basis } from "../knowledge/basis";
import type { Scalar } from "../knowledge/elements";
import type { Storage } from "../program/types/storage";
import type { Node } from "../syntax/ast";
import { storageOf } from "./kinds/storage";
import { nextId } from "./make";
import type { Access, Point, Value } from "./values";

/** An element of any list. Most hold no binary data, so its type is worked out only when someone asks. */
export class Element implements Access {
  readonly id: number;
  readonly direction: "read" | "write";
  readonly order = undefined;
  readonly written: Value | undefined;
  readonly value: Node | undefined;

  constructor(
    readonly node: Node,
    readonly at: Point,
    readonly api: "element" | "item",
    readonly memory: Value,
    readonly target: Node,
    readonly position: Value,
    readonly offset: Node | undefined,
    readonly version: number,
    written?: Value,
    value?: Node,
    private known?: Storage | (() => Storage),
  ) {
    this.written = written;
    this.value = value;
    this.id = nextId(at.body.file);
    this.direction = written ? "write" : "read";
  }

  get storage(): Storage {
    if (typeof this.known === "function") this.known = this.known();
    return this.known ?? storageOf(this.at.body.file, this.target);
  }

  get basis(): Basis {
    return this.storage.basis;
  }

  get scalar(): Scalar | undefined {
    const { kind, element } = this.storage;
    return kind === "typed" ? element : undefined;
  }

  get size(): number {
    return this.scalar?.size ?? 1;
  }

  get unit(): number {
    return this.size;
  }
}
