// Usage: node scripts/check-imports.js [project]. Checks that the imports in src/ follow docs/development.md.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

/**
 * The folders of src/, in the order that data flows. Each may import only the stages before it, types included.
 * Folders on one line are one stage, and may import one another. A file belongs to the longest path that it is under.
 */
const STAGES = [
  ["support/"],
  ["interface/"],
  ["schema/"],
  ["sources/config/"],
  ["sources/content/"],
  ["sources/data/"],
  ["resolve/model/"],
  ["resolve/permalinks/"],
  ["resolve/routes/"],
  ["plugins/"],
  ["plugins/builtins/"],
  ["render/recording/"],
  ["render/markdown/"],
  ["render/media/"],
  ["render/bodies/"],
  ["render/templates/"],
  ["render/"],
  ["site/output/"],
  ["site/"],
  ["changes/"],
  ["preview/"],
  ["editor/"],
  ["wordpress/"],
  ["index.ts", "serve.ts", "cli/"],
];
const BUILTINS = "src/plugins/builtins/";
/** The only built-in plugin that may import more than the public interface: it needs the model to find drafts. */
const SVELTIA = `${BUILTINS}sveltia/`;
const INTERFACE = "src/interface/index.ts";
const TSC = fileURLToPath(new URL("../node_modules/typescript/bin/tsc", import.meta.url));
const root = path.resolve(process.argv[2] ?? ".");

const LONGEST_FIRST = STAGES.flat().sort((a, b) => b.length - a.length);

/** The index in `STAGES` of the stage that a file belongs to, or -1 if it is in none. */
function stageOf(file) {
  const folder = LONGEST_FIRST.find((name) => file.startsWith(`src/${name}`));
  return STAGES.findIndex((folders) => folders.includes(folder));
}

const isPlainBuiltin = (file) => file.startsWith(BUILTINS) && !file.startsWith(SVELTIA);

/** Every import between two source files, as the compiler sees them. */
function allImports() {
  const { stdout } = spawnSync(process.execPath, [TSC, "--listFilesOnly", "--explainFiles"], {
    cwd: root,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  const imports = [];
  let target;
  for (const line of stdout.replaceAll("\\", "/").split("\n")) {
    if (/^\S/.test(line)) target = line.trim();
    const importer = /Imported via .* from file '(src\/[^']+)'/.exec(line)?.[1];
    if (importer && target.startsWith("src/")) imports.push([importer, target]);
  }
  if (imports.length === 0) throw new Error(`The compiler listed no imports:\n${stdout}`);
  return imports;
}

/** Maps each file to the files that it imports at run time, which leaves out type-only imports. */
async function importsAtRunTime(files) {
  const options = { bundle: true, packages: "external", platform: "node", format: "esm", splitting: true };
  const { metafile } = await build({
    ...options,
    absWorkingDir: root,
    entryPoints: files,
    outdir: "unused",
    write: false,
    metafile: true,
  });
  return new Map(
    Object.entries(metafile.inputs).map(([file, { imports }]) => [
      file,
      imports.filter(({ external }) => !external).map((each) => each.path),
    ]),
  );
}

function circlesIn(imports) {
  const circles = [];
  const finished = new Set();
  function visit(file, trail) {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file]);
    if (trail.includes(file) || finished.has(file)) return;
    for (const next of imports.get(file) ?? []) visit(next, [...trail, file]);
    finished.add(file);
  }
  for (const file of imports.keys()) visit(file, []);
  return circles;
}

function faultOf([importer, target]) {
  const isPastInterface =
    isPlainBuiltin(importer) &&
    !isPlainBuiltin(target) &&
    target !== INTERFACE &&
    !target.startsWith("src/schema/");
  if (isPastInterface) return `${importer} reaches past the interface, to ${target}.`;
  return stageOf(target) > stageOf(importer) ? `${importer} imports a later stage: ${target}.` : [];
}

const files = fs
  .readdirSync(path.join(root, "src"), { recursive: true })
  .filter((name) => name.endsWith(".ts"))
  .map((name) => `src/${name.replaceAll("\\", "/")}`);
const faults = [
  ...files.filter((file) => stageOf(file) < 0).map((file) => `${file} is in no stage.`),
  ...allImports().flatMap(faultOf),
  ...circlesIn(await importsAtRunTime(files)).map((circle) => `An import circle: ${circle.join(" → ")}`),
];
console.log(faults.join("\n") || `The imports of ${files.length} files follow the architecture.`);
process.exitCode = faults.length > 0 ? 1 : 0;
