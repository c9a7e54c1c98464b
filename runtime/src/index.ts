export * from "./arrays/shared.js";
export { type TypedArray } from "./arrays/types.js";
export { type ByteOrder, hostOrder } from "./order.js";
export * from "./scalars/read.js";
export * from "./scalars/write.js";
export { type ByteSource } from "./source.js";
