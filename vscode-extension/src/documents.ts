const LANGUAGES = ["javascript", "javascriptreact", "typescript", "typescriptreact", "vue", "svelte"];
// Not the read-only copies that a diff shows, to which no config could be applied.
const SCHEMES = ["file", "untitled"];

export const DOCUMENTS = LANGUAGES.flatMap((language) => SCHEMES.map((scheme) => ({ language, scheme })));
