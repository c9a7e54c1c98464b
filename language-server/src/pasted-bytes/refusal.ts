import { UsageError } from "../../../eslint-plugin/src/cli/errors";

const MAX_QUOTED = 24;

export const WIDER_THAN_A_BYTE = "is wider than a byte, so the order of its bytes is not known. Give them one by one.";

/** Names the part of the text that is at fault, and says why. */
export function refusal(part: string, why: string): UsageError {
  return new UsageError(`"${part.length > MAX_QUOTED ? `${part.slice(0, MAX_QUOTED)}…` : part}" ${why}`);
}
