import { readdir, readFile } from "node:fs/promises";
import path from "node:path";

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;
const LICENCE_FILE = /^(?:licen[cs]e|thirdpartynotice)/i;

async function noticeFor(folder) {
  const { name, version, license } = JSON.parse(await readFile(path.join(folder, "package.json"), "utf8"));
  const files = (await readdir(folder)).filter((file) => LICENCE_FILE.test(file));
  const texts = await Promise.all(files.map((file) => readFile(path.join(folder, file), "utf8")));
  return [`=== ${name} ${version} (${license}) ===`, ...texts].join("\n\n");
}

/** The licence texts of the packages that the given files belong to. */
export async function licenceNotices(files) {
  const folders = new Set(files.flatMap((file) => PACKAGE_FOLDER.exec(file) ?? []));
  const notices = await Promise.all([...folders].sort().map(noticeFor));
  return ["Third-party packages inlined in this bundle:", ...(notices.length > 0 ? notices : ["none\n"])].join("\n\n");
}
