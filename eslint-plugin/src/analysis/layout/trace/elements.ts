import { UINT8 } from "../../knowledge/elements";
import type { Node } from "../../syntax/ast";
import { bytesOf } from "./bytes";
import { forget } from "./cells";
import type { AccessDetails } from "./events";
import { forgetMembers, getMember, setMember } from "./members";
import { choose } from "./operators";
import { type Run, valueRead } from "./run";
import { constant, numberIn, plus, termOf, textIn, times, unknown } from "./terms";
import { type Bytes, isOpenable, type Term, type Value } from "./values";

function objectNodeOf(node: Node): Node | undefined {
  return node.type === "MemberExpression" ? node.object : undefined;
}

/** What an index into a value touches, if the value may be a typed array. */
function indexed(run: Run, object: Value, key: Value, node: Node): Omit<AccessDetails, "direction"> | undefined {
  const index = termOf(key);
  const isIndex = index.type !== "text" && (index.kind !== "constant" || numberIn(index) !== undefined);
  const mayBeArray = object.kind === "bytes" || (isOpenable(object) && !object.model && object.type !== "text");
  const view = isIndex && mayBeArray ? bytesOf(run, object, objectNodeOf(node)) : undefined;
  return view && elementAt(view, index);
}

function elementAt(view: Bytes, index: Term): Omit<AccessDetails, "direction"> {
  const scalar = view.element ?? UINT8;
  const offset = plus(view.start, times(index, scalar.size));
  const order = scalar.size > 1 ? (view.order ?? "host") : undefined;
  return { view, offset, size: constant(scalar.size), form: "number", scalar, order };
}

/** `object[key]` or `object.key`. */
export function elementOf(run: Run, object: Value, key: Value, node: Node): Value {
  const [text, index] = [textIn(object), numberIn(key)];
  if (text !== undefined && index !== undefined) return constant(text[index]);
  const element = indexed(run, object, key, node);
  if (element) return valueRead(run.access(node, { ...element, direction: "read" }));
  if (key.kind === "constant") return getMember(run, object, String(key.value), node);
  if (key.kind === "choice" && key.yes.kind === "constant" && key.no.kind === "constant") {
    return choose(key.test, elementOf(run, object, key.yes, node), elementOf(run, object, key.no, node));
  }
  return { ...unknown(), computed: { owner: object, key: termOf(key) } };
}

interface Target {
  object: Value;
  key: Value;
  target: Node;
  site: Node;
}

export function setElement(run: Run, { object, key, target, site }: Target, value: Value): void {
  const element = indexed(run, object, key, target);
  const valueNode = site.type === "AssignmentExpression" ? site.right : undefined;
  const written = { direction: "write", value, valueNode, isSignless: true } as const;
  if (element) {
    run.access(site, { ...element, ...written });
    return;
  }
  const isItem = object.kind === "instance" && object.isList === true && termOf(key).type !== "text";
  if (isItem) {
    const view = bytesOf(run, object);
    if (view) run.access(site, { ...elementAt(view, termOf(key)), ...written });
    const length = object.members.get("length");
    if (length) forget(run, length);
  }
  if (key.kind === "constant") setMember(run, object, String(key.value), value, target);
  else forgetMembers(run, object, () => isItem, 2);
}

/** The items of a list count as writes, in case it is made into bytes. */
export function listedBytes(
  run: Run,
  list: Value,
  start: Term,
  items: Value[],
  site: Node,
  nodes: readonly (Node | null)[],
) {
  const view = run.top && bytesOf(run, list);
  if (!view) return;
  const hasSpread = nodes.some((node) => node?.type === "SpreadElement");
  items.forEach((value, index) => {
    const valueNode = hasSpread ? undefined : (nodes[index] ?? undefined);
    const element = elementAt(view, plus(start, constant(index)));
    run.access(valueNode ?? site, { ...element, direction: "write", value, valueNode, isSignless: true });
  });
}
