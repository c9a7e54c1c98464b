// What instrumented code calls. Each method leaves at once where nothing of the sample is at stake, since it runs in
// the program's hottest loops. `context` and `index` together name the site.
import type { Offer } from "../instrument/offers";
import { NAME_SLOTS, slotOfName } from "../instrument/sites";
import { builtIn } from "./built-ins";
import { watchedCallback } from "./callbacks";
import { type Context, OUTSIDE, type Slot } from "./calls";
import { append, type Call, from, type Model, relativeIndex, slice } from "./copies";
import { elementOf, giveName, isCounted, listTag, load, storeElement, storeProperty } from "./elements";
import { derived, operate } from "./numbers";
import { notePlain } from "./plain";
import { Distance, readAt } from "./reads";
import { Registers } from "./registers";
import { findShadow, isObject, knownShadow, type Shadow } from "./shadows";
import { type MaybeTag, spend, type Tag, tagFor } from "./tags";
import { character, concatenate, fromCode, textTag } from "./texts";

const TICKS_BETWEEN_CHECKS = 20_000;

export class Watcher extends Registers {
  /** Whether a property of each name may hold something with a tag. */
  readonly names = new Uint8Array(NAME_SLOTS);
  readonly offers: { offer: Offer; value: unknown }[] = [];
  ticks = TICKS_BETWEEN_CHECKS;

  constructor(private readonly checkTime: () => void) {
    super();
  }

  tick(): void {
    if (--this.ticks > 0) return;
    this.ticks = TICKS_BETWEEN_CHECKS;
    this.checkTime();
  }

  call(context: Context, index: number, args: Registers["args"]): void {
    this.at = context.slot(index);
    this.args = args;
    this.result = undefined;
    this.wasOwn = false;
  }

  enter(id: number): Context {
    const { callee } = this.at;
    const context = callee !== undefined && callee.id === id ? callee : this.at.enter(id);
    context.serial++;
    // It may be the function that was given to `then`.
    if (this.settled && this.at === OUTSIDE) this.args = [this.settled];
    this.tick();
    return context;
  }

  leave(context: Context, value: unknown, tag: MaybeTag): unknown {
    this.at = context.caller;
    this.result = tag;
    this.wasOwn = true;
    if (tag && tag.read) tag.read.isReturned = true;
    return value;
  }

  returned(value: unknown): Tag | undefined {
    return tagFor(value, this.result);
  }

  /** Whatever runs after an `await` was called by no function of the program's. */
  pause(value: unknown): unknown {
    this.at = OUTSIDE;
    return value;
  }

  settle(value: unknown, tag: MaybeTag): unknown {
    if (!(value instanceof Promise)) this.settled = tag;
    return this.pause(value);
  }

  resume(value: unknown, given: MaybeTag): Tag | undefined {
    const tag = tagFor(value, given) ?? tagFor(value, this.settled);
    if (tag) this.settled = undefined;
    return tag;
  }

  parameter(context: Context, index: number, position: number, value: unknown): Tag | undefined {
    const tag = this.args ? tagFor(value, this.args[position]) : undefined;
    if (tag) giveName(context.slot(index), "parameter", context.slot(index).site.name, tag);
    return tag;
  }

  bind(context: Context, index: number, value: unknown, given: MaybeTag): Tag | undefined {
    if (!given || given.value !== value) return undefined;
    if (given.read?.fuel === 0) return given.text && given;
    const slot = context.slot(index);
    giveName(slot, "variable", slot.site.name, given);
    return given;
  }

  property(holder: unknown, key: string, value: unknown): Tag | undefined {
    const tags = knownShadow(holder)?.tags;
    const tag = tags?.get(key);
    if (tag === undefined) return undefined;
    if (tag.value === value && (tag.read?.fuel !== 0 || tag.text)) return tag;
    tags?.delete(key);
    return undefined;
  }

