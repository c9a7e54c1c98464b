/** A function that throws unless its first argument is true. */
export const ASSERTION = /^(assert(?!Not|Equal|Is[A-Z])|ok$|invariant)/;

/** The length of a network prefix, of which 0 is a valid one. */
export const NETWORK_PREFIX = /cidr|netmask|subnet/i;

/** The same, or the length of some other prefix. */
export const PREFIX = /prefix|mask_?(bits|len|size)/i;

/** A field that calls may move, though the file writes it only once. */
export const CURSOR = /pos|off|index|cur|at$/i;

/** A field in capitals alone is a constant, whatever holds it. */
export const CONSTANT_FIELD = /^#?[A-Z][A-Z\d_]*$/;

/** An imported function that may throw on a bad argument. */
export const CHECKS = /^_*(assert|check|validate|verify|ensure|expect)/;
