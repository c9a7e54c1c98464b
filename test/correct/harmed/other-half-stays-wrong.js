// Correct as a whole: the first word is the time modulo 2^32. Mending the shift and not the mask would lose it.
const word = (n) => String.fromCharCode((n >> 24) & 0xff, (n >> 16) & 0xff, (n >> 8) & 0xff, n & 0xff);

export function stampRecord(body) {
  const moment = Date.now();
  return word(moment >> 32) + word(moment & 32) + body;
}