  element(
    context: Context,
    index: number,
    holder: unknown,
    holderTag: MaybeTag,
    key: unknown,
    keyTag: MaybeTag,
    value: unknown,
  ) {
    if (typeof value === "number" && typeof key === "number") {
      const slot = context.slot(index);
      if (slot.holder === holder ? isCounted(slot, slot.shadow as Shadow, key) : isPlainAt(context, index, holder))
        return undefined;
    } else if (typeof value === "object" || typeof value === "function") {
      return undefined;
    }
    const tag = this.#anyElement(context, index, holder, holderTag, key, value);
    return tag ?? (keyTag ? lookedUp(context.slot(index), key, keyTag, value) : undefined);
  }

  #anyElement(context: Context, index: number, holder: unknown, holderTag: MaybeTag, key: unknown, value: unknown) {
    if (typeof holder === "string") return this.character(context, index, holder, holderTag, key, value);
    const shadow = findShadow(holder);
    return shadow && load(context.slot(index), holder as object, shadow, key, value);
  }

  character(context: Context, index: number, holder: unknown, holderTag: MaybeTag, key: unknown, value: unknown) {
    if (typeof key !== "number") return undefined;
    if (typeof holder !== "string") {
      const length = findShadow(holder) && context.slot(index).site.name === "at" ? (holder as unknown[]).length : 0;
      return length ? elementOf(context.slot(index), holder, relativeIndex(key, length), value) : undefined;
    }
    const tag = textTag(holder, holderTag);
    return tag && character(context.slot(index), tag, key, value);
  }

  /** An element that a pattern or a `for…of` took. */
  unpacked(context: Context, index: number, list: unknown, listTag: MaybeTag, position: number, value: unknown) {
    return this.element(context, index, list, listTag, position, undefined, value);
  }

  rest(context: Context, index: number, list: unknown, _: MaybeTag, position: number, result: unknown) {
    return slice(callOf(context.slot(index), list, undefined, [position], [], result));
  }

  store(context: Context, index: number, holder: unknown, key: unknown, value: unknown, given: MaybeTag) {
    const tag = tagFor(value, given);
    if (!isObject(holder)) return tag;
    if (!tag) {
      knownShadow(holder)?.tags?.delete(key);
    } else if (typeof key === "number") {
      storeElement(context.slot(index), holder, key, tag);
    } else if (typeof key === "string") {
      this.names[slotOfName(key)] = 1;
      storeProperty(context.slot(index), holder, key, tag);
    }
    return tag;
  }

  /** A property of an object literal. */
  initialise(context: Context, index: number, made: object, key: unknown, tag: Tag): void {
    if (typeof key !== "string" && typeof key !== "number") return;
    this.store(context, index, made, key, Object.getOwnPropertyDescriptor(made, key)?.value, tag);
  }

  /** `holder[key] += operand` and the like. What it held before is known only by its tag. */
  update(
    context: Context,
    index: number,
    holder: unknown,
    key: unknown,
    operand: unknown,
    given: MaybeTag,
    result: unknown,
  ) {
    const shadow = findShadow(holder);
    if (shadow && typeof key === "number" && shadow.origins.pieces.length > 0 && !shadow.list) {
      const at = shadow.origins.find(shadow.base + key * shadow.elementSize, 1);
      if (at >= 0 && shadow.elementSize === 1) readAt(context.slot(index), { at, size: 1, kind: shadow.kind });
    }
    const before = shadow?.tags?.get(typeof key === "number" ? shadow.base + key : key);
    if (!before && !given) return undefined;
    // A tag for the operand alone stands for the result only if there was nothing there before.
    const nothing = typeof result === "string" ? "" : 0;
    const old = before ? before.value : result === operand ? nothing : 1;
    const tag = this.operate(context, index, old, before, operand, given, result);
    return this.store(context, index, holder, key, result, tag);
  }

  operate(
    context: Context,
    index: number,
    a: unknown,
    aGiven: MaybeTag,
    b: unknown,
    bGiven: MaybeTag,
    result: unknown,
  ) {
    const aTag = aGiven && aGiven.value === a ? spend(aGiven) : undefined;
    const bTag = bGiven && bGiven.value === b ? spend(bGiven) : undefined;
    if (aTag === undefined && bTag === undefined) return undefined;
    const slot = context.slot(index);
    return typeof result === "string"
      ? concatenate(slot, a, aTag, b, bTag, result)
      : operate(slot, a, aTag, b, bTag, result);
  }

  derive(value: unknown, given: MaybeTag, result: unknown): Tag | undefined {
    const tag = spend(tagFor(value, given));
    return tag && derived(tag, result);
  }

  template(values: unknown[], tags: MaybeTag[], result: string): Tag | undefined {
    const [only, ...others] = values.flatMap((value, position) => spend(tagFor(value, tags[position])) ?? []);
    return only && others.length === 0 ? derived(only, result, Distance.Mixed) : undefined;
  }

  list(list: unknown): Tag | undefined {
    return knownShadow(list) && listTag(list);
  }

  /** An array literal. */
  listed(context: Context, index: number, values: unknown[], tags: MaybeTag[], list: unknown[]): Tag | undefined {
    append(callOf(context.slot(index), undefined, undefined, values, tags, list), list, 0);
    return listTag(list);
  }

  callback(context: Context, index: number, receiver: unknown, callback: unknown, source: unknown): unknown {
    return watchedCallback(this, context.slot(index), receiver, callback, source);
  }

  constructed(context: Context, index: number, first: unknown, firstTag: MaybeTag, count: number, made: unknown) {
    if (!ArrayBuffer.isView(made) || typeof first === "number") return undefined;
    const args = count > 1 ? [first, undefined] : [first];
    return attempt(from, callOf(context.slot(index), undefined, undefined, args, [firstTag], made));
  }

  builtIn(
    context: Context,
    index: number,
    receiver: unknown,
    given: MaybeTag,
    args: unknown[],
    tags: MaybeTag[],
    result: unknown,
  ) {
    if (this.wasOwn) return undefined;
    if (args.length === 1 && isResolver(context.slot(index), receiver)) this.settled = tags[0];
    return attempt(builtIn, callOf(context.slot(index), receiver, tagFor(receiver, given), args, tags, result));
  }

  offer(offer: Offer, value: unknown): unknown {
    this.offers.push({ offer, value });
    return value;
  }
}

