/** The same names recur within and between files. The list is started anew when it has this many. */
const MAX_REMEMBERED = 4096;
const remembered = new Map<string, string>();

/** "readUInt32BE" gives "read uint32 be". */
export function wordsOf(name: string): string {
  const known = remembered.get(name);
  if (known !== undefined) return known;
  const words = name
    .replace(/([US])Int/g, "$1int")
    .replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z])/g, "$1$3 $2$4")
    .replace(/[^A-Za-z\d]+/g, " ")
    .trim()
    .toLowerCase();
  if (remembered.size >= MAX_REMEMBERED) remembered.clear();
  remembered.set(name, words);
  return words;
}

/** A test of the words in a name. */
export function says(pattern: RegExp): (name: string | undefined) => boolean {
  return (name) => name !== undefined && pattern.test(wordsOf(name));
}
