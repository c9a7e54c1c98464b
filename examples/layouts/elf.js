// endian-layout examples/layouts/elf.js --sample /bin/ls
export function readElf64(buffer) {
  const view = new DataView(buffer);
  const magic = view.getUint32(0, false);
  const encoding = view.getUint8(5);
  const isLittleEndian = encoding === 1;
  const machine = view.getUint16(18, isLittleEndian);
  const entry = view.getBigUint64(24, isLittleEndian);
  const tableOffset = Number(view.getBigUint64(40, isLittleEndian));
  const entrySize = view.getUint16(58, isLittleEndian);
  const sectionCount = view.getUint16(60, isLittleEndian);

  const sections = [];
  for (let index = 0; index < sectionCount; index++) {
    const at = tableOffset + index * entrySize;
    sections.push({
      type: view.getUint32(at + 4, isLittleEndian),
      offset: view.getBigUint64(at + 24, isLittleEndian),
      size: view.getBigUint64(at + 32, isLittleEndian),
    });
  }
  return { magic, machine, entry, sections };
}
