import { only } from "../../collections";
import { type Analysis, cached } from "../../file";
import { UINT8 } from "../../knowledge/elements";
import { bodyOf, callOf, closest, isClass, keyName, type Node } from "../../syntax/ast";
import { nodeIndex } from "../../syntax/node-index";
import type { Shape } from "../struct-shapes";
import { construct, follow, newFrame } from "./calls";
import { earlierFrame, earlierValue, isConstructor } from "./earlier";
import { layOut } from "./shapes";
import type { View } from "./things";
import { allocate, viewOf } from "./views";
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
  if (walk.steps > MAX_STEPS)
    walk.record({ kind: "stop", id: walk.nextId(), node, at: walk.start, reason: "there is too much code" });
  return walk;
}

/** One read of a struct, whose definition is at `node`. */
export function walkOfShape(file: Analysis, shape: Shape, node: Node): { walk: Walk; view: View } {
  const walk = started(file, node);
  const view = viewOf(walk, allocate(walk, undefined, UINT8)) as View;
  layOut(walk, walk.unknown({ shape }), { view, direction: "read" }, walk.constant(0));
  return { walk, view };
}

/** The constructor that is a method's one caller in the file, and so gives it its start. */
function onlyCallingConstructor(file: Analysis, { parent }: Node): Node | undefined {
  const name = parent?.type === "MethodDefinition" ? keyName(parent.key, parent.computed) : undefined;
  const mention = only(
    nodeIndex(file)
      .properties.get(name ?? "")
      ?.filter((node) => node !== parent),
  );
  const caller = mention && callOf(mention) && bodyOf(mention);
  return caller && isConstructor(caller) && caller.parent?.parent === parent?.parent ? caller : undefined;
}
