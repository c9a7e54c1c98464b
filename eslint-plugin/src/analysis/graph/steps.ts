import { type Analysis, cached } from "../file";
import type { Slot } from "../program/slots";
import type { Node } from "../syntax/ast";
import { functionAround } from "./hosts";
import type { Call, Fields, Input, List, Load, Loop, Point, Value } from "./values";

/**
 * One thing that a body does. A body that is built in steps assumes nothing of the objects and shared variables that it
 * uses, and holds no helper: whoever follows it keeps those, and enters its calls.
 */
export type Step = { readonly node: Node; readonly at: Point } &
  /** It reads a field, an element or a shared variable, makes an object or a list, or calls. */
  (
    | { readonly kind: "make"; readonly value: Call | Fields | Input | List | Load }
    /** It reads or writes a variable of its own. */
    | { readonly kind: "name"; readonly value: Value; readonly name: string; readonly slot: Slot | undefined }
    | { readonly kind: "assign"; readonly value: Value; readonly name: string; readonly slot: Slot | undefined }
    /** `target` is the member or the property, and `node` the whole assignment. */
    | {
        readonly kind: "store";
        readonly value: Value;
        readonly object: Value;
        readonly key: Value;
        readonly target: Node;
      }
    | { readonly kind: "spread"; readonly value: Value; readonly object: Value }
    | { readonly kind: "test"; readonly value: Value }
    | { readonly kind: "loop"; readonly loop: Loop }
    | { readonly kind: "throw" }
  );

/** Following a body takes all of its branches, where a question about one value can do with the nearest few. */
export const MAX_BRANCHES = 400;

/** The function or program in which a variable lives. */
export function homeOf({ declaration, writes: [first] }: Slot): Node | undefined {
  const isHoisted = first !== undefined && first.time < 0 && !first.parameter;
  return isHoisted ? functionAround(first.site) : declaration && functionAround(declaration);
}

/** Whether a variable is used by more than one function, or has its value before any code runs. */
export function isShared(file: Analysis, slot: Slot | undefined): boolean {
  return !slot || isSharedSlot(file, slot);
}

const isSharedSlot = cached((_, slot: Slot): boolean => {
  const home = homeOf(slot);
  const isAtHome = (node: Node): boolean => functionAround(node) === home;
  const isPlain = ({ site, time, parameter }: Slot["writes"][number]): boolean =>
    parameter !== undefined || (time >= 0 && isAtHome(site));
  return !slot.reads.every(isAtHome) || !slot.writes.every(isPlain);
});
