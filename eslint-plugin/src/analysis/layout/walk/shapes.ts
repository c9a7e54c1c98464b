import { assuming } from "../../graph/guards";
import type { Value } from "../../graph/values";
import type { Located } from "../../program/imports/locate";
import type { Node } from "../../syntax/ast";
import { quoted } from "../../syntax/quoted";
import type { Direction } from "../data/records";
import { NESTED_SHAPE, type Shape, type Source, UNKNOWN_SHAPE } from "../struct-shapes";
import { shapeAcrossFiles, shapeOf } from "../structs";
import { builtInValue, isText } from "./built-ins";
import { enter } from "./calls";
import { cellOf, heldBy, store } from "./cells";
import { branch, forEachArm, isChoiceOf } from "./conditions";
import { earlierValue } from "./earlier";
import { type TouchDetails, touchOf } from "./events";
import { counterCell, repeat } from "./loops";
import { getMember } from "./members";
import { littleIn } from "./numbers";
import { newObject, type View } from "./things";
import { sizeOf, touch } from "./views";
import { numberIn, type Walk } from "./walk";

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
interface ShapeUse {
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

/** What lies around a field. */
interface Surroundings {
  /** The values of the earlier members of the records around it. */
  earlier: ReadonlyMap<string, Value>;
  /** The end of the nearest region. */
  limit?: Value;
}

/** Records the accesses of a field type at an offset in its view. */
export function layOut(walk: Walk, type: Value, use: ShapeUse, offset: Value): Placed {
  use.view.isAssumed = false;
  const end = counterCell(walk, "end", offset);
  const value = forEachArm(walk, type, (arm) => {
    const placed = new ShapeLayout(walk, use).place(walk.things.get(arm)?.shape ?? UNKNOWN_SHAPE, offset, undefined, {
      earlier: new Map(),
    });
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

  place(shape: Shape, start: Value, member: string | undefined, around: Surroundings): Placed {
    const { walk } = this;
    const { members, element, inner, choice, expected } = shape;
    if (members && (this.#membersLeft -= members.length) >= 0) return this.#struct(shape, start, member, around);
    if (choice && (this.#membersLeft -= choice.cases.length) >= 0) return this.#choice(choice, start, member, around);
    const { offset, count } = this.#lengthOf(shape, start, member, around);
    const isList = element && (untilOf(shape) ?? !(element.scalar ?? hasNoParts(element)));
    if (isList) return this.#list(shape, element, count, offset, member, around);
    const extent = this.#sizeOf(shape, count, offset, around);
    const end = walk.plus(offset, extent);
    if (inner) {
      const filling = hasNoParts(inner) ? { ...inner, length: "toEnd" as const } : inner;
      return { end, value: this.place(filling, offset, member, { ...around, limit: end }).value };
    }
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

  /** `offset` is where the data starts, which is after its prefix. */
  #lengthOf(
    { length }: Shape,
    start: Value,
    path: string | undefined,
    around: Surroundings,
  ): { offset: Value; count?: Value } {
    const { walk } = this;
    if (typeof length === "number") return { offset: start, count: walk.constant(length) };
    if (typeof length !== "object") return { offset: start };
    const prefix = length.prefix && this.place(length.prefix, start, path ? `${path}.length` : "length", around);
    const stored = prefix?.value ?? this.#valueOf(length, around);
    return { offset: prefix?.end ?? start, count: length.minus ? walk.operate("-", stored, length.minus) : stored };
  }

  #valueOf({ count, member, formula }: Source, around: Surroundings): Value {
    if (member === undefined) return count ?? this.#call(formula, [], around);
    const [first = "", ...rest] = around.earlier.has(member) ? [member] : member.split(".");
    return rest.reduce(
      (owner, name) => getMember(this.walk, owner, name),
      around.earlier.get(first) ?? this.walk.unknown(),
    );
  }

  /** Follows a function of the definition, whose last argument is the earlier members. */
  #call(code: Located | undefined, args: Value[], { earlier }: Surroundings): Value {
    const { walk } = this;
    if (!code) return walk.unknown();
    const record = newObject(walk, { made: "open" });
    for (const [name, value] of earlier) store(walk, cellOf(walk, record, name), value);
    return enter(walk, earlierValue(walk, code), {
      node: walk.node,
      name: "",
      receiver: undefined,
      args: [...args, record],
    });
  }

  #choice(
    { tag, cases }: NonNullable<Shape["choice"]>,
    start: Value,
    path: string | undefined,
    around: Surroundings,
  ): Placed {
    const { walk } = this;
    const [selector, end] = [this.#valueOf(tag, around), counterCell(walk, "end", start)];
    const from = (index: number): Value => {
      const { key, shape } = cases[index] ?? {};
      const own = () => {
        const placed = shape ? this.place(shape, start, path, around) : { end: walk.unknown(), value: walk.unknown() };
        store(walk, end, placed.end);
        return placed.value;
      };
      return key === undefined ? own() : branch(walk, isTag(walk, selector, key), own, () => from(index + 1));
    };
    const value = from(0);
    return { end: heldBy(walk, end) ?? start, value };
  }

  #typeOf({ type, scalar, element, order, variableOrder, ends }: Shape): TouchDetails {
    const number = scalar ?? element?.scalar;
    const [own, lent] = [littleIn(this.walk, order), variableOrder ? variableOrder.isLittleEndian : this.use.isLittle];
    const isLittle = number && number.size > 1 ? (own ?? lent ?? this.walk.unknown()) : own;
    if (ends) return { form: ends === "zero" ? "text" : "bytes", typeName: type, isLittle };
    if (number) return { form: element ? "array" : "number", scalar: number, isLittle };
    return type === "text" ? { form: "text", isLittle } : { form: "bytes", typeName: type === "?" ? "unknown" : type };
  }

  #sizeOf(
    { size, length, element, ends, order }: Shape,
    count: Value | undefined,
    offset: Value,
    { limit }: Surroundings,
  ): Value {
    const { walk } = this;
    if (size !== undefined) return walk.constant(size);
    if (ends && !order)
      return (
        touch(walk, this.use.view, "read", offset, { form: ends === "zero" ? "to zero" : "to low byte" }).load ?? offset
      );
    if (length === "toEnd") return walk.operate("-", limit ?? sizeOf(walk, this.use.view), offset);
    const each = element ? element.size : 1;
    return count && each !== undefined ? walk.times(count, each) : walk.unknown();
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

  #struct(
    { members = [], size, isNatural, alignment }: Shape,
    start: Value,
    path: string | undefined,
    around: Surroundings,
  ): Placed {
    const { walk } = this;
    const value = newObject(walk, { made: "open" });
    const earlier = new Map(around.earlier);
    const aligned = (end: Value, boundary: number) => {
      const blocks = walk.convert("ceil", walk.operate("/", walk.operate("-", end, start), boundary));
      return walk.plus(start, walk.times(blocks, boundary));
    };
    const padded = (end: Value, boundary: number | undefined) => {
      if (isNatural === false || boundary === 1) return end;
      return isNatural && boundary ? aligned(end, boundary) : walk.unknown();
    };
    let end = start;
    for (const { name, offset, shape } of members) {
      const next = () => (shape.boundary ? aligned(end, shape.boundary) : padded(end, shape.alignment));
      const at = offset === undefined ? next() : walk.plus(start, offset);
      const placed = this.place(shape, at, path === undefined ? name : `${path}.${name}`, { ...around, earlier });
      earlier.set(name, placed.value);
      store(walk, cellOf(walk, value, name), placed.value);
      end = placed.end;
    }
    return { end: size === undefined ? padded(end, alignment) : walk.plus(start, size), value };
  }

  #list(
    shape: Shape,
    element: Shape,
    count: Value | undefined,
    start: Value,
    path: string | undefined,
    around: Surroundings,
  ): Placed {
    const { walk, use } = this;
    const [index, cursor] = [counterCell(walk, "index", walk.constant(0)), counterCell(walk, "", start)];
    walk.tooLongToUnroll.add(walk.node);
    repeat(walk, walk.node, () => {
      const [pass = start, offset = start] = [index, cursor].map((cell) => heldBy(walk, cell));
      const text = path === undefined ? "entry" : `${path}[]`;
      if (offset.kind === "carried") walk.labels.set(offset, { text, name: text, isVariable: true });
      const next = () => {
        const placed = this.place(element, offset, `${path ?? ""}[]`, around);
        store(walk, cursor, placed.end);
        store(walk, index, walk.plus(pass, 1));
        return placed.value;
      };
      const until = untilOf(shape);
      if (until) return assuming(walk.at, this.#call(until, [next()], around), false, "loop");
      const test =
        shape.length === "toEnd"
          ? walk.operate("<", offset, around.limit ?? sizeOf(walk, use.view))
          : walk.operate("<", pass, count ?? walk.unknown());
      const at = assuming(walk.at, test, true, "loop");
      walk.within({ at }, next);
      return at;
    });
    return { end: heldBy(walk, cursor) ?? start, value: walk.unknown() };
  }
}

function hasNoParts(shape: Shape): boolean {
  return shape === UNKNOWN_SHAPE || shape === NESTED_SHAPE;
}

function untilOf({ length }: Shape): Located | undefined {
  return typeof length === "object" ? length.until : undefined;
}

/** Whether `tag` is spelt `key`. A key that the file does not spell out stands in brackets, or after a spread's dots. */
function isTag(walk: Walk, tag: Value, key: string): Value {
  if (/^(?:\[.+\]$|\.\.\.)/s.test(key)) return walk.unknown();
  if (isText(tag)) {
    // The layout reads text with the NULs that pad it.
    const size = tag.kind === "load" ? numberIn(touchOf(tag).extent) : undefined;
    return walk.operate("===", tag, key.padEnd(size ?? 0, "\0"));
  }
  if (key === "true" || key === "false") return key === "true" ? tag : walk.convert("!", tag);
  return walk.operate("===", tag, String(Number(key)) === key ? Number(key) : key);
}
