/* eslint-disable @typescript-eslint/no-confusing-void-expression -- a subclass's setter may return something */

// Each of these only calls the view's own method, so its errors, a subclass's overrides and its speed are unchanged.

/** Only recent engines, and recent `lib` settings, have these two. */
interface Float16View extends DataView {
  getFloat16(offset: number, littleEndian?: boolean): number;
  setFloat16(offset: number, value: number, littleEndian?: boolean): void;
}

export function getUint16LE(view: DataView, offset: number): number {
  return view.getUint16(offset, true);
}

export function getUint16BE(view: DataView, offset: number): number {
  return view.getUint16(offset, false);
}

export function setUint16LE(view: DataView, offset: number, value: number): void {
  return view.setUint16(offset, value, true);
}

export function setUint16BE(view: DataView, offset: number, value: number): void {
  return view.setUint16(offset, value, false);
}

export function getInt16LE(view: DataView, offset: number): number {
  return view.getInt16(offset, true);
}

export function getInt16BE(view: DataView, offset: number): number {
  return view.getInt16(offset, false);
}

export function setInt16LE(view: DataView, offset: number, value: number): void {
  return view.setInt16(offset, value, true);
}

export function setInt16BE(view: DataView, offset: number, value: number): void {
  return view.setInt16(offset, value, false);
}

export function getUint32LE(view: DataView, offset: number): number {
  return view.getUint32(offset, true);
}

export function getUint32BE(view: DataView, offset: number): number {
  return view.getUint32(offset, false);
}

export function setUint32LE(view: DataView, offset: number, value: number): void {
  return view.setUint32(offset, value, true);
}

export function setUint32BE(view: DataView, offset: number, value: number): void {
  return view.setUint32(offset, value, false);
}

export function getInt32LE(view: DataView, offset: number): number {
  return view.getInt32(offset, true);
}

export function getInt32BE(view: DataView, offset: number): number {
  return view.getInt32(offset, false);
}

export function setInt32LE(view: DataView, offset: number, value: number): void {
  return view.setInt32(offset, value, true);
}

export function setInt32BE(view: DataView, offset: number, value: number): void {
  return view.setInt32(offset, value, false);
}

export function getBigUint64LE(view: DataView, offset: number): bigint {
  return view.getBigUint64(offset, true);
}

export function getBigUint64BE(view: DataView, offset: number): bigint {
  return view.getBigUint64(offset, false);
}

export function setBigUint64LE(view: DataView, offset: number, value: bigint): void {
  return view.setBigUint64(offset, value, true);
}

export function setBigUint64BE(view: DataView, offset: number, value: bigint): void {
  return view.setBigUint64(offset, value, false);
}

export function getBigInt64LE(view: DataView, offset: number): bigint {
  return view.getBigInt64(offset, true);
}

export function getBigInt64BE(view: DataView, offset: number): bigint {
  return view.getBigInt64(offset, false);
}

export function setBigInt64LE(view: DataView, offset: number, value: bigint): void {
  return view.setBigInt64(offset, value, true);
}

export function setBigInt64BE(view: DataView, offset: number, value: bigint): void {
  return view.setBigInt64(offset, value, false);
}

export function getFloat16LE(view: DataView, offset: number): number {
  return (view as Float16View).getFloat16(offset, true);
}

export function getFloat16BE(view: DataView, offset: number): number {
  return (view as Float16View).getFloat16(offset, false);
}

export function setFloat16LE(view: DataView, offset: number, value: number): void {
  return (view as Float16View).setFloat16(offset, value, true);
}

export function setFloat16BE(view: DataView, offset: number, value: number): void {
  return (view as Float16View).setFloat16(offset, value, false);
}

export function getFloat32LE(view: DataView, offset: number): number {
  return view.getFloat32(offset, true);
}

export function getFloat32BE(view: DataView, offset: number): number {
  return view.getFloat32(offset, false);
}

export function setFloat32LE(view: DataView, offset: number, value: number): void {
  return view.setFloat32(offset, value, true);
}

export function setFloat32BE(view: DataView, offset: number, value: number): void {
  return view.setFloat32(offset, value, false);
}

export function getFloat64LE(view: DataView, offset: number): number {
  return view.getFloat64(offset, true);
}

export function getFloat64BE(view: DataView, offset: number): number {
  return view.getFloat64(offset, false);
}

export function setFloat64LE(view: DataView, offset: number, value: number): void {
  return view.setFloat64(offset, value, true);
}

export function setFloat64BE(view: DataView, offset: number, value: number): void {
  return view.setFloat64(offset, value, false);
}
