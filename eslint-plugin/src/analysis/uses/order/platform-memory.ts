import { type Analysis, perFile } from "../../file";
import { METHOD_CONSUMERS } from "../../knowledge/platform/consumers";
import { storageOf } from "../../values/kinds/storage";
import { callsWhere, type ScalarAccess } from "../../graph/accessors";
import { consumerOfArgument } from "../../values/memory/consumers";
import { memoryOf } from "../../values/memory/views";

/** Who else reads or writes the numbers of an access, where that is a part of the platform that is little-endian. */
export function platformBehind(file: Analysis, { target, direction }: ScalarAccess): "WebAssembly" | "GPU" | undefined {
  const { isWasm, isMapped } = storageOf(file, target);
  if (isWasm) return "WebAssembly";
  // The header of a file may well be read big-endian, before its body goes to the GPU.
  const counterpart = gpuMemories(file)[direction === "write" ? "read" : "write"];
  return isMapped || (counterpart.size > 0 && counterpart.has(memoryOf(file, target))) ? "GPU" : undefined;
}

/** The memories that the GPU reads, and those that it writes. */
const gpuMemories = perFile((file) => {
  const memories = { read: new Set(), write: new Set() };
  for (const call of callsWhere(file, (name) => METHOD_CONSUMERS.get(name)?.holdsNumbers === true)) {
    for (const argument of call.arguments) {
      const consumer = consumerOfArgument(file, call, argument);
      if (consumer) memories[consumer.effect].add(memoryOf(file, argument));
    }
  }
  return memories;
});
