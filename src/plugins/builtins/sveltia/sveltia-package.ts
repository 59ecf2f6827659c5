import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { build, type Plugin } from "esbuild";
import { resolveModulePath } from "exsolve";
import { fail, type Place } from "../../../support/diagnostics/diagnostic.js";
import { packagePath } from "../../../support/package.js";

const NAME = "@sveltia/cms";
const manifestOf = (folder: string) => JSON.parse(readFileSync(path.join(folder, "package.json"), "utf8"));
export const SVELTIA_VERSION: string = manifestOf(packagePath("")).peerDependencies[NAME];

/** Changes to its compiled code, which is why its version is exact. */
const PATCHES: readonly (readonly [before: string, after: string])[] = [
  // A format is told neither a file's path nor of other files, and both decide what a file means.
  ["yq=async e=>{let t=[],", "yq=async e=>{e=globalThis.typecaseFiles(e);let t=[],"],
  // What a format writes is trimmed and given a line feed, which changes how some files end.
  // biome-ignore lint/suspicious/noTemplateCurlyInString: This is the text of a program.
  ["if(i)return`${(await i(e)).trim()}\\n`;", "if(i)return i(e);"],
  // The backends for a local clone and for tests would hide a file's line endings.
  ["Gk=async e=>(await e.text()).replace(/\\r\\n?/g,`\n`)", "Gk=e=>e.text()"],
];

/** The package's folder. It is an optional peer, so that only sites with `cms` install it. */
export function findSveltia(root: string, place: Place): string {
  const main = resolveModulePath(NAME, { from: [`${root}/`, import.meta.url], try: true, cache: false });
  const folder = main && path.join(main, "../..");
  const version: string | undefined = folder && manifestOf(folder).version;
  if (folder && version === SVELTIA_VERSION) return folder;
  return fail({
    code: "cms",
    ...place,
    message: `cms needs the package ${NAME} ${SVELTIA_VERSION}, ${version ? `but ${version} is` : "which is not"} installed.`,
    hint: `Run: npm install --save-exact ${NAME}@${SVELTIA_VERSION}`,
  });
}

/** It has its fonts with it, and names these only to fall back on. */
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

/** Its build for npm, which needs no other host, leaves its imports to a bundler. By name, in Base64. */
export async function bundleSveltia(folder: string): Promise<[name: string, content: string][]> {
  const main = path.join(folder, "npm/index.js");
  const adapt: Plugin = {
    name: "adapt",
    setup: ({ onLoad }) =>
      onLoad({ filter: /[\\/]npm[\\/](index|chunks[\\/].*)\.js$/ }, ({ path: file }) => {
        const code = readFileSync(file, "utf8");
        // All chunks end up beside the main file.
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
