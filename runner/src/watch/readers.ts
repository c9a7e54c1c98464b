import { MAX_PASSES } from "../protocol";
import type { Read } from "./reads";

/** A longer jump starts a new stretch. */
const FIRST_REACH = 1024;
/** A stretch of this many even steps is kept as it is when the steps change. */
const STEADY_READS = 32;
const MAX_STRETCHES = 1000;
/** Enough for the report to fold them. */
const EARLY_PASSES = 320;
const SHORT_STEP = 8;
/** A read this early is part of a whole field, whereas the last may be of one that was cut short. */
const MODEL_PASS = 0.9;

/** Reads that are only counted. They start between `low` and `high`. */
export interface Stretch {
  low: number;
  high: number;
  end: number;
  count: number;
  /** The distance from each to the next, if that never varied. */
  stride: number | undefined;
}

/**
 * One use of a read in the code. Its first reads become fields. Then it goes cold: it gives no tags, which spares all the
 * code after it, and keeps only the stretches that it passes over.
 */
export class Reader {
  isCold = false;
  passes = 0;
  /** A read that shows what the later ones were made into. */
  model: Read | undefined = undefined;
  latest: Read | undefined = undefined;
  /** Whether one of its reads was ever joined with another. */
  joins = false;
  /** Where it last read, once cold. */
  last = -1;
  // How many of its reads were stored in a property, and under which keys.
  #properties = 0;
  readonly #keys = new Set<string | undefined>();
  #step = 0;
  #shortSteps = 0;
  #isSteady = true;
  #next = -1;
  #stride = 0;
  #size = 0;
  #open: Stretch | undefined;
  /** The same, if its steps have varied. */
  #ragged: Stretch | undefined;
  /** Where it was when `#open` was last brought up to date. */
  #counted = -1;
  #closed: Stretch[] = [];
  #reach = FIRST_REACH;

  note(read: Read, maxPasses = MAX_PASSES): void {
    const step = read.shape.at - (this.latest?.shape.at ?? 0);
    if (this.passes > 1 && step !== this.#step) this.#isSteady = false;
    if (Math.abs(step) <= SHORT_STEP) this.#shortSteps++;
    this.#step = step;
    this.latest = read;
    if (++this.passes <= Math.min(maxPasses, EARLY_PASSES) * MODEL_PASS || !this.model) this.model = read;
    this.isCold = this.passes >= maxPasses || (this.passes === EARLY_PASSES && this.#wouldBeFolded(read));
  }

  /** The elements of an array, and the bytes that a decompressor takes, would not be shown one by one anyway. */
  #wouldBeFolded({ shape: { size, kind } }: Read): boolean {
    if (kind === "text" || kind === "bytes") return false;
    const isScratch = size === 1 && this.#shortSteps > this.passes * 0.9 && this.#properties < this.passes * 0.1;
    return isScratch || (this.#isSteady && this.#step > 0 && this.#keys.size <= 2);
  }

  noteProperty(key: string | undefined): void {
    this.#properties++;
    if (this.#keys.size <= 2) this.#keys.add(key);
  }

  /** Its read turned out to be a part of a longer one, which takes no more memory. */
  refund(): void {
    this.passes--;
    this.isCold = false;
  }

  pass(at: number, size: number): void {
    if (at === this.#next && size === this.#size) {
      this.last = at;
      this.#next = at + this.#stride;
    } else if (this.#ragged !== undefined && at >= this.last && at - this.last <= SHORT_STEP) {
      this.#ragged.count++;
      if (at + size > this.#ragged.end) {
        this.#ragged.high = at;
        this.#ragged.end = at + size;
      }
      this.last = this.#counted = at;
    } else {
      this.#turn(at, size);
    }
  }

  get stretches(): Stretch[] {
    this.#catchUp();
    return this.#open ? [...this.#closed, this.#open] : this.#closed;
  }

  #catchUp(): void {
    const open = this.#open;
    if (!open || this.last === this.#counted) return;
    open.count += (this.last - this.#counted) / this.#stride;
    open.high = Math.max(open.high, this.last);
    open.end = Math.max(open.end, this.last + this.#size);
    this.#counted = this.last;
  }

  #turn(at: number, size: number): void {
    this.#catchUp();
    const open = this.#open;
    const step = at - this.last;
    const isSteady = open?.stride !== undefined && open.count >= STEADY_READS;
    if (!open || isSteady || Math.abs(step) > this.#reach + this.#size) {
      this.#start({ low: at, high: at, end: at + size, count: 1, stride: undefined });
    } else {
      open.stride = open.count === 1 && step > 0 && size === this.#size ? step : undefined;
      open.count++;
      open.low = Math.min(open.low, at);
      open.high = Math.max(open.high, at);
      open.end = Math.max(open.end, at + size);
    }
    this.last = this.#counted = at;
    this.#size = size;
    this.#stride = this.#open?.stride ?? 0;
    this.#ragged = this.#stride === 0 && this.#open === open ? open : undefined;
    this.#next = this.#stride > 0 ? at + this.#stride : -1;
  }

  #start(stretch: Stretch): void {
    if (this.#open) this.#closed.push(this.#open);
    this.#open = stretch;
    if (this.#closed.length < MAX_STRETCHES) return;
    this.#closed = coalesced(this.#closed, this.#reach);
    while (this.#closed.length > MAX_STRETCHES / 2) this.#closed = coalesced(this.#closed, (this.#reach *= 2));
  }
}

function coalesced(stretches: Stretch[], reach: number): Stretch[] {
  const joined: Stretch[] = [];
  for (const stretch of stretches.sort((a, b) => a.low - b.low)) {
    const previous = joined.at(-1);
    if (!previous || stretch.low > previous.end + reach) {
      joined.push(stretch);
      continue;
    }
    previous.high = Math.max(previous.high, stretch.high);
    previous.end = Math.max(previous.end, stretch.end);
    previous.count += stretch.count;
    previous.stride = undefined;
  }
  return joined;
}
