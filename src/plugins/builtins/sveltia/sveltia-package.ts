import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { build, type Plugin } from "esbuild";
import { resolveModulePath } from "exsolve";
import { fail, type Place } from "../../../support/diagnostics/diagnostic.js";
import { packagePath } from "../../../support/package.js";
import { PATCHES } from "./patches.js";

const NAME = "@sveltia/cms";
const readPackageJson = (folder: string) =>
  JSON.parse(readFileSync(path.join(folder, "package.json"), "utf8"));
export const SVELTIA_VERSION: string = readPackageJson(packagePath("")).peerDependencies[NAME];

/** The cache key of the bundle that `bundleSveltia` makes. */
export const BUNDLE_KEY = JSON.stringify([SVELTIA_VERSION, PATCHES]);

/**
 * Finds the installed Sveltia package and checks its version. Sveltia is an optional peer dependency, so that
 * only sites with `cms` install it.
 */
export function findSveltia(root: string, place: Place): string {
  const main = resolveModulePath(NAME, { from: [`${root}/`, import.meta.url], try: true, cache: false });
  const folder = main && path.join(main, "../..");
  const version: string | undefined = folder && readPackageJson(folder).version;
  if (folder && version === SVELTIA_VERSION) return folder;
  return fail({
    code: "cms",
    ...place,
    message: `cms needs the package ${NAME} ${SVELTIA_VERSION}, ${version ? `but ${version} is` : "which is not"} installed.`,
    hint: `Run: npm install --save-exact ${NAME}@${SVELTIA_VERSION}`,
  });
}

/** Matches the rules that load fonts from a CDN. Sveltia ships its fonts, and these are only a fallback. */
const FONTS_ON_A_CDN = /@font-face \{[^}]*url\(https:[^}]*\}/g;

function patched(code: string): string {
  return PATCHES.reduce(
    (text, [before, after]) => {
      if (text.split(before).length !== 2)
        throw new Error(`${NAME} is not as it was published. Install it again.`);
      return text.replace(before, () => after);
    },
    code.replace(FONTS_ON_A_CDN, ""),
  );
}

/**
 * Bundles Sveltia's npm build, which needs no CDN but leaves its imports to a bundler. Returns each output
 * file's name and its content in Base64.
 */
export async function bundleSveltia(folder: string): Promise<[name: string, content: string][]> {
  const main = path.join(folder, "npm/index.js");
  const adapt: Plugin = {
    name: "adapt",
    setup: ({ onLoad }) =>
      onLoad({ filter: /[\\/]npm[\\/](index|chunks[\\/].*)\.js$/ }, ({ path: file }) => {
        const code = readFileSync(file, "utf8");
        // The bundle puts all chunks beside the main file, so their paths to assets must change.
        return { contents: file === main ? patched(code) : code.replaceAll("`../assets/", "`assets/") };
      }),
  };
  const { outputFiles } = await build({
    absWorkingDir: folder,
    entryPoints: [main],
    outdir: "out",
    bundle: true,
    splitting: true,
    minify: true,
    format: "esm",
    write: false,
    logLevel: "silent",
    plugins: [adapt],
  });
  const assets = readdirSync(path.join(folder, "npm/assets")).filter((name) => !name.endsWith(".map"));
  const copied = (name: string): string => readFileSync(path.join(folder, name), "base64");
  return [
    ...outputFiles.map(({ path: file, contents }): [string, string] => [
      path.basename(file),
      Buffer.from(contents).toString("base64"),
    ]),
    ...assets.map((name): [string, string] => [`assets/${name}`, copied(`npm/assets/${name}`)]),
    ["LICENSE.txt", copied("LICENSE.txt")],
  ];
}
