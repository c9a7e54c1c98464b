// Reads the header of an archive with 64-bit sizes. It has two hazards.
export interface Header {
  version: number;
  size: number;
}

export function readHeader(view: DataView): Header {
  const version = view.getUint16(4);
  const size = (view.getUint32(8, false) << 32) + view.getUint32(12, false);
  return { version, size };
}
