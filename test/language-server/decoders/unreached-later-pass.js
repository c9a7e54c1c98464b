export function unpack(view, scale) {
  const out = [], total = view.getUint8(0) * scale;
  let at = 1, wait = 0;
  for (let n = 0; n < total; n += scale) {
    if (wait > 0) wait--;
    else {
      const op = view.getUint8(at++);
      if (op === 1) { const small = view.getUint8(at++); out.push(small); }
      else if (op === 2) { const wide = view.getUint16(at, true); at += 2; out.push(wide); }
      else wait = op & 7;
    }
  }
  return out;
}
