import { assuming } from "../../graph/guards";
import type { Value } from "../../graph/values";
import type { Node } from "../../syntax/ast";
import { quoted } from "../../syntax/quoted";
import type { Direction } from "../data/records";
import { type Shape, UNKNOWN_SHAPE } from "../struct-shapes";
import { shapeAcrossFiles, shapeOf } from "../structs";
import { builtInValue } from "./built-ins";
import { cellOf, heldBy, store } from "./cells";
import { forEachArm, isChoiceOf } from "./conditions";
import type { TouchDetails } from "./events";
import { counterCell, repeat } from "./loops";
import { getMember } from "./members";
import { littleIn } from "./numbers";
import { newObject, type View } from "./things";
import { sizeOf, touch } from "./views";
import type { Walk } from "./walk";

/** Past this many members, counting nested ones, a struct is one field. */
const MAX_MEMBERS = 400;

/** A value as one of the runtime's field types, or a choice between such. `node` is its code, where that is at hand. */
export function typeIn(walk: Walk, value: Value, node?: Node): Value | undefined {
  if (value.kind === "choice")
    return isChoiceOf(value, (arm) => typeIn(walk, arm) !== undefined)
      ? forEachArm(walk, value, (arm) => typeIn(walk, arm) ?? walk.unknown())
      : undefined;
  const { shape, source } = walk.things.get(value) ?? {};
  if (shape) return value;
  const spelt = (node && shapeOf(walk.frame.body.file, node)) ?? (source && shapeAcrossFiles(source.file, source.node));
  return spelt && walk.unknown({ shape: spelt });
}

export function sizeOfShape(walk: Walk, owner: Value): Value | undefined {
  const type = typeIn(walk, owner);
  const size = type && walk.things.get(type)?.shape?.size;
  return size === undefined ? undefined : walk.constant(size);
}

/** One use of one of the runtime's field types. */
export interface ShapeUse {
  view: View;
  direction: Direction;
  written?: Value | undefined;
  /** For the parts that have no order of their own. */
  isLittle?: Value;
}

interface Placed {
  end: Value;
  value: Value;
}

/** Records the accesses of a field type at an offset in its view. */
export function layOut(walk: Walk, type: Value, use: ShapeUse, offset: Value): Placed {
  use.view.isAssumed = false;
  const end = counterCell(walk, "end", offset);
  const value = forEachArm(walk, type, (arm) => {
    const placed = new ShapeLayout(walk, use).place(
      walk.things.get(arm)?.shape ?? UNKNOWN_SHAPE,
      offset,
      undefined,
      undefined,
    );
    store(walk, end, placed.end);
    return placed.value;
  });
  return { end: heldBy(walk, end) ?? offset, value };
}

class ShapeLayout {
  #membersLeft = MAX_MEMBERS;

  constructor(
    readonly walk: Walk,
    readonly use: ShapeUse,
  ) {}

  /** `record` has the values of the members before it. */
  place(shape: Shape, offset: Value, member: string | undefined, record: Value | undefined): Placed {
    const { walk } = this;
    const { members, element, length, expected } = shape;
    if (members && (this.#membersLeft -= members.length) >= 0) return this.#struct(shape, offset, member);
    const count = this.#count(length, record);
    if (element && !element.scalar) return this.#list(shape, element, count, offset, member, record);
    const extent = this.#sizeOf(shape, count, offset);
    const end = walk.plus(offset, extent);
    if (shape.type === "padding") return { end, value: walk.constant(undefined) };
    const text = expected && quoted(walk.frame.body.file, expected);
    const value = this.#touch(offset, { ...this.#typeOf(shape), extent, member, expected: text });
    if (member !== undefined) walk.labels.set(value, { text: member, name: member, isVariable: true });
    return { end, value: shape.bitFields ? this.#bits(shape, value, member) : value };
  }

  #touch(offset: Value, details: TouchDetails): Value {
    const { view, direction, written } = this.use;
    return (
      touch(this.walk, view, direction, offset, { written: direction === "write" ? written : undefined, ...details })
        .load ?? this.walk.unknown()
    );
  }

  #count(length: Shape["length"], record: Value | undefined): Value | undefined {
    const { walk } = this;
    if (typeof length !== "object") return typeof length === "number" ? walk.constant(length) : undefined;
    if ("count" in length) return length.count;
    return length.member.split(".").reduce((owner, name) => getMember(walk, owner, name), record ?? walk.unknown());
  }

  #typeOf({ type, scalar, element, order, variableOrder, ends }: Shape): TouchDetails {
    const number = scalar ?? element?.scalar;
    const [own, lent] = [littleIn(this.walk, order), variableOrder ? variableOrder.isLittleEndian : this.use.isLittle];
    const isLittle = number && number.size > 1 ? (own ?? lent ?? this.walk.unknown()) : own;
    if (ends) return { form: ends === "zero" ? "text" : "bytes", typeName: type, isLittle };
    if (number) return { form: element ? "array" : "number", scalar: number, isLittle };
    return type === "text" ? { form: "text", isLittle } : { form: "bytes", typeName: type === "?" ? "unknown" : type };
  }

