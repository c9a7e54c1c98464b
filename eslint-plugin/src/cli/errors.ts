import { getSystemErrorMap } from "node:util";

/** Something that the user can put right. It is shown without a stack trace. */
export class UsageError extends Error {}

/** For a system error, the cause alone ("permission denied"), since the caller names the file. */
export function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { errno } = error as NodeJS.ErrnoException;
  return (errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1]) ?? error.message;
}

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof Error && codes.includes((error as NodeJS.ErrnoException).code ?? "");
}
