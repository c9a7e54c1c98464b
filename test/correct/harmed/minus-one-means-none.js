// Correct: signed 32-bit fields in which -1 means "none".
const bones = ["hip", "knee"];
export function parentOf(b) {
  const parent = b[0] | (b[1] << 8) | (b[2] << 16) | (b[3] << 24);
  return { parent, name: bones[parent] };
}
const labels = ["none", "first"];
export function labelOf(b) {
  const id = b[0] | (b[1] << 8) | (b[2] << 16) | (b[3] << 24);
  return labels[id + 1];
}
// A length of -1 is NULL, as in Postgres and Kafka; a negative start counts from the end.
export function valueOf(b) {
  const len = (b[0] << 24) | (b[1] << 16) | (b[2] << 8) | b[3];
  return b.subarray(4, 4 + len);
}
export function tail(b, data) {
  const start = (b[0] << 24) | (b[1] << 16) | (b[2] << 8) | b[3];
  return data.subarray(start);
}
