import { OUTSIDE, type Slot } from "./calls";
import type { MaybeTag } from "./tags";

/** How tags cross a call. The instrumented code reads these without calling a function. */
export class Registers {
  /** The call that is being made. */
  at: Slot = OUTSIDE;
  /** The tags of its arguments, if any has one. */
  args: MaybeTag[] | 0 | false | undefined = undefined;
  /** The tag of what the last call returned. */
  result: MaybeTag = undefined;
  /** Whether the last call was of one of the program's functions, which may share a built-in's name. */
  wasOwn = false;
  /** The tag of what the last async function returned. */
  settled: MaybeTag = undefined;
}
