// All that the hovers take from the plugin.
export * from "../../../eslint-plugin/src/analysis/index";
export * from "../../../eslint-plugin/src/analysis/layout/index";
export { stepsFrom } from "../../../eslint-plugin/src/analysis/bits/assembly";
export { type Lane, topOf } from "../../../eslint-plugin/src/analysis/bits/lanes";
export { addTo } from "../../../eslint-plugin/src/analysis/collections";
export { cached, perFile } from "../../../eslint-plugin/src/analysis/file";
export { allViews } from "../../../eslint-plugin/src/analysis/memory/views";
export { type Order, ORDER_NAMES, type Scalar } from "../../../eslint-plugin/src/analysis/storage/elements";
export {
  bodyOf,
  callOf,
  consumerOf,
  isCall,
  isFunction,
  type Node,
} from "../../../eslint-plugin/src/analysis/syntax/ast";
export { functionNameAround } from "../../../eslint-plugin/src/analysis/syntax/names";
export { walk } from "../../../eslint-plugin/src/analysis/syntax/nodes";
export { numericOf } from "../../../eslint-plugin/src/analysis/values/constants";
export { slotOf } from "../../../eslint-plugin/src/analysis/values/fields";
export type { Unknown } from "../../../eslint-plugin/src/analysis/values/linear";
export { originOf } from "../../../eslint-plugin/src/analysis/values/reaching";
