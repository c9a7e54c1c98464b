export { fieldOfCursorCall } from "./byte-cursors";
export { constantIn, type FieldOrder, fixedOrderOf, type RecordField, typeName } from "./fields";
export { nameOfResult } from "./naming";
export { type Finished, finished, orderOfAccess, splitsOfRun } from "./numbers";
export { recordAt, type RecordLayout } from "./record";
export { type BulkAccess, bulkAccessOf } from "./runtime-fields";
export type { Entry, Section } from "./sections";
export { type Shape, shapeOf } from "./structs";
export { isPosition } from "./timeline";
