// The program must not be able to tell that its functions, or Node's, have been changed.
import { markedUnit } from "../instrument/sites";
import { unitWith } from "./calls";

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- it stands for any of Node's functions
export type Method = (this: any, ...args: any[]) => any;

const originals = new WeakMap<object, object>();

/** Puts another function in a method's place, with the same name, length, properties and text. */
export function replaceMethod(holder: object, key: string, wrap: (original: Method) => Method): void {
  const original: unknown = Reflect.get(holder, key);
  if (typeof original !== "function") return;
  const replacement = wrap(original as Method);
  for (const own of Reflect.ownKeys(original)) {
    const descriptor = Object.getOwnPropertyDescriptor(original, own);
    if (descriptor && own !== "prototype") Reflect.defineProperty(replacement, own, descriptor);
  }
  disguise(replacement, original);
  Object.defineProperty(holder, key, { value: replacement });
}

export function disguise(replacement: object, original: object): void {
  originals.set(replacement, original);
}

/** Code that is sent to a worker as text has no watcher there. */
export function showWrittenText(): void {
  replaceMethod(
    Function.prototype,
    "toString",
    (toString) =>
      function (this: object) {
        const text = toString.call(originals.get(this) ?? this) as string;
        const unit = unitWith(markedUnit(text) ?? -1);
        return unit ? unit.module.text.slice(unit.start, unit.end) : text;
      },
  );
}
