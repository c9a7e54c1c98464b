import { assuming } from "../../graph/guards";
import { ownNumberOf } from "../../graph/plain";
import type { Value } from "../../graph/values";
import type { Direction } from "../data/records";
import { boundaryOf, NESTED_SHAPE, type Shape, UNKNOWN_SHAPE } from "../struct-shapes";
import { isText } from "./built-ins";
import { invoke } from "./calls";
import { cellOf, load, store } from "./cells";
import { branch, forEachArm } from "./conditions";
import { type TouchDetails, touchOf } from "./events";
import { typeIn } from "./field-types";
import { counterCell, repeat } from "./loops";
import { getMember } from "./members";
import { littleIn } from "./numbers";
import { type Cell, newObject, thingOf, type View } from "./things";
import { sizeOf, touch } from "./views";
import { textIn, type Walk } from "./walk";

/** Past this many members, counting nested ones, a struct is one field. */
const MAX_MEMBERS = 400;

/** One use of one of the runtime's field types. */
interface ShapeUse {
  view: View;
  direction: Direction;
  written?: Value | undefined;
  /** For the parts that have no order of their own. */
  isLittle?: Value | undefined;
}

/** What lies around a field. */
interface Surroundings extends Pick<ShapeUse, "isLittle"> {
  /** Its name, after those of the records around it. */
  path?: string;
  /** An object with the earlier members of those records. */
  earlier: Value;
  /** The end of the nearest region. */
  limit?: Value;
}

/** Records the accesses of a field type at an offset in its view. */
export function layOut(walk: Walk, type: Value, use: ShapeUse, offset: Value): { end: Value; value: Value } {
  use.view.isAssumed = false;
  const layout = new ShapeLayout(walk, use, counterCell(walk, "", offset));
  const around = { earlier: walk.unknown(), isLittle: use.isLittle };
  const value = forEachArm(walk, type, (arm) => layout.place(walk.things.get(arm)?.shape ?? UNKNOWN_SHAPE, around));
  return { end: layout.offset, value };
}

class ShapeLayout {
  #membersLeft = MAX_MEMBERS;

  constructor(
    readonly walk: Walk,
    readonly use: ShapeUse,
    readonly cursor: Cell,
  ) {}

  get offset(): Value {
    return load(this.walk, this.cursor) ?? this.walk.unknown();
  }

  /** Moves past a field, and gives its value. */
  place(shape: Shape, outer: Surroundings): Value {
    const [{ walk }, { members, element, inner, choice, length, expected, bitFields }] = [this, shape];
    const around = { ...outer, isLittle: shape.isLittle ?? outer.isLittle };
    if (members && (this.#membersLeft -= members.length) >= 0) return this.#struct(shape, around);
    if (choice && (this.#membersLeft -= choice.cases.length) >= 0) return this.#choice(choice, around);
    const stated = typeof length === "object" ? this.#valueOf(length, around) : undefined;
    const count = typeof length === "number" ? walk.constant(length) : stated;
    const isList = element && (shape.until ?? !(element.scalar ?? hasNoParts(element)));
    if (isList) return this.#list(shape, element, count, around);
    const [extent, { offset }, { path: member }] = [this.#sizeOf(shape, count, around), this, around];
    const end = walk.plus(offset, extent);
    const filling = inner && hasNoParts(inner) ? { ...inner, length: "toEnd" as const } : inner;
    const filled = filling && this.place(filling, { ...around, limit: end });
    store(walk, this.cursor, end);
    if (filled ?? shape.type === "padding") return filled ?? walk.constant(undefined);
    const { view, direction, written } = this.use;
    const details = { ...this.#typeOf(shape, around), extent, member, expected, bitFields, written };
    const value = touch(walk, view, direction, offset, details).load ?? walk.unknown();
    this.#label(value, member);
    return bitFields ? this.#bits(shape, value, member) : value;
  }

  #label(value: Value, text: string | undefined, name = text): void {
    if (text !== undefined && name !== undefined) this.walk.labels.set(value, { text, name, isVariable: true });
  }

  /** A length or a tag: an earlier member by its name, a function of those, a prefix, one of them less a constant, or a number. */
  #valueOf(source: Value, around: Surroundings): Value {
    const [{ walk }, { path, earlier }] = [this, around];
    const [name, { code, made }] = [textIn(source), thingOf(walk, source)];
    const steps = name !== undefined && thingOf(walk, earlier).cells?.has(name) ? [name] : name?.split(".");
    if (steps) return steps.reduce((owner, step) => getMember(walk, owner, step), earlier);
    if (code) return this.#call(source, [earlier]);
    const prefix = walk.things.get(typeIn(walk, source) ?? source)?.shape;
    if (prefix) return this.place(prefix, { ...around, path: path ? `${path}.length` : "length" });
    const [from, minus] = made ? ["from", "minus"].map((each) => getMember(walk, source, each)) : [];
    return from && minus && from !== source ? walk.operate("-", this.#valueOf(from, around), minus) : source;
  }

  #call(callee: Value, args: Value[]): Value {
    return invoke(this.walk, callee, { node: this.walk.node, name: "", receiver: undefined, args });
  }

  #choice({ tag, cases }: NonNullable<Shape["choice"]>, around: Surroundings): Value {
    const { walk } = this;
    const selector = this.#valueOf(tag, around);
    const from = (index: number): Value => {
      const { key, shape } = cases[index] ?? {};
      const own = () => this.place(shape ?? { type: "padding" }, around);
      return key === undefined ? own() : branch(walk, isTag(walk, selector, key), own, () => from(index + 1));
    };
    return from(0);
  }

  #typeOf(shape: Shape, around: Surroundings): TouchDetails {
    const { type, element, ends } = shape;
    const { scalar, order } = element ?? shape;
    const [own, lent] = [littleIn(this.walk, order), element?.isLittle ?? around.isLittle];
    const isLittle = scalar && scalar.size > 1 ? (own ?? lent ?? this.walk.unknown()) : own;
    if (ends) return { form: ends === "to zero" ? "text" : "bytes", typeName: type, isLittle };
    if (scalar) return { form: element ? "array" : "number", scalar, isLittle };
    return type === "text" ? { form: "text", isLittle } : { form: "bytes", typeName: type === "?" ? "unknown" : type };
  }

  #sizeOf({ size, length, element, ends, order }: Shape, count: Value | undefined, { limit }: Surroundings): Value {
    const { walk, offset, use } = this;
    if (size !== undefined) return walk.constant(size);
    if (ends && !order) return touch(walk, use.view, "read", offset, { form: ends }).load ?? offset;
    if (length === "toEnd") return walk.operate("-", limit ?? sizeOf(walk, use.view), offset);
    const each = element ? element.size : 1;
    return count && each !== undefined ? walk.times(count, each) : walk.unknown();
  }

  #bits({ bitFields = [] }: Shape, whole: Value, member: string | undefined): Value {
    const { walk } = this;
    const record = newObject(walk, { made: "open" });
    for (const { name, low, high, isSigned } of bitFields) {
      const moved = walk.operate(">>", walk.convert("BigInt", whole), low);
      const bits = walk.convert("Number", walk.operate(isSigned ? "asIntN" : "asUintN", high - low, moved));
      this.#label(bits, pathTo(member, name), name);
      store(walk, cellOf(walk, record, name), bits);
    }
    return record;
  }

