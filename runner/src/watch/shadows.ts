// What the watcher knows of the program's objects.
import { types } from "node:util";
import { Origins, type Piece } from "./origins";
import { forgetPlain } from "./plain";
import type { Named, NumberKind, Read } from "./reads";
import { isWholeSample, sample } from "./sample";
import type { Tag } from "./tags";

/** Fewer bytes could equal the sample by chance. */
const MIN_RECOGNISED_SIZE = 16;

export class Shadow {
  /** The tags of its properties, and of elements that are not plain bytes. */
  tags: Map<unknown, Tag> | undefined = undefined;
  /** What its elements are named after. */
  list: Named | undefined = undefined;
  /** The reads that a loop has copied into it, one after the other. */
  copied: Read[] | undefined = undefined;

  constructor(
    /** Views of one buffer share them. */
    readonly origins: Origins,
    /** Where in the origins its first element is. An array's moves on as elements are shifted out. */
    public base: number,
    readonly elementSize: number,
    readonly kind: NumberKind,
  ) {}

  /** Its tags, to add to. */
  get ownTags(): Map<unknown, Tag> {
    if (!this.tags) forgetPlain();
    return (this.tags ??= new Map());
  }
}

// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- a subclass adds its fields to what this returns
class Adopter {
  constructor(object: object) {
    return object;
  }
}

/** A private field is as hidden from the program as a WeakMap's entry, and several times as quick. */
class Stamp extends Adopter {
  readonly #shadow: Shadow;

  constructor(object: object, shadow: Shadow) {
    super(object);
    this.#shadow = shadow;
  }

  static on(object: object): Shadow | undefined {
    return #shadow in object ? object.#shadow : undefined;
  }
}

export function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

export function knownShadow(value: unknown): Shadow | undefined {
  return typeof value === "object" && value !== null ? Stamp.on(value) : undefined;
}

/** A view has one from the first time that it is asked, since it may be of memory that holds the sample. */
export function findShadow(value: unknown): Shadow | undefined {
  return knownShadow(value) ?? (ArrayBuffer.isView(value) ? shadowOf(value) : undefined);
}

export function shadowOf(object: object): Shadow {
  const known = Stamp.on(object);
  if (known) return known;
  const shadow = ArrayBuffer.isView(object) ? viewShadow(object) : new Shadow(originsIn(object), 0, 1, "uint");
  try {
    new Stamp(object, shadow);
  } catch {
    // An engine may refuse a private field to a frozen object, which is then not followed.
  }
  return shadow;
}

function viewShadow(view: ArrayBufferView): Shadow {
  const name = (view as Uint8Array)[Symbol.toStringTag];
  const kind = name.includes("Float") ? "float" : name.includes("Int") ? "int" : "uint";
  const size = types.isDataView(view) ? 1 : (view as Uint8Array).BYTES_PER_ELEMENT;
  return new Shadow(shadowOf(view.buffer).origins, view.byteOffset, size, kind);
}

/** The whole sample is known by its bytes, whichever way it came: through a Blob, a pipe or `structuredClone`. */
function originsIn(object: object): Origins {
  const origins = new Origins();
  if (types.isAnyArrayBuffer(object) && object.byteLength === sample.size && sample.size >= MIN_RECOGNISED_SIZE) {
    if (isWholeSample(Buffer.from(object))) origins.fill(0, sample.size, 0);
  }
  return origins;
}

/** Anything that holds bytes or elements in a row. */
export type Sequence = ArrayBufferView | ArrayBufferLike | unknown[];

export function isSequence(value: unknown): value is Sequence {
  return ArrayBuffer.isView(value) || isArray(value) || types.isAnyArrayBuffer(value);
}

/** A proxy would notice being looked at. */
export function isArray(value: unknown): value is unknown[] {
  return Array.isArray(value) && !types.isProxy(value);
}

/** In bytes, or for an array in elements. */
export function sizeOf(sequence: Sequence): number {
  return Array.isArray(sequence) ? sequence.length : sequence.byteLength;
}

export function piecesOf(sequence: Sequence, start = 0, end = sizeOf(sequence)): Piece[] {
  const shadow = Array.isArray(sequence) ? knownShadow(sequence) : shadowOf(sequence);
  return shadow?.origins.within(shadow.base + start, shadow.base + end) ?? [];
}

export function setPieces(sequence: Sequence, start: number, length: number, pieces: Piece[]): void {
  const shadow = pieces.length > 0 ? shadowOf(sequence) : findShadow(sequence);
  if (shadow && shadow.origins.pieces.length + pieces.length > 0)
    shadow.origins.replace(shadow.base + start, shadow.base + start + length, pieces);
}

export function setOrigin(sequence: Sequence, start: number, length: number, at: number): void {
  if (length > 0) setPieces(sequence, start, length, [{ start: 0, end: length, at }]);
}

/** One of its bytes, as it is now. */
export function byteIn(sequence: Sequence, index: number): number | undefined {
  if (!Array.isArray(sequence)) {
    const [buffer, start] = ArrayBuffer.isView(sequence) ? [sequence.buffer, sequence.byteOffset] : [sequence, 0];
    return sequence instanceof Uint8Array ? sequence[index] : new Uint8Array(buffer)[start + index];
  }
  const element = sequence[index];
  return typeof element === "number" && element >= -0x80 && element <= 0xff ? element & 0xff : undefined;
}
