// Lists the packets of a capture as it streams in: the time, the captured and the original length, and any comment.
// It can write a copy, in another byte order if one is given.
//   node examples/formats/pcapng.js input.pcapng [output.pcapng [LE|BE]]
import { closeSync, createReadStream, openSync, writeFileSync } from "node:fs";
import { readStream } from "eslint-plugin-endian/runtime";
import { Block, blockInSection, INTERFACE, PACKET, SECTION_HEADER } from "./pcapng-format.js";

const COMMENT = 1;
const TIME_RESOLUTION = 9;

const optionOf = ({ options }, wanted) => options.find(({ code }) => code === wanted)?.value;

function ticksPerSecond(description) {
  const [resolution] = optionOf(description, TIME_RESOLUTION) ?? [6];
  return (resolution & 0x80 ? 2n : 10n) ** BigInt(resolution & 0x7f);
}

function lineOf(packet, ticks) {
  const time = (BigInt(packet.timeHigh) << 32n) | BigInt(packet.timeLow);
  const nanoseconds = String(((time % ticks) * 10n ** 9n) / ticks).padStart(9, "0");
  const comment = new TextDecoder().decode(optionOf(packet, COMMENT));
  return [`${time / ticks}.${nanoseconds}`, packet.capturedLength, packet.originalLength, comment].join("\t");
}

/** Only declared fields can change their order. These options are text or single bytes. */
function checkConvertible({ type, body }) {
  const orderless = { [SECTION_HEADER]: [0, 1, 2, 3, 4], [INTERFACE]: [0, 1, 2, 3, 9, 12], [PACKET]: [0, 1] }[type];
  if (orderless && body.options.every(({ code }) => orderless.includes(code))) return;
  throw new Error(`A block of type ${type} holds data whose byte order this example cannot change`);
}

const [input, output, newOrder] = process.argv.slice(2);
if (!input) throw new Error("Usage: pcapng.js input.pcapng [output.pcapng [LE|BE]]");

const copy = output && openSync(output, "wx");
let interfaces = [];
for await (const { order, block } of readStream(blockInSection(), createReadStream(input))) {
  if (block.type === SECTION_HEADER) interfaces = [];
  if (block.type === INTERFACE) interfaces.push(ticksPerSecond(block.body));
  if (block.type === PACKET) console.log(lineOf(block.body, interfaces[block.body.interfaceId]));
  if (newOrder && newOrder !== order) checkConvertible(block);
  if (copy) writeFileSync(copy, Block.withOrder(newOrder ?? order).encode(block));
}
if (copy) closeSync(copy);
