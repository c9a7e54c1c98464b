import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const repository = fileURLToPath(new URL("../../../", import.meta.url));

/** A user's project in a temporary folder. */
export class Workspace {
  root = realpathSync(mkdtempSync(path.join(tmpdir(), "endian-")));

  constructor(files = {}) {
    for (const [name, text] of Object.entries(files)) this.write(name, text);
  }

  path(name) {
    return path.join(this.root, name);
  }

  uri(name) {
    return pathToFileURL(this.path(name)).href;
  }

  write(name, text) {
    mkdirSync(path.dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), text);
  }

  /** Links this repository's copies of packages into the project's node_modules. */
  install(...names) {
    for (const name of names) {
      const target = name === "eslint-plugin-endian" ? repository : path.join(repository, "node_modules", name);
      this.link(`node_modules/${name}`, target);
    }
    return this;
  }

  link(name, target) {
    mkdirSync(path.dirname(this.path(name)), { recursive: true });
    symlinkSync(target, this.path(name), "junction");
    return this;
  }

  remove() {
    rmSync(this.root, { recursive: true });
  }
}
