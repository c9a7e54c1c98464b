import { randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";

function copyOwnerAndMode(descriptor: number, { uid, gid, mode }: fs.Stats): void {
  const current = fs.fstatSync(descriptor);
  // Changing the owner clears the set-ID bits, so the mode comes second.
  if (current.uid !== uid || current.gid !== gid) fs.fchownSync(descriptor, uid, gid);
  fs.fchmodSync(descriptor, mode & 0o7777);
}

/** Whenever this stops, the file holds either its old contents or all of the new ones. `file` must not be a symlink. */
export function writeAtomically(file: string, contents: Buffer | string, like?: fs.Stats): void {
  const draft = path.join(path.dirname(file), `.endian-lint-${randomUUID()}.tmp`);
  const descriptor = fs.openSync(draft, "wx", like ? 0o600 : 0o666);
  try {
    try {
      fs.writeFileSync(descriptor, contents);
      if (like) copyOwnerAndMode(descriptor, like);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(draft, file);
  } catch (error) {
    fs.rmSync(draft, { force: true });
    throw error;
  }
}

/** Throws, and changes nothing, where replacing the file would lose something or override its protection. */
export function replaceSource(realPath: string, before: Buffer, after: Buffer): void {
  const stats = fs.statSync(realPath);
  if ((stats.mode & 0o222) === 0) throw new Error("the file is read-only");
  fs.accessSync(realPath, fs.constants.W_OK);
  if (stats.nlink > 1) throw new Error("the file has other hard links, which replacing it would break");
  if (!fs.readFileSync(realPath).equals(before)) throw new Error("the file changed while it was being checked");
  writeAtomically(realPath, after, stats);
}
