export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${String(value)}n`;
  if (typeof value === "function") return "a function";
  if (typeof value === "object" && value !== null) return `an object of type ${typeTag(value)}`;
  return String(value);
}

/** Unlike `instanceof`, this also knows values from another realm. */
export function typeTag(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}
