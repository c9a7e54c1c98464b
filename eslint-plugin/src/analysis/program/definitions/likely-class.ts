import { type Analysis, cached } from "../../file";
import { memberOf, memberOn, type Node, unwrap } from "../../syntax/ast";
import { variableNamed } from "../scopes";
import { type Slot, variableSlot } from "../slots";
import type { Meaning } from "./meaning";
import { follow, settled } from "./objects";

interface LikelyInstance {
  instance: Meaning;
  /** The members that the code uses, which the class must have for the guess to stand. */
  members: string[];
}

/** A hint: a parameter `packet` of which nothing is known may be a `Packet`, where a class of that name is in scope. */
export function likelyInstanceOf(file: Analysis, receiver: Node): LikelyInstance | undefined {
  const name = unwrap(receiver);
  const slot = name.type === "Identifier" ? variableSlot(file, name) : undefined;
  return slot?.kind === "parameter" ? likelyInstanceIn(file, slot) : undefined;
}

const likelyInstanceIn = cached((file, slot: Slot): LikelyInstance | undefined => {
  const className = slot.name.charAt(0).toUpperCase() + slot.name.slice(1);
  const declared =
    slot.declaration && className !== slot.name && variableNamed(file, className, slot.declaration)?.identifiers[0];
  const constructor = declared && slot.writes.length === 1 && !settled(file, slot) && variableSlot(file, declared);
  const instance = constructor ? follow(file, constructor, "new") : undefined;
  const members = slot.reads.flatMap((read) => memberOf(memberOn(read) ?? read)?.name ?? []);
  return instance && { instance, members: [...new Set(members)] };
});
