/** A capital marks a field, or the object that holds it, as a constant and not as state. */
export const CONSTANT_NAME = /^#?[A-Z]/;
