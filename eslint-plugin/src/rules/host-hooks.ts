import { detailsOf } from "../fixes/report-details";

/** The language server runs a project's own copy of the plugin, and gets that copy's hooks through this setting. */
export const HOST_SETTING = "endian/host";

const HOST_HOOKS = { detailsOf };

export type HostHooks = typeof HOST_HOOKS;

export function greetHost(settings: Record<string, unknown>): void {
  const receive = settings[HOST_SETTING];
  if (typeof receive === "function") (receive as (hooks: HostHooks) => void)(HOST_HOOKS);
}
