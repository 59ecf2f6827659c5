// Bundles src/ and client/ into dist/. Unbundled, Node would take longer to load hundreds of modules than to build a
// small site.
import fs from "node:fs";
import { build } from "esbuild";
import {
  withInstalledSatteri,
  withOneCore,
  withoutNode,
  withoutSpareParser,
  withPlainBuiltins,
} from "./bundle-plugins.js";

const { dependencies } = JSON.parse(fs.readFileSync("package.json", "utf8"));
/** The libraries to bundle, because every build needs them. The others load from node_modules on first use. */
const INLINED = [
  "commander",
  "entities",
  "eta",
  "exsolve",
  "fastest-levenshtein",
  "github-slugger",
  "gray-matter",
  "htmlparser2",
  "js-yaml",
  "satteri",
  "zod",
];
const workers = fs.readdirSync("src", { recursive: true }).filter((name) => name.endsWith("-worker.ts"));
/**
 * The remark worker runs the site's config, which imports "typecase". Both must get the same classes, so this worker
 * shares chunks with the main bundle.
 */
const runsConfig = (name) => name.endsWith("remark-worker.ts");

// Delete the old bundle first: chunks have content hashes in their names, so old ones would pile up.
fs.mkdirSync("dist", { recursive: true });
for (const name of fs.readdirSync("dist")) if (name.endsWith(".js")) fs.rmSync(`dist/${name}`);

const forNode = (names, { splitting }) =>
  build({
    metafile: true,
    entryPoints: names.map((name) => `./src/${name}`),
    entryNames: "[name]",
    outdir: "dist",
    bundle: true,
    format: "esm",
    platform: "node",
    target: "node20",
    external: Object.keys(dependencies).filter((name) => !INLINED.includes(name)),
    // Defines `require`, which the bundled CommonJS libraries need.
    banner: { js: 'const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);' },
    plugins: [
      withoutSpareParser,
      withInstalledSatteri,
      withPlainBuiltins,
      ...(splitting ? [withOneCore] : []),
    ],
    logLevel: "warning",
    splitting,
  });

const command = await forNode(["index.ts", "cli/main.ts", ...workers.filter(runsConfig)], {
  splitting: true,
});
const threads = await forNode(
  workers.filter((name) => !runsConfig(name)),
  { splitting: false },
);

// The editor is bundled with all of its libraries, so a site does not have to install them.
const editor = await build({
  metafile: true,
  entryPoints: { editor: "client/editor/main.tsx", index: "client/editor/index.html" },
  outdir: "dist/client/editor",
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2023",
  loader: { ".html": "copy" },
  logLevel: "warning",
});

const cms = await build({
  metafile: true,
  entryPoints: { typecase: "client/cms/main.ts" },
  outdir: "dist/client/cms",
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2023",
  alias: { "node:path": "pathe", "node:crypto": "./client/cms/node/crypto.ts" },
  inject: ["client/cms/node/globals.ts"],
  plugins: [withoutNode, withoutSpareParser],
  logLevel: "warning",
});

// Bundled libraries must ship with their licences, so collect those in one file.
const inputs = [command, threads, editor, cms].flatMap(({ metafile }) => Object.keys(metafile.inputs));
const folders = new Set(inputs.flatMap((name) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(name)?.[0] ?? []));
const licences = [...folders].sort().map((folder) => {
  const name = fs.readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  return `${folder.replace(/^.*node_modules\//, "")}\n\n${fs.readFileSync(`${folder}/${name}`, "utf8")}`;
});
fs.writeFileSync("dist/LICENSES.txt", licences.join("\n\n"));
