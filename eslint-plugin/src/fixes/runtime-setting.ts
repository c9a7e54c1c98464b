/** What `settings.endian.runtime` says. Throws where it makes no sense. */
export function runtimeSetting({ settings }: { settings: Record<string, unknown> }): string | false | undefined {
  const runtime: unknown = (settings.endian as { runtime?: unknown } | null | undefined)?.runtime;
  if (runtime === undefined || runtime === false || (typeof runtime === "string" && /^[^\n\r'"\\]+$/.test(runtime)))
    return runtime;
  throw new TypeError(`settings.endian.runtime must be a module specifier or false, not ${JSON.stringify(runtime)}.`);
}
