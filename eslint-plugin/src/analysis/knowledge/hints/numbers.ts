/** A function that throws unless its first argument is true. */
export const ASSERTION = /^(assert(?!Not|Equal|Is[A-Z])|ok$|invariant)/;

/** A parameter that says which record is meant. */
export const RECORD_INDEX = /^([ijkn]|idx|index|row|record)$|Index$/;
