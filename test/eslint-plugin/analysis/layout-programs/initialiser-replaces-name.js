// On `out`: 0 u16 LE delay.
function write(out, options) {
  const delay = options.delay === undefined ? 0 : options.delay;
  out[0] = delay & 0xff;
  out[1] = (delay >> 8) & 0xff;
}
