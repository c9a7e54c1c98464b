import type { Slot } from "./calls";
import type { Lane } from "./lanes";
import { Distance, type Named, type Naming, type Read } from "./reads";

/** Where a string's characters lie in the sample. */
export interface TextPlace {
  at: number;
  size: number;
  /** 1 for a binary string, 2 for hex, and 0 where characters and bytes are not in step. */
  charactersPerByte: 0 | 1 | 2;
}

/**
 * What is known of where a value came from. It travels beside the value, and holds that value, so that one that code we
 * do not see has left behind is known to be stale.
 */
export class Tag {
  /** For a whole number, where its bits came from. */
  lanes: Lane[] | undefined = undefined;
  text: TextPlace | undefined = undefined;
  /** False once its fuel is gone. The instrumented code then stops passing it on. */
  isLive = true;
  distance = Distance.Same;
  /** Set where its lanes are not those of its read: some bits of it, or a join that is not finished. */
  isPartial = false;
  /** For a join that is not finished, the reads that are in it. */
  parts: Read[] | undefined = undefined;
  /** The row that its bits got when it was named. */
  bitRead: Read | undefined = undefined;
  /** For a list, what its elements are named after. */
  list: Named | undefined = undefined;

  constructor(
    readonly value: unknown,
    readonly read: Read | undefined,
  ) {}
}

/** Instrumented code holds any falsy value where there is no tag. */
export type MaybeTag = Tag | 0 | false | undefined;

export function tagFor(value: unknown, tag: MaybeTag): Tag | undefined {
  return tag && tag.value === value ? tag : undefined;
}

/** Uses up some of a read's fuel. */
export function spend(tag: Tag | undefined): Tag | undefined {
  const named = tag?.read ?? tag?.list;
  if (tag === undefined || named === undefined) return tag;
  if (named.fuel > 0) named.fuel--;
  // A binary string is needed for as long as it is read from.
  else if (!tag.text) tag.isLive = false;
  return tag.isLive ? tag : undefined;
}

export function naming(slot: Slot, kind: Naming["kind"], name: string | undefined, { value, distance }: Tag): Naming {
  const isKept = typeof value !== "object" && (typeof value !== "string" || distance !== Distance.Same);
  return { name, kind, slot, frame: slot.context?.frame, value: isKept ? value : undefined, distance };
}
