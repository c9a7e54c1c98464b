import { testRule } from "../../support/rule-tests.js";

const cold = { call: "f(Buffer.of(0xff, 0x9c, 0, 0)).temperature", wrong: 654.36, right: -1 };

testRule("no-implausible-sign", {
  reports: [
    {
      code: "export const f = (b) => ({ temperature: ((b[0] << 8) | b[1]) / 100 });",
      says: "0xff9c gives 654.36, not -1",
      suggested: "<< 16 >> 16",
      ...cold,
    },
    {
      code: "export function f(b) { const value = b.readUInt16BE(0); return { temperature: +(value / 100).toFixed(2) }; }",
      suggested: "b.readInt16BE(0)",
      ...cold,
    },
    {
      code: "const u16 = (b, i) => b[i] * 256 + b[i + 1]; export const f = (b) => ({ temperature: u16(b, 0) / 100, volts: u16(b, 2) / 1000 });",
      at: "u16(b, 0)",
      suggested: "u16(b, 0) << 16 >> 16",
      ...cold,
    },
    {
      code: "export const f = (hex) => ({ tempC: parseInt(hex.substr(0, 4), 16) * 0.5 });",
      suggested: "<< 16 >> 16",
      call: "f('fffe').tempC",
      wrong: 32767,
      right: -1,
    },
    {
      code: "export const f = (v) => ({ accelX: v.getInt16(0, true), accelY: v.getUint16(2, true) });",
      suggested: "v.getInt16(2, true)",
      call: "f(view(0, 0, 255, 255)).accelY",
      wrong: 65535,
      right: -1,
    },
    {
      code: "export const f = (b) => ({ lat: ((b[0] << 16) | (b[1] << 8) | b[2]) / 10000 });",
      suggested: "<< 8 >> 8",
      call: "f([0xff, 0xd8, 0xf0]).lat",
      wrong: 1676.7216,
      right: -1,
    },
    {
      code: "export const f = (v) => v.getUint16(0, true) / 32768;",
      says: "scale of a signed value",
      suggested: "getInt16",
      call: "f(view(0, 0xc0))",
      wrong: 1.5,
      right: -0.5,
    },
    {
      code: "export function f(b, host) { host.setState('outside.temperature', b.readUInt16LE(2) / 10); }",
      says: "A temperature",
    },
    { code: "export function getTemperature(b) { return b.readUInt16LE(2) / 10; }", says: "A temperature" },
    {
      code: "export const f = (v) => ({ heartRate: v.getInt8(1) });",
      says: "0x96 gives -106, not 150",
      suggested: "getUint8",
      call: "f(view(0, 150)).heartRate",
      wrong: -106,
      right: 150,
    },
    {
      code: "export function f(b) { const port = b.readInt16BE(0); return { port }; }",
      suggested: "readUInt16BE",
      call: "f(Buffer.of(0xc0, 0)).port",
      wrong: -16384,
      right: 49152,
    },
  ],
  silent: [
    "export const f = (b) => ({ temperature: b.readInt16BE(0) / 100, humidity: b.readUInt16BE(2) / 100 });",
    "export const f = (b) => ({ temperature: b.readUInt16BE(0) / 100 - 40, temp2: (b.readUInt16BE(2) - 500) / 10 });",
    "export const f = (b) => ({ temperature: -45 + (175 * b.readUInt16BE(0)) / 65535 });",
    "export function f(b) { let temperature = (b[0] << 8) | b[1]; if (temperature > 32767) temperature -= 65536; return { temperature: temperature / 10 }; }",
    "export function f(b) { let temperature = ((b[0] << 8) | b[1]) / 10; if (b[0] & 0x80) temperature -= 6553.6; return { temperature }; }",
    "export const f = (b) => ({ temperature: (b[2] ? -1 : 1) * (((b[0] << 8) | b[1]) / 10) });",
    "export const f = (b) => ({ temperature: (((b[0] & 0x7f) << 8) | b[1]) / 10 });",
    "export const f = (b) => ({ temperature: ((b[0] & 0x80 ? 0xffff << 16 : 0) | (b[0] << 8) | b[1]) / 100 });",
    "export const f = (b, signed) => ({ temperature: signed((b[0] << 8) | b[1]) / 100 });",
    "export const f = (b) => ({ temperature: b.readUInt16BE(0), temp: b[2] / 2, rawTemp: b.readUInt16BE(4) / 4 });",
    "export const f = (b) => ({ colorTemperature: b.readUInt16BE(0) * 10, targetTemperature: b.readUInt16BE(2) / 10 });",
    "export function f(b) { const temp = b.readUInt16BE(0); return { volts: temp / 1000 }; }",
    "export const f = (b) => ({ latitude: ((b[0] << 24) | (b[1] << 16) | (b[2] << 8) | b[3]) / 1e6 });",
    "export const f = (v) => [v.getInt16(0, true) / 32768, (v.getUint16(2, true) - 32768) / 32768, v.getUint16(4, true) / 32768 - 1];",
    "export const f = (v) => ({ heartRate: v.getUint8(1), rssi: v.getInt8(2), bpm: v.getInt8(3) & 0xff });",
  ],
});
