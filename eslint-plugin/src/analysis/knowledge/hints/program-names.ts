/** A capital marks a field, or the object that holds it, as a constant and not as state. */
export const CONSTANT_NAME = /^#?[A-Z]/;

/** A function that is assigned to a member of such a name is a constructor, and its `this` is not that member's object. */
export const CONSTRUCTOR_NAME = /^([A-Z]|exports$)/;

/** Node's module, and the packages that stand in for it. */
export const BUFFER_MODULE = /(^|[:/-])buffer\/?$/;
