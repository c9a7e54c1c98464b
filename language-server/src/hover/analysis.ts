// All that the hovers take from the plugin.
export { type Assembly, assemblyAt } from "../../../eslint-plugin/src/analysis/values/bits/assembly";
export { isData, type Lane, topOf } from "../../../eslint-plugin/src/analysis/values/bits/lanes";
export { type Split, splitsIn } from "../../../eslint-plugin/src/analysis/values/bits/splits";
export { stepsFrom } from "../../../eslint-plugin/src/analysis/values/bits/steps";
export { runAround, storeAt } from "../../../eslint-plugin/src/analysis/values/bits/stores";
export { type Analysis, analysisOf } from "../../../eslint-plugin/src/analysis/file";
export { fieldOfCursorCall } from "../../../eslint-plugin/src/analysis/layout/byte-cursors";
export { constantIn, type FieldOrder, fixedOrderOf, typeName } from "../../../eslint-plugin/src/analysis/layout/fields";
export { nameOfResult } from "../../../eslint-plugin/src/analysis/layout/naming";
export { finished, type Finished, orderOfAccess } from "../../../eslint-plugin/src/analysis/layout/numbers";
export { recordAt } from "../../../eslint-plugin/src/analysis/layout/record";
export { type BulkAccess, bulkAccessOf } from "../../../eslint-plugin/src/analysis/layout/runtime-fields";
export type { Entry, Section } from "../../../eslint-plugin/src/analysis/layout/sections";
export { type Shape, shapeOf } from "../../../eslint-plugin/src/analysis/layout/structs";
export { isPosition } from "../../../eslint-plugin/src/analysis/layout/timeline";
export { scalarAccessOf } from "../../../eslint-plugin/src/analysis/values/memory/accesses";
export { placeOfAccess } from "../../../eslint-plugin/src/analysis/values/memory/places";
export { bufferEvidence, type ViewCall, viewCallOf } from "../../../eslint-plugin/src/analysis/values/memory/views";
export { counted, hexByte, hexBytes, withCommas } from "../../../eslint-plugin/src/analysis/numerals";
export { type Order, ORDER_NAMES, type Scalar } from "../../../eslint-plugin/src/analysis/knowledge/elements";
export { storageOf } from "../../../eslint-plugin/src/analysis/values/kinds/storage";
export {
  bodyOf,
  callOf,
  consumerOf,
  isCall,
  isFunction,
  type Node,
} from "../../../eslint-plugin/src/analysis/syntax/ast";
export { functionNameAround } from "../../../eslint-plugin/src/analysis/syntax/names";
export { numericOf } from "../../../eslint-plugin/src/analysis/values/numbers/constants";
export { slotOf } from "../../../eslint-plugin/src/analysis/program/fields";
export { type Linear, linearOf, type Unknown } from "../../../eslint-plugin/src/analysis/values/numbers/linear";
export { originOf } from "../../../eslint-plugin/src/analysis/program/reaching";
