// How to tell, from a part of the input, that a field of the user's own is all there.
import type { CustomForm } from "../records/form.js";
import type { Siblings } from "../records/scope.js";
import { arrival, type Feed, need, type Paused, tooLarge } from "./feed.js";

/** `measure` starts again on each call. Past this many bytes, it is not called for every small chunk. */
const MEASURED_EAGERLY = 1024;

/** Undefined where `measure` fails, which more input may mend. */
function sizeWithin({ measure }: CustomForm, feed: Feed, length: number, siblings: Siblings): number | undefined {
  const { buffer, byteOffset } = feed.bytes;
  try {
    const size = measure(new Uint8Array(buffer, byteOffset + feed.offset, length), siblings);
    return Number.isSafeInteger(size) && size >= 0 ? size : undefined;
  } catch {
    return undefined;
  }
}

/** The size that `measure` would give if one more byte came, or undefined if that depends on the byte. */
function sizeWithOneMore(form: CustomForm, feed: Feed, siblings: Siblings): number | undefined {
  const spare = new Uint8Array(feed.bytes.buffer, feed.bytes.byteOffset + feed.end, 1);
  const kept = spare[0] as number;
  const [first, second] = [0x00, 0xff].map((byte) => {
    spare[0] = byte;
    return sizeWithin(form, feed, feed.end - feed.offset + 1, siblings);
  });
  spare[0] = kept;
  return first === second ? first : undefined;
}

/** Waits until `measure` gives a size that the bytes hold, and that does not come from where they happen to end. */
export function* measured(form: CustomForm, feed: Feed, siblings: Siblings): Paused<void> {
  while (!feed.isOver) {
    const held = feed.end - feed.offset;
    const size = sizeWithin(form, feed, held, siblings);
    const isSettled = size !== undefined && size === sizeWithOneMore(form, feed, siblings);
    if (isSettled && size <= held) return;
    if (isSettled && feed.offset + size > feed.limit && held > 0) yield* need(feed, size);
    if (feed.end > feed.limit) {
      if (size === undefined) return;
      throw tooLarge(feed);
    }
    yield* arrival(feed, feed.end + 1, feed.end + (held > MEASURED_EAGERLY ? held : 1));
  }
}