/** Whether a list holds nothing of the sample. The site remembers the answer for as long as it holds. */
function isPlainAt(context: Context, index: number, list: unknown): boolean {
  if (!isObject(list)) return false;
  const shadow = findShadow(list);
  if (shadow && (shadow.origins.pieces.length > 0 || shadow.tags)) {
    const slot = context.slot(index);
    slot.holder = list;
    slot.shadow = shadow;
    return false;
  }
  notePlain(context, index, list);
  return true;
}

/** `Promise.resolve`, or the nameless built-in that `new Promise` hands out. */
function isResolver({ site }: Slot, receiver: unknown): boolean {
  return site.isMethod ? receiver === Promise : typeof receiver === "function" && receiver.name === "";
}

/** Memory that a call has detached or shrunk throws when it is looked at, which must not reach the program. */
function attempt(model: Model, call: Call): Tag | undefined {
  try {
    return model(call);
  } catch {
    return undefined;
  }
}

function callOf(
  slot: Slot,
  receiver: unknown,
  receiverTag: Tag | undefined,
  args: unknown[],
  tags: MaybeTag[],
  result: unknown,
) {
  return { slot, receiver, receiverTag, args, tags, spreads: slot.site.spreads, result };
}

/** A word that a table gives for a field may be all that names it. A code page gives the field's character. */
function lookedUp(slot: Slot, key: unknown, given: MaybeTag, value: unknown): Tag | undefined {
  const tag = spend(tagFor(key, given));
  if (!tag || typeof value !== "string") return undefined;
  const isCharacter =
    value.length === 1 && (value.charCodeAt(0) === key || Math.min(value.charCodeAt(0), Number(key)) >= 0x80);
  return isCharacter ? fromCode(slot, tag, value) : derived(tag, value, Distance.Mixed);
}
