import { type Analysis, query } from "../../file";
import { MODULE_ALIASES } from "../../knowledge/platform/results";
import { globalNameOf, importOf } from "../../program/externals";
import { originOf } from "../../program/reaching";
import { isCall, memberOf, nameOf, type Node } from "../../syntax/ast";

/** The name under which the platform's tables would list what a callee refers to. */
export const apiNameOf: (file: Analysis, callee: Node) => string | undefined = query(
  undefined,
  (file, callee: Node) => {
    const member = memberOf(callee);
    const receiver = member && originOf(file, member.object);
    if (receiver && nameOf(receiver) === "subtle") return `subtle.${member.name}`;
    const named = globalNameOf(file, callee) ?? moduleMemberOf(file, callee);
    if (named !== undefined) return named;
    if (receiver) {
      const maker = isCall(receiver) ? apiNameOf(file, receiver.callee) : undefined;
      return maker === undefined ? undefined : `${maker}#${member.name}`;
    }
    const origin = originOf(file, callee);
    if (origin.type === "Identifier") return globalNameOf(file, origin);
    const [promisified] = isCall(origin) && nameOf(origin.callee) === "promisify" ? origin.arguments : [];
    return promisified && apiNameOf(file, promisified);
  },
);

function moduleMemberOf(file: Analysis, callee: Node): string | undefined {
  const imported = importOf(file, callee);
  const module = imported && MODULE_ALIASES.get(imported.specifier.replace("node:", ""));
  return imported && module !== undefined ? `${module}.${imported.name}` : undefined;
}
