import { only } from "../../collections";
import { type Analysis, cached } from "../../file";
import { functionAround } from "../../graph/hosts";
import type { Value } from "../../graph/values";
import { bodyOf, callOf, closest, isClass, keyName, type Node } from "../../syntax/ast";
import { nodeIndex } from "../../syntax/node-index";
import type { Shape } from "../struct-shapes";
import { construct, follow, newFrame } from "./calls";
import { earlierFrame, earlierValue, isConstructor } from "./earlier";
import { definitionAt, typeNamedBy } from "./field-types";
import { MAX_STEPS, Walk } from "./walk";

/** Follows a function or a whole program, with nothing known of its arguments, and records what happens to bytes. */
export const walkOf = cached((file, node: Node): Walk => {
  const constructor = onlyCallingConstructor(file, node);
  const whole = constructor && walked(file, constructor, node);
  const isReached = whole && [...whole.seen.keys()].some((mention) => bodyOf(mention) === node);
  return isReached ? whole : walked(file, node);
});

function started(file: Analysis, node: Node): Walk {
  const walk = new Walk(file, node);
  walk.frame = earlierFrame(walk, file, file.sourceCode.ast);
  return walk;
}

function walked(file: Analysis, node: Node, companion?: Node): Walk {
  const walk = Object.assign(started(file, node), { companion });
  const call = { node, name: "", receiver: undefined, args: [], isOpen: true };
  const type = isConstructor(node) ? closest(node, isClass) : undefined;
  if (type) walk.result = construct(walk, earlierValue(walk, { file, node: type }), { ...call, isNew: true });
  else walk.result = follow(walk, newFrame(walk, { file, node }, call));
  if (walk.steps > MAX_STEPS) walk.record({ ...walk.now(), kind: "stop", reason: "there is too much code" });
  return walk;
}

/** The field type that some code names, in a walk of its own. */
export function fieldTypeAt(file: Analysis, node: Node): { walk: Walk; type: Value; shape: Shape } | undefined {
  const walk = started(file, definitionAt(file, node));
  const { body, scopes, at } = earlierFrame(walk, file, functionAround(walk.subject));
  // A definition in a loop is the same on each pass.
  for (const loop of body.loops) scopes.set(loop, { at, values: new Map(), points: new Map() });
  const type = typeNamedBy(walk, { file, node });
  const shape = type && walk.things.get(type)?.shape;
  return type && shape && { walk, type, shape };
}

/** The constructor that is a method's one caller in the file, and so gives it its start. */
function onlyCallingConstructor(file: Analysis, { parent }: Node): Node | undefined {
  const name = parent?.type === "MethodDefinition" ? keyName(parent.key, parent.computed) : undefined;
  const mentions = nodeIndex(file).properties.get(name ?? "");
  const mention = only(mentions?.filter((node) => node !== parent));
  const caller = mention && callOf(mention) && bodyOf(mention);
  return caller && isConstructor(caller) && caller.parent?.parent === parent?.parent ? caller : undefined;
}
