/** A module specifier that may be the runtime, or a vendored copy of it. */
export const saysRuntime = (specifier: string): boolean => /endian|runtime/.test(specifier);
