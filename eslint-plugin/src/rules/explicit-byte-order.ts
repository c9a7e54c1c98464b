import type { Analysis } from "../analysis/file";
import { orderUsedElsewhere } from "../analysis/hazards/omitted-order";
import { type ScalarAccess, wideAccessesIn } from "../analysis/values/memory/accesses";
import { isPure } from "../analysis/syntax/ast";
import { constantOf } from "../analysis/values/numbers/constants";
import { isVisibleAt } from "../analysis/program/scopes";
import { asHelperCall, withFlag, withOrder } from "../fixes/accesses";
import type { Finding, Suggestion } from "../fixes/reporter";
import { createRule } from "./create-rule";
import { quoted } from "./wording";

type MessageId =
  "omitted" | "mixed" | "mixedVariable" | "string" | "misplaced" | "littleEndian" | "bigEndian" | "sameFlag";

export default createRule<MessageId, [{ allowBigEndianDefault?: boolean }?]>({
  meta: {
    type: "problem",
    docs: { description: "require DataView calls to state their byte order" },
    fixable: "code",
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        properties: {
          allowBigEndianDefault: {
            type: "boolean",
            description: "Allow a missing flag, unless the same view is accessed in another order elsewhere.",
          },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ allowBigEndianDefault: false }],
    messages: {
      omitted: "`{{method}}` has no `littleEndian` argument, so it is big-endian by default. State the byte order.",
      mixed:
        "`{{method}}` is big-endian by default, but line {{line}} accesses the same view little-endian, so this is probably a bug: bytes `01 00` mean 256 here and 1 there. State the byte order.",
      mixedVariable:
        "`{{method}}` is big-endian by default, but line {{line}} accesses the same view in the order given by `{{flag}}`, so this is probably a bug. State the byte order.",
      string: "`{{flag}}` is a string, and any string that is not empty means little-endian. Pass `true` or `false`.",
      misplaced:
        "`{{flag}}` is taken as the {{role}} {{number}} here, not as the byte order. Call `{{method}}({{parameters}})`.",
      littleEndian: "Make it little-endian.",
      bigEndian: "Make it big-endian.",
      sameFlag: "Pass `{{flag}}` here too.",
    },
  },
  create({ file, report, options: [options] }) {
    for (const access of wideAccessesIn(file)) {
      if (access.flagKind === "string") report(stringFlag(file, access));
      if (access.flagKind === "misplaced") report(misplacedFlag(file, access));
      if (access.flagKind !== "omitted") continue;
      const other = orderUsedElsewhere(file, access);
      if (other) report(mixedOrders(file, access, other));
      else if (!options?.allowBigEndianDefault) report(omittedOrder(file, access));
    }
  },
});

function methodName({ direction, scalar }: ScalarAccess): string {
  return (direction === "read" ? "get" : "set") + scalar.name;
}

function eitherOrder(file: Analysis, access: ScalarAccess): Suggestion<MessageId>[] {
  return [
    { messageId: "littleEndian", fix: withOrder(file, access, "LE") },
    { messageId: "bigEndian", fix: withOrder(file, access, "BE") },
  ];
}

function omittedOrder(file: Analysis, access: ScalarAccess): Finding<MessageId> {
  const fix = [asHelperCall(file, access, "BE"), withOrder(file, access, "BE")];
  return { node: access.call, messageId: "omitted", data: { method: methodName(access) }, fix };
}

function mixedOrders(file: Analysis, access: ScalarAccess, { call, flag, order }: ScalarAccess): Finding<MessageId> {
  const data = { method: methodName(access), line: call.loc.start.line, flag: flag ? quoted(file, flag) : "" };
  const suggest = eitherOrder(file, access);
  if (!order && flag && isPure(flag) && isVisibleAt(file, flag, access.call)) {
    suggest.unshift({ messageId: "sameFlag", data, fix: withFlag(file, access, file.sourceCode.getText(flag)) });
  }
  return { node: access.call, messageId: order ? "mixed" : "mixedVariable", data, suggest };
}

function stringFlag(file: Analysis, access: ScalarAccess): Finding<MessageId> {
  const flag = access.flag ?? access.call;
  const saysBig = /^(b|f|0|net|mm)/i.test(String(constantOf(file, flag)?.value));
  const suggest = eitherOrder(file, access);
  return {
    node: flag,
    messageId: "string",
    data: { flag: quoted(file, flag) },
    suggest: saysBig ? suggest.reverse() : suggest,
  };
}

function misplacedFlag(file: Analysis, access: ScalarAccess): Finding<MessageId> {
  const flag = access.flag ?? access.call;
  const data = {
    flag: quoted(file, flag),
    role: flag === access.offset ? "offset" : "value",
    number: Number(constantOf(file, flag)?.value),
    method: methodName(access),
    parameters: access.direction === "read" ? "offset, littleEndian" : "offset, value, littleEndian",
  };
  return { node: flag, messageId: "misplaced", data };
}
