// What the language's own functions do with objects, and the helpers that compilers write for classes and modules.
import { wordSet } from "../collections";

/** Methods of a list that call their first argument with each item. */
export const ITEM_CALLBACKS = wordSet("map flatMap forEach filter find findLast findIndex findLastIndex some every");

/** Calls that give back their first argument, or a module that stands for it. */
export const PASSES_OBJECT_ON = wordSet(`
  freeze seal preventExtensions __importDefault __importStar __toESM __toCommonJS _interopRequireDefault
  _interopRequireWildcard _interopDefault _interopNamespace _interopNamespaceDefault _createClass
`);

/** Calls of `(derived, base)`. */
export const INHERITS = wordSet("inherits _inherits _inheritsLoose __extends setPrototypeOf");

/** Calls of `(target, ...sources)` that copy members. */
export const COPIES_MEMBERS = wordSet("assign __assign _extends");

/** Calls that export all that a `require` among their arguments does. */
export const EXPORTS_ALL = wordSet("__exportStar __reExport __export assign");

/** esbuild's call of `(target, { name: () => value })`. */
export const DEFINES_GETTERS = "__export";

/** Babel's call of `(constructor, [{ key, value }], [statics])`. */
export const DEFINES_METHODS = "_createClass";

/** Generic types whose members are those of their first argument, once it is awaited. */
export const TRANSPARENT_TYPES = wordSet("Promise PromiseLike Awaited Readonly NonNullable Required Partial");

export const LIST_TYPES = wordSet("Array ReadonlyArray ArrayLike Iterable AsyncIterable Set ReadonlySet");

export const GLOBAL_OBJECTS = wordSet("globalThis window self global");

/** The graph's name for each built-in function of one number. */
export const UNARY_BUILT_INS: ReadonlyMap<string, string> = new Map([
  ["Number", "Number"],
  ["BigInt", "BigInt"],
  ...["floor", "ceil", "round", "trunc", "abs", "clz32"].map((name) => [`Math.${name}`, name] as const),
]);

/** The same for those of two. */
export const BINARY_BUILT_INS: ReadonlyMap<string, string> = new Map([
  ["Math.pow", "**"],
  ...["min", "max", "imul"].map((name) => [`Math.${name}`, name] as const),
  ...["asIntN", "asUintN"].map((name) => [`BigInt.${name}`, name] as const),
]);

/** The built-ins that write no variable or field of the program. */
export const LEAVES_STATE_ALONE = /^(?!Object\.|Reflect\.|Promise)(?:[A-Z]|parse|is|console\.)/;
