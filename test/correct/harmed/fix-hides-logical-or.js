// Wrong twice: the shifts wrap, and `||` joins nothing. Products alone would end every report.
export function serial(id) {
  return (
    id[0] << 80 || id[1] << 72 || id[2] << 64 || id[3] << 48 || id[4] << 40 ||
    id[5] << 32 || id[6] << 24 || id[7] << 16 || id[8] << 8 || id[9]
  );
}
