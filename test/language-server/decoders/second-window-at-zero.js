export async function load(source) {
  const lead = await source.window(0, 4);
  const tag = lead.getUint32(0, true);
  const rest = await source.window(4, 4);
  const kind = rest.getUint16(0, true);
  const count = rest.getUint16(2, true);
  return { tag, kind, count };
}
