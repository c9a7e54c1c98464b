import { load } from "./cells";
import { choose, operate } from "./operators";
import type { Run } from "./run";
import { constant, unknown } from "./terms";
import type { Value } from "./values";

const MAX_ENTRIES = 8;

/**
 * `TABLE[key]`, or a member of that, as a choice between the entries of a small table. `missing` stands for a key that
 * the table lacks. It is asked for only where an order or a field type is wanted, so other tables cost nothing.
 */
export function lookedUp(run: Run, value: Value, missing: Value = unknown()): Value {
  if (value.kind !== "unknown") return value;
  const { computed, member } = value;
  if (member) {
    const owner = lookedUp(run, member.owner, missing);
    return owner.kind === "choice" ? memberOfEach(run, owner, member.name, missing) : value;
  }
  const table = computed?.owner;
  if (!computed || table?.kind !== "instance" || table.members.size > MAX_ENTRIES) return value;
  const { key } = computed;
  const entries = [...table.members].filter(([name]) => !table.isList || name !== "length");
  const others = table.isOpen && !table.isList ? unknown() : missing;
  return entries.reduceRight((later, [name, cell]) => {
    const isNumber = key.type !== "text" && String(Number(name)) === name;
    return choose(operate("===", key, constant(isNumber ? Number(name) : name)), load(run, cell), later);
  }, others);
}

function memberOfEach(run: Run, owner: Value, name: string, missing: Value): Value {
  if (owner.kind === "choice") {
    return choose(owner.test, memberOfEach(run, owner.yes, name, missing), memberOfEach(run, owner.no, name, missing));
  }
  const cell = owner.kind === "instance" ? owner.members.get(name) : undefined;
  return cell ? load(run, cell) : owner === missing ? missing : unknown();
}
