import fc from "fast-check";
import { expect, it } from "vitest";
import { createProject } from "../../cli/project.js";
import { byNode, byPlugin, byTypeScript } from "./resolvers.js";

const PROJECTS = Number(process.env.GENERATED_PROJECTS ?? 12);
const DECLARATIONS = /\.d\.[cm]?ts$/;

const some = (...values) => fc.constantFrom(...values);
const maybe = (value) => fc.option(value, { freq: 2, nil: undefined });
const someKeys = (model) =>
  fc.record(Object.fromEntries(Object.entries(model).map(([key, value]) => [key, maybe(value)])));
const within = (folders, names) => folders.flatMap((folder) => names.map((name) => `${folder}/${name}`));

const NAMES =
  "n.ts n.tsx n.d.ts n.js n.jsx n.mjs n.mts n.cjs n.d.cts n.json n.ios.ts n/index.ts n/index.js index.ts index.d.ts index.js m.js m.d.ts".split(
    " ",
  );
const FOLDERS = ["src", "gen", "dist", "node_modules/p", "node_modules/p/lib"];
const SPECIFIERS =
  "./n ./n.js ./n.jsx ./n.mjs ./n.cjs ./n.json ./n/ ./n/. . ./ ../gen ../gen/n @/n @/n.js @/n/ n exact p p/n p/n.js p/lib p/lib/n #n #all/n #p me me/n".split(
    " ",
  );

function targets(...files) {
  const conditions = fc.shuffledSubarray(["import", "require", "node", "types", "source", "browser", "default"]);
  const branching = (target) =>
    fc
      .tuple(conditions, fc.array(target, { minLength: 7, maxLength: 7 }))
      .map(([names, to]) => Object.fromEntries(names.map((name, index) => [name, to[index]])));
  return fc.oneof(
    some(...files),
    branching(fc.oneof({ weight: 5, arbitrary: some(...files) }, branching(some(...files)), some(null))),
  );
}

const inPackage = targets("./n.js", "./m.js", "./n.mjs", "./n.cjs", "./lib/n.ts", "./lib/n.js", "./lib/m.d.ts");
const inProject = targets("./src/n.js", "./dist/n.js", "./dist/m.js", "./gen/n.ts", "./gen/n.mjs");

const projects = fc
  .record({
    present: fc.array(fc.boolean(), { minLength: 90, maxLength: 90 }),
    modules: some(
      { module: "esnext", moduleResolution: "bundler" },
      { module: "preserve" },
      { module: "NodeNext" },
      { module: "commonjs", moduleResolution: "node10" },
      { module: "commonjs", moduleResolution: "bundler" },
    ),
    options: someKeys({
      baseUrl: some(".", "gen"),
      paths: some(
        { "@/*": ["./gen/*", "./src/*"], exact: ["./src/n.js"] },
        { "*": ["./gen/*"], "@/*": ["${configDir}/src/*"] },
      ),
      rootDirs: some(["src", "gen"]),
      moduleSuffixes: some([".ios", ""]),
      customConditions: some(["source"]),
      rootDir: some("src"),
      outDir: some("dist"),
    }),
    own: someKeys({
      type: some("module", "commonjs"),
      exports: someKeys({ ".": inProject, "./*": some("./dist/*.js") }),
      imports: someKeys({ "#n": inProject, "#all/*": some("./src/*.js"), "#p": some("p") }),
    }),
    installed: someKeys({
      main: some("lib/n.js", "./lib/n", "lib", "missing.js", "lib/n.ts"),
      types: some("lib/m.d.ts", "lib/n.ts", "lib/n.d.ts"),
      exports: fc.oneof(
        inPackage,
        someKeys({ ".": inPackage, "./n": inPackage, "./*": some("./lib/*.js", "./*", null) }),
      ),
    }),
  })
  .map(({ present, modules, options, own, installed }) => ({
    ...Object.fromEntries(within(FOLDERS, NAMES).flatMap((name, index) => (present[index] ? [[name, "{}"]] : []))),
    ...Object.fromEntries(within(["src"], ["a.ts", "b.mts", "c.cts", "d.js"]).map((name) => [name, ""])),
    "tsconfig.json": { compilerOptions: { ...modules, ...options, resolveJsonModule: true } },
    "package.json": { name: "me", ...own },
    "node_modules/p/package.json": installed,
  }));

const samples = fc.sample(projects, { seed: 1, numRuns: PROJECTS });
const requestsOf = (entry, ways) => ways.flatMap((by) => SPECIFIERS.map((specifier) => ({ entry, specifier, by })));

it(
  "finds in generated projects the file that Node finds",
  () => {
    const requests = samples.flatMap((files) => {
      const project = createProject(files);
      return requestsOf("src/d.js", [undefined, "require"]).map((request) => ({ ...request, project, files }));
    });
    const compared = byNode(requests)
      .map((theirs, index) => ({
        ...requests[index],
        theirs,
        ours: byPlugin(requests[index].project, requests[index]),
      }))
      .filter(({ theirs }) => theirs);
    expect(compared.length).toBeGreaterThan(PROJECTS * 10);
    expect(compared.filter(({ theirs, ours }) => ours !== theirs).slice(0, 1)).toEqual([]);
  },
  PROJECTS * 2000,
);

it(
  "finds in generated projects the file that TypeScript finds",
  () => {
    const compared = samples.flatMap((files, index) => {
      const project = createProject(files);
      const entry = ["src/a.ts", "src/a.ts", "src/b.mts", "src/c.cts"][index % 4];
      return requestsOf(entry, [undefined, index % 3 ? "require" : "import()"]).map((request) => ({
        ...request,
        files,
        theirs: byTypeScript(project, request),
        code: byPlugin(project, request),
        types: byPlugin(project, request, "types"),
      }));
    });
    const isWrong = ({ theirs, code, types, files }) => {
      // For a `.ts` target, TypeScript may find a file with a suffix and then name the one without, which is missing.
      if (theirs && !(theirs in files)) return false;
      const ours = DECLARATIONS.test(theirs) ? types : code;
      return ours !== undefined && ours !== theirs;
    };
    // TypeScript and Node disagree about a dot under `rootDirs`.
    const found = compared.filter(({ theirs, specifier }) => theirs && !specifier.endsWith("."));
    expect(compared.filter(isWrong).slice(0, 1)).toEqual([]);
    expect(
      found.filter(({ theirs, code, types }) => theirs === code || theirs === types).length / found.length,
    ).toBeGreaterThan(0.97);
  },
  PROJECTS * 2000,
);
