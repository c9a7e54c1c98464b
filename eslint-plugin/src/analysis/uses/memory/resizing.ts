import { perFile } from "../../file";
import { RESIZING_METHODS } from "../../knowledge/platform/types";
import { methodOf, nameOf } from "../../syntax/ast";
import { storageOf } from "../../values/kinds/storage";
import { callsWhere } from "../../graph/accessors";

/** Whether the file changes the size of a buffer in place. A view that is given no length follows such a change. */
export const resizesBuffers = perFile((file): boolean =>
  callsWhere(file, (name) => RESIZING_METHODS.has(name)).some((call) => {
    const receiver = methodOf(call)?.object;
    return receiver !== undefined && (nameOf(receiver) === "buffer" || storageOf(file, receiver).kind === "buffer");
  }),
);
