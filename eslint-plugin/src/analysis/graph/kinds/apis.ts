import type { Analysis } from "../../file";
import { MODULE_ALIASES } from "../../knowledge/platform/results";
import { globalNameOf, importOf } from "../../program/externals";
import type { Node } from "../../syntax/ast";
import { fact } from "../fact";
import { callOf } from "../match";
import { originOf } from "../origins";
import { plain } from "../plain";
import type { Call } from "../values";

/** The name under which the platform's tables would list what a call reaches. */
export const apiOf: (call: Call) => string | undefined = fact<Call, string | undefined>(undefined, (call) => {
  const { name, global, calleeNode, at } = call;
  const receiver = call.receiver && originOf(call.receiver);
  if (receiver?.kind === "input" && receiver.name === "subtle") return `subtle.${name}`;
  const named = global ?? moduleMemberOf(at.body.file, calleeNode);
  if (named !== undefined) return named;
  const maker = receiver?.kind === "call" ? apiOf(receiver) : undefined;
  if (receiver) return maker === undefined ? undefined : `${maker}#${name}`;
  const callee = call.callee && plain(call.callee);
  if (callee?.kind === "input") return globalNameOf(at.body.file, callee.node);
  const promisified = callOf(callee, "promisify")?.argNodes[0];
  return promisified && moduleMemberOf(at.body.file, promisified);
});

function moduleMemberOf(file: Analysis, callee: Node): string | undefined {
  const imported = importOf(file, callee);
  const module = imported && MODULE_ALIASES.get(imported.specifier.replace("node:", ""));
  return imported && module !== undefined ? `${module}.${imported.name}` : undefined;
}
