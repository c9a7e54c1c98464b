// Node's own code that takes bytes whole: what it is given has been read.
import crypto from "node:crypto";
import zlib from "node:zlib";
import { replaceMethod } from "./disguises";
import { readSlice } from "./memory";
import type { Registers } from "./registers";
import { isSequence } from "./shadows";

export function watchConsumers(registers: Registers): void {
  const consumes = (holder: object, name: string) => {
    replaceMethod(
      holder,
      name,
      (original) =>
        function (this: unknown, ...args: unknown[]): unknown {
          const [bytes] = args;
          const read = isSequence(bytes) ? readSlice(registers.at, bytes, true)?.read : undefined;
          if (read) read.isConsumed = true;
          return original.apply(this, args);
        },
    );
  };
  for (const name of Object.keys(zlib)) if (name.endsWith("Sync") || name === "crc32") consumes(zlib, name);
  consumes(holderOf(zlib.Inflate.prototype, "_transform"), "_transform");
  consumes(crypto.Hash.prototype, "update");
}

function holderOf(object: object, key: string): object {
  return Object.hasOwn(object, key) ? object : holderOf(Object.getPrototypeOf(object) as object, key);
}
