import type { Analysis } from "../analysis/file";
import type { TypeHazard } from "../analysis/hazards/field-types";
import { BUFFER_METHODS, DATA_VIEW_METHODS } from "../analysis/knowledge/platform/accessors";
import { typeDeclaredBy } from "../analysis/intent/declared-types";
import type { NumberType } from "../analysis/intent/typed-uses";
import { methodOf, type Node, unwrap } from "../analysis/syntax/ast";
import { nodeIndex } from "../analysis/syntax/node-index";
import { scalarAccessOf } from "../analysis/graph/accessors";
import { replace } from "./edits";
import type { Remedies } from "./proof";

/** Only the format can tell which side is right, so there is no autofix. */
export function fieldTypeRemedies(
  file: Analysis,
  { changes, node }: TypeHazard,
): Remedies<"useMethod" | "changeOther"> {
  const suggest = changes.flatMap(({ call, type }) => {
    const callee = call.type === "CallExpression" ? unwrap(call.callee) : undefined;
    const name = methodFor(file, call, type);
    if (callee?.type !== "MemberExpression" || callee.computed || name === undefined) return [];
    const messageId = call === node ? ("useMethod" as const) : ("changeOther" as const);
    return [{ messageId, data: { name, line: call.loc.start.line }, fix: () => [replace(callee.property, name)] }];
  });
  return { suggest };
}

/** A method that takes the same arguments, and that the platform has or the file already names. */
function methodFor(file: Analysis, call: Node, { kind, size }: NumberType): string | undefined {
  const current = methodOf(call)?.name;
  const own = typeDeclaredBy(current);
  const access = scalarAccessOf(file, call);
  const isOnView = access?.api === "DataView";
  if (!own || current === undefined || (own.scalar.size === 1 && size !== 1)) return undefined;
  if (isOnView && size === 1 && access.flag) return undefined;
  const named = [...nodeIndex(file).properties.keys()];
  const platform = isOnView
    ? DATA_VIEW_METHODS
    : access?.api === "Buffer" && access.offset !== call
      ? BUFFER_METHODS
      : undefined;
  const fits = (name: string) => {
    const type = typeDeclaredBy(name);
    const isAlike = type?.verb === own.verb && type?.scalar.isBigInt === own.scalar.isBigInt;
    return (
      isAlike &&
      type.scalar.kind === kind &&
      type.scalar.size === size &&
      type.order === (size === 1 ? undefined : own.order)
    );
  };
  return (platform ? [...platform.keys()] : named).findLast(fits);
}
