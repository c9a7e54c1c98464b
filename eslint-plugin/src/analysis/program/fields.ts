import { groupBy } from "../collections";
import { type Analysis, cached, query } from "../file";
import { keyName, memberOf, memberOn, type Node, unwrap, withWrappers, writerOf } from "../syntax/ast";
import { parameterPattern } from "../syntax/declarations";
import { enumValueOf } from "../syntax/literals";
import { nodeIndex } from "../syntax/node-index";
import { lineageOf, type Owner, ownerOf, ownerOfMention } from "./owners";
import { variableNamed } from "./scopes";
import { newSlot, type Slot, variableSlot } from "./slots";
import { newWrite, sortByTime, type Write, writeTo } from "./writes";

/** The variable or field that a name or member refers to. */
export function slotOf(file: Analysis, wrapped: Node): Slot | undefined {
  const node = unwrap(wrapped);
  if (node.type === "Identifier") return variableSlot(file, node);
  const member = memberOf(node);
  const owner = member && ownerOf(file, member.object);
  return owner && fieldOf(file, owner, member.name);
}

/** The field that a property of an object literal or class declares. */
export function declaredField(file: Analysis, declaration: Node): Slot | undefined {
  const name = "key" in declaration ? keyName(declaration.key, false) : undefined;
  const owner = name === undefined ? undefined : ownerOfMention(file, declaration);
  return owner && fieldOf(file, owner, name ?? "");
}

/** Undefined where the file never mentions the field. */
export function fieldOf(file: Analysis, owner: Owner, name: string): Slot | undefined {
  const mentions = "type" in owner ? mentionsByOwner(file, name)?.get(owner) : membersReadFrom(file, owner).get(name);
  return mentions && fieldMentionedBy(file, mentions);
}

/** Whether the file writes a property of this name on an object that it cannot identify, which may be this one. */
export function mayBeWrittenElsewhere(file: Analysis, field: Slot): boolean {
  return strayWrites(file, field.name).some((slot) => slot !== field);
}

const strayWrites = query([undefined], (file, name: string): (Slot | undefined)[] => {
  const written = (nodeIndex(file).properties.get(name) ?? []).filter(
    (node) => node.type === "MemberExpression" && writerOf(node),
  );
  const strays = written.filter((node) => !("type" in (ownerOfMention(file, node) ?? {})));
  return [...new Set(strays.map((node) => slotOf(file, node)))];
});

interface Mentions {
  name: string;
  nodes: Node[];
}

const fieldMentionedBy = cached((file, { name, nodes }: Mentions): Slot => newField(file, name, nodes));

export function newField(file: Analysis, name: string, nodes: readonly Node[]): Slot {
  const slot = newSlot(file, name, "field");
  slot.isExposed = !name.startsWith("#");
  for (const node of nodes.toSorted((a, b) => a.range[0] - b.range[0])) addMention(slot, node);
  sortByTime(slot.writes);
  return slot;
}

/** How many other names for one unknown object are followed. */
const MAX_ALIASES = 64;

/** The members of an unknown object can be found from the reads of its slot, without searching the file. */
const membersReadFrom = cached((file, owner: Slot): Map<string, Mentions> => {
  const nodes: Node[] = [];
  const aliases = new Set([owner]);
  for (const { reads } of aliases) {
    for (const read of reads) {
      const [member, target] = [memberOn(read), targetReceiving(read)];
      if (member) nodes.push(member);
      if (target?.type === "ObjectPattern") nodes.push(...target.properties);
      const alias =
        target?.type === "Identifier" && aliases.size < MAX_ALIASES ? variableSlot(file, target) : undefined;
      if (alias?.writes.length === 1) aliases.add(alias);
    }
  }
  const members = new Map<string, Mentions>();
  for (const [name, group] of groupBy(nodes, (node) => memberOf(node)?.name)) members.set(name, { name, nodes: group });
  return members;
});

/** The name or pattern that a value is given to as it is. */
function targetReceiving(read: Node): Node | undefined {
  if (read.type === "Property") return read.value;
  const value = withWrappers(read);
  const user = value.parent;
  if (user?.type === "VariableDeclarator") return user.init === value ? user.id : undefined;
  return user?.type === "AssignmentExpression" && user.operator === "=" && user.right === value ? user.left : undefined;
}

/** The members of classes and literals. A subclass shares those of the highest class that mentions the name. */
const mentionsByOwner = query(undefined, (file, name: string): Map<Owner, Mentions> | undefined => {
  const byOwner = mentionStore(file, name);
  if (byOwner.size > 0) return byOwner;
  const own = groupBy(nodeIndex(file).properties.get(name) ?? [], (node) => {
    const owner = mayBeKnownObject(file, memberOf(node)?.object) ? ownerOfMention(file, node) : undefined;
    return owner && "type" in owner ? owner : undefined;
  });
  for (const [owner, nodes] of own) {
    const declarer = lineageOf(file, owner).findLast((ancestor) => "type" in ancestor && own.has(ancestor)) ?? owner;
    const mentions = byOwner.get(declarer) ?? { name, nodes: [] };
    mentions.nodes = mentions.nodes.concat(nodes);
    byOwner.set(declarer, mentions).set(owner, mentions);
  }
  return byOwner;
});

// Slots are compared by identity, so they must survive the forgetting of provisional answers.
const mentionStore = cached<string, Map<Owner, Mentions>>(() => new Map());

/** Rules out untyped parameters and the results of calls, without building their slots. */
function mayBeKnownObject(file: Analysis, object: Node | undefined): boolean {
  if (object?.type !== "Identifier") return true;
  const definition = variableNamed(file, object.name, object)?.defs[0];
  if (!definition || (definition.name.type === "Identifier" && definition.name.typeAnnotation))
    return definition !== undefined;
  const init = definition.node.type === "VariableDeclarator" ? definition.node.init : undefined;
  if (init?.type === "CallExpression") return memberOf(init.callee)?.name === "freeze";
  return (definition.type as string) !== "Parameter";
}

function addMention(slot: Slot, node: Node): void {
  if (node.type === "MemberExpression") {
    const writer = writerOf(node);
    const write = writer && writeTo(node);
    if (write) slot.writes.push(write);
    if (!write || write.value === writer || writer.type === "UpdateExpression") slot.reads.push(node);
  } else if (node.parent?.type === "ObjectPattern") {
    slot.reads.push(node);
  } else {
    slot.declaration ??= node;
    if ("accessibility" in node && node.accessibility === "private") slot.isExposed = false;
    const write = initialWrite(node);
    if (write) slot.writes.push(write);
  }
}

function initialWrite(site: Node): Write | undefined {
  const time = site.range[1];
  if (site.type === "TSEnumMember") return newWrite(site, time, enumValueOf(site));
  if (site.type === "TSParameterProperty") return newWrite(site, time, parameterPattern(site));
  const value = "value" in site ? (site.value as Node | null) : null;
  return value && value.type !== "TSEmptyBodyFunctionExpression" ? newWrite(site, time, value) : undefined;
}
