// Change a type in uplink.h, or move a member, and `endian-lint examples/firmware` says which read to mend.

/** @layout ./uplink.h#uplink_t LE */
export function decode(bytes) {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const gusts = [];
  for (let index = 0; index < 3; index++) gusts.push(view.getUint16(12 + 2 * index, true) / 100);
  return {
    version: view.getUint8(0),
    charging: Boolean(view.getUint8(1) & 1),
    mode: (view.getUint8(1) >> 1) & 7,
    temperature: view.getInt16(2, true) / 100,
    humidity: view.getUint8(4) / 2,
    pressure: view.getUint32(8, true),
    gusts,
    battery: view.getUint16(18, true) / 1000,
  };
}