  #struct(struct: Shape, around: Surroundings): Value {
    const [{ walk, cursor, offset: start }, { members = [], size, isNatural }] = [this, struct];
    const earlier = newObject(walk, { made: "open", cells: new Map(thingOf(walk, around.earlier).cells) });
    const moveTo = (offset: number | undefined, boundary: number | undefined) => {
      if (offset !== undefined) store(walk, cursor, walk.plus(start, offset));
      else if (!boundary) store(walk, cursor, walk.unknown());
      else if (boundary > 1)
        store(walk, cursor, walk.plus(start, roundedUp(walk, walk.operate("-", this.offset, start), boundary)));
    };
    for (const { name, offset, shape } of members) {
      moveTo(offset, shape.boundary ?? boundaryOf(shape, isNatural));
      const value = this.place(shape, { ...around, earlier, path: pathTo(around.path, name) });
      // It hides an outer member of the same name.
      thingOf(walk, earlier).cells?.delete(name);
      store(walk, cellOf(walk, earlier, name), value);
    }
    moveTo(size, boundaryOf(struct, isNatural));
    return earlier;
  }

  #list({ until, length }: Shape, element: Shape, count: Value | undefined, around: Surroundings): Value {
    const [{ walk, use }, path] = [this, `${around.path ?? ""}[]`];
    const index = counterCell(walk, "index", walk.constant(0));
    walk.tooLongToUnroll.add(walk.node);
    repeat(walk, walk.node, () => {
      const [{ offset }, pass = walk.unknown()] = [this, load(walk, index)];
      if (offset.kind === "carried") this.#label(offset, around.path === undefined ? "entry" : path);
      const next = () => {
        store(walk, index, walk.plus(pass, 1));
        return this.place(element, { ...around, path });
      };
      if (until) return assuming(walk.at, this.#call(until, [next(), around.earlier]), false, "loop");
      const [reached, end] = length === "toEnd" ? [offset, around.limit ?? sizeOf(walk, use.view)] : [pass, count];
      const at = assuming(walk.at, walk.operate("<", reached, end ?? walk.unknown()), true, "loop");
      walk.within({ at }, next);
      return at;
    });
    return walk.unknown();
  }
}

export function roundedUp(walk: Walk, offset: Value, boundary: Value | number): Value {
  return walk.operate("*", walk.convert("ceil", walk.operate("/", offset, boundary)), boundary);
}

function pathTo(outer: string | undefined, name: string): string {
  return outer === undefined ? name : `${outer}.${name}`;
}

function hasNoParts({ type }: Shape): boolean {
  return type === UNKNOWN_SHAPE.type || type === NESTED_SHAPE.type;
}

/** Whether `tag` is spelt `key`. A key that the file does not spell out stands in brackets, or after a spread's dots. */
function isTag(walk: Walk, tag: Value, key: string): Value {
  if (/^(?:\[|\.\.\.)/.test(key)) return walk.unknown();
  if (isText(tag)) {
    // The layout reads text with the NULs that pad it.
    const size = tag.kind === "load" ? ownNumberOf(touchOf(tag).extent) : undefined;
    return walk.operate("===", tag, key.padEnd(size ?? 0, "\0"));
  }
  if (key === "true" || key === "false") return key === "true" ? tag : walk.convert("!", tag);
  return walk.operate("===", tag, String(Number(key)) === key ? Number(key) : key);
}
