import { groupBy } from "../../collections";
import { type Analysis, perFile } from "../../file";
import { originOf } from "../../program/reaching";
import { bodyOf, consumerOf, memberOf, methodOf, nameOf, type Node, unwrap } from "../../syntax/ast";
import { between, nodeIndex } from "../../syntax/node-index";
import { comparisonOf } from "../../syntax/operations";
import { spellingOf } from "../../syntax/text";
import { identityOf } from "../../values/memory/places";
import { anyViewCallOf } from "../../values/memory/views";

// Signs that code knows a view to lie somewhere in a larger buffer, and allows for that in some other place.

/** Only this many reads of one view's `byteOffset` are looked at. */
const MAX_READS = 64;

/** The reads of `byteOffset` that do more than complete one other view of the same buffer. */
const offsetReads = perFile((file) => {
  const reads = (nodeIndex(file).properties.get("byteOffset") ?? []).filter((read) => {
    const user = consumerOf(read);
    const call = user.type === "BinaryExpression" && user.operator === "+" ? consumerOf(user) : user;
    return memberOf(read) !== undefined && !anyViewCallOf(file, call) && !slicesBuffer(file, call);
  });
  const ownerOfRead = (read: Node): Node => memberOf(read)?.object ?? read;
  return {
    byView: groupBy(reads, (read) => identityOf(file, ownerOfRead(read))),
    bySpelling: groupBy(reads, (read) => spellingOf(file, unwrap(ownerOfRead(read)))),
  };
});

function slicesBuffer(file: Analysis, call: Node): boolean {
  const method = methodOf(call);
  return method?.name === "slice" && !anyViewCallOf(file, originOf(file, method.object));
}

/** `x.byteLength === x.buffer.byteLength` shows that `x` spans its buffer, and `x.buffer === y.buffer` whose it is. */
const bodiesTestingBuffers = perFile((file) => {
  const { properties } = nodeIndex(file);
  const isBuffer = (node: Node | undefined): boolean =>
    node !== undefined && (nameOf(node) === "buffer" || nameOf(originOf(file, node)) === "buffer");
  const lengths = (properties.get("byteLength") ?? []).filter(
    (read) => comparisonOf(read) !== undefined && isBuffer(memberOf(read)?.object),
  );
  const buffers = (properties.get("buffer") ?? []).filter((read) => isBuffer(comparisonOf(read)?.other));
  return new Set([...lengths, ...buffers].map(bodyOf));
});

/** Whether the function around a use of `holder.buffer` looks at where `holder` lies. */
export function minds(file: Analysis, holder: Node, site: Node): boolean {
  const { byView, bySpelling } = offsetReads(file);
  const body = bodyOf(site);
  const isHere = (reads: Node[] | undefined): boolean =>
    reads?.slice(0, MAX_READS).some((read) => bodyOf(read) === body) === true;
  return (
    isHere(byView.get(identityOf(file, holder))) ||
    isHere(bySpelling.get(spellingOf(file, unwrap(holder)))) ||
    bodiesTestingBuffers(file).has(body)
  );
}

/** Whether the function around a use of `holder.buffer` takes the size of that buffer, and so may mean all of it. */
export function measuresBuffer(file: Analysis, holder: Node, site: Node): boolean {
  return between(nodeIndex(file).properties.get("byteLength") ?? [], ...bodyOf(site).range).some((read) => {
    const buffer = memberOf(originOf(file, memberOf(read)?.object ?? read));
    return buffer?.name === "buffer" && identityOf(file, buffer.object) === identityOf(file, holder);
  });
}

/** Whether any code does, which is enough for a value that leaves its function. */
export function anyoneMinds(file: Analysis, holder: Node): boolean {
  return offsetReads(file).byView.has(identityOf(file, holder));
}