  #sizeOf({ size, length, element, ends, order }: Shape, count: Value | undefined, offset: Value): Value {
    const { walk } = this;
    if (size !== undefined) return walk.constant(size);
    if (ends && !order)
      return (
        touch(walk, this.use.view, "read", offset, { form: ends === "zero" ? "to zero" : "to low byte" }).load ?? offset
      );
    if (length === "toEnd") return walk.operate("-", sizeOf(walk, this.use.view), offset);
    return count ? walk.times(count, element?.size ?? 1) : walk.unknown();
  }

  #bits({ bitFields = [] }: Shape, whole: Value, member: string | undefined): Value {
    const { walk } = this;
    const record = newObject(walk, { made: "open" });
    for (const { name, low, width, isSigned } of bitFields) {
      const bits = builtInValue(walk, "bits", [whole, ...[low, width, isSigned].map((each) => walk.constant(each))]);
      walk.labels.set(bits, { text: member === undefined ? name : `${member}.${name}`, name, isVariable: true });
      store(walk, cellOf(walk, record, name), bits);
    }
    return record;
  }

  #struct({ members = [], size, isNatural, alignment }: Shape, start: Value, path: string | undefined): Placed {
    const { walk } = this;
    const value = newObject(walk, { made: "open" });
    const padded = (end: Value, boundary: number | undefined) => {
      if (isNatural === false || boundary === 1) return end;
      if (!isNatural || !boundary) return walk.unknown();
      const blocks = walk.convert("ceil", walk.operate("/", walk.operate("-", end, start), boundary));
      return walk.plus(start, walk.times(blocks, boundary));
    };
    let end = start;
    for (const { name, offset, shape } of members) {
      const at = offset === undefined ? padded(end, shape.alignment) : walk.plus(start, offset);
      const placed = this.place(shape, at, path === undefined ? name : `${path}.${name}`, value);
      store(walk, cellOf(walk, value, name), placed.value);
      end = placed.end;
    }
    return { end: size === undefined ? padded(end, alignment) : walk.plus(start, size), value };
  }

  #list(
    { length }: Shape,
    element: Shape,
    count: Value | undefined,
    start: Value,
    path: string | undefined,
    record: Value | undefined,
  ): Placed {
    const { walk, use } = this;
    const [index, cursor] = [counterCell(walk, "index", walk.constant(0)), counterCell(walk, "", start)];
    walk.tooLongToUnroll.add(walk.node);
    repeat(walk, walk.node, () => {
      const [pass = start, offset = start] = [index, cursor].map((cell) => heldBy(walk, cell));
      const text = path === undefined ? "entry" : `${path}[]`;
      if (offset.kind === "carried") walk.labels.set(offset, { text, name: text, isVariable: true });
      const test =
        length === "toEnd"
          ? walk.operate("<", offset, sizeOf(walk, use.view))
          : walk.operate("<", pass, count ?? walk.unknown());
      const at = assuming(walk.at, test, true, "loop");
      walk.within({ at }, () => {
        store(walk, cursor, this.place(element, offset, `${path ?? ""}[]`, record).end);
        store(walk, index, walk.plus(pass, 1));
      });
      return at;
    });
    return { end: heldBy(walk, cursor) ?? start, value: walk.unknown() };
  }
}
