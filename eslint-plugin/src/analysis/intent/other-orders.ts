import { groupBy, isDefined } from "../collections";
import { fieldsIn } from "../facts/accesses";
import { type Identity, memoryOf } from "../facts/identity";
import { consumerOfArgument } from "../facts/memory/consumers";
import { allocationOf, viewsIn } from "../facts/memory/views";
import { perFile } from "../file";
import { suppliesOf } from "../graph/definitions";
import { storageOfValue } from "../graph/kinds/storage";
import { plain } from "../graph/plain";
import { callsIn } from "../graph/search";
import type { Access } from "../graph/values";
import { METHOD_CONSUMERS } from "../knowledge/platform/consumers";
import { isWideArray } from "../program/types/storage";

// Signs that some data is not big-endian.

const othersByMemory = perFile((file) =>
  groupBy(
    fieldsIn(file).filter(({ order, isLittle }) => order === "LE" || (!order && isLittle)),
    ({ memory }) => memoryOf(memory),
  ),
);

/** The memory that an access works on, and in a helper each that a caller passes. */
function memoriesOf(access: Access): Identity[] {
  const memory = plain(access.memory);
  const passed = memory.kind === "input" && memory.parameter ? suppliesOf(memory).supplies : [];
  return [memory, ...passed.map(({ value }) => value)].map(memoryOf);
}

/** The accesses to the same memory that are little-endian, or whose order a flag decides. */
export function otherOrdersOn(access: Access): readonly Access[] {
  const others = othersByMemory(access.at.body.file);
  return (others.size > 0 ? memoriesOf(access) : []).map((memory) => others.get(memory)).find(isDefined) ?? [];
}

const memoriesInHostOrder = perFile((file) => {
  const wide = viewsIn(file).filter(({ element, name }) => element.size > 1 && !name.endsWith("BE"));
  return new Set(wide.map(({ made }) => memoryOf(made)));
});

/** Whether a wide typed array lies over the same memory. */
export function hasHostView(access: Access): boolean {
  const memories = memoriesInHostOrder(access.at.body.file);
  const allocation = allocationOf(access.memory);
  if (allocation?.isNew && isWideArray(storageOfValue(allocation))) return true;
  return memories.size > 0 && memoriesOf(access).some((memory) => memories.has(memory));
}

/** Who else reads or writes the numbers of an access, where that is a part of the platform that is little-endian. */
export function platformBehind({ memory, storage, direction, at }: Access): "WebAssembly" | "GPU" | undefined {
  if (storage.isWasm) return "WebAssembly";
  // The header of a file may well be read big-endian, before its body goes to the GPU.
  const counterpart = gpuMemories(at.body.file)[direction === "write" ? "read" : "write"];
  return storage.isMapped || (counterpart.size > 0 && counterpart.has(memoryOf(memory))) ? "GPU" : undefined;
}

/** The memories that the GPU reads, and those that it writes. */
const gpuMemories = perFile((file) => {
  const memories = { read: new Set(), write: new Set() };
  for (const call of callsIn(file, (name) => METHOD_CONSUMERS.get(name)?.holdsNumbers === true)) {
    for (const argument of call.args) {
      const consumer = consumerOfArgument(call, argument);
      if (consumer) memories[consumer.effect].add(memoryOf(argument));
    }
  }
  return memories;
});
