import type { Rule } from "eslint";
import { pluginOf } from "./plugin";
import consistentByteOrder from "./rules/consistent-byte-order";
import consistentFieldType from "./rules/consistent-field-type";
import explicitByteOrder from "./rules/explicit-byte-order";
import matchDeclaredLayout from "./rules/match-declared-layout";
import noConstantBitExpression from "./rules/no-constant-bit-expression";
import noCopyForView from "./rules/no-copy-for-view";
import noDroppedByteOffset from "./rules/no-dropped-byte-offset";
import noHostOrderView from "./rules/no-host-order-view";
import noImplausibleSign from "./rules/no-implausible-sign";
import noInvalidAccess from "./rules/no-invalid-access";
import noLossyInt64 from "./rules/no-lossy-int64";
import noMisalignedView from "./rules/no-misaligned-view";
import noMisplacedByte from "./rules/no-misplaced-byte";
import noShiftOverflow from "./rules/no-shift-overflow";
import noTruncatedWrite from "./rules/no-truncated-write";
import noUnmaskedSignedByte from "./rules/no-unmasked-signed-byte";
import noUnpaddedHex from "./rules/no-unpadded-hex";

// The rules are typed for TypeScript's syntax tree, which ESLint's own types do not describe.
export const rules = {
  "no-host-order-view": noHostOrderView,
  "explicit-byte-order": explicitByteOrder,
  "no-shift-overflow": noShiftOverflow,
  "no-unmasked-signed-byte": noUnmaskedSignedByte,
  "no-dropped-byte-offset": noDroppedByteOffset,
  "no-misaligned-view": noMisalignedView,
  "no-copy-for-view": noCopyForView,
  "consistent-byte-order": consistentByteOrder,
  "no-misplaced-byte": noMisplacedByte,
  "no-constant-bit-expression": noConstantBitExpression,
  "no-truncated-write": noTruncatedWrite,
  "consistent-field-type": consistentFieldType,
  "no-unpadded-hex": noUnpaddedHex,
  "no-invalid-access": noInvalidAccess,
  "no-implausible-sign": noImplausibleSign,
  "match-declared-layout": matchDeclaredLayout,
  "no-lossy-int64": noLossyInt64,
} as unknown as Record<string, Rule.RuleModule>;

export default pluginOf(rules, () => rules);
