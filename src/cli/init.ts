import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { CONFIG_FILES } from "../sources/config/file-names.js";
import { isRecord } from "../support/collections.js";
import { fail, messageOf } from "../support/diagnostics/diagnostic.js";
import { readText } from "../support/files/decode.js";
import { isLeftover, listFiles } from "../support/files/list.js";
import { realPath } from "../support/files/paths.js";
import { packagePath } from "../support/package.js";
import { say } from "./terminal.js";

const SCRIPTS = { build: "typecase build", dev: "typecase dev" };
const IGNORED = ["node_modules/", "_site/", ".typecase/"];

/** Adds the missing Typecase scripts to the text of `package.json`. Returns undefined if none is missing. */
function withScripts(text: string | undefined): string | undefined {
  let manifest: unknown;
  try {
    manifest = JSON.parse(text ?? '{ "private": true }');
  } catch (error) {
    manifest = messageOf(error);
  }
  if (!isRecord(manifest)) {
    return fail({
      code: "init",
      file: "package.json",
      message: `This is not a JSON object: ${manifest}`,
      hint: "Mend it first.",
    });
  }
  const scripts = isRecord(manifest.scripts) ? manifest.scripts : {};
  const missing = Object.entries(SCRIPTS).filter(([name]) => !(name in scripts));
  if (missing.length === 0) return undefined;
  const indent = /^[ \t]+(?=")/m.exec(text ?? "")?.[0] ?? "  ";
  return `${JSON.stringify({ ...manifest, scripts: { ...scripts, ...Object.fromEntries(missing) } }, null, indent)}\n`;
}

function withIgnored(text = ""): string | undefined {
  const bare = (line: string): string => line.trim().replace(/^\/|\/$/g, "");
  const missing = IGNORED.filter((name) => !text.split("\n").map(bare).includes(bare(name)));
  if (missing.length === 0) return undefined;
  return `${text}${text === "" || text.endsWith("\n") ? "" : "\n"}${missing.join("\n")}\n`;
}

/** The new text of `package.json` and `.gitignore`. A file that needs no change gets undefined. */
export function projectFiles(read: (name: string) => string | undefined): [string, string | undefined][] {
  return [
    ["package.json", withScripts(read("package.json"))],
    [".gitignore", withIgnored(read(".gitignore"))],
  ];
}

/** Runs `typecase init`: adds the starter's files to a folder, and keeps the files that are already there. */
export function run(directory: string): void {
  const root = path.resolve(directory);
  const has = (name: string): boolean => existsSync(path.join(root, name));
  const files = new Map<string, string | Buffer | undefined>(
    projectFiles((name) => readText(path.join(root, name))),
  );
  // Skip the whole starter if the site has a config, because its content needs the starter's config. Skip its
  // content if the site has some.
  const hasConfig = CONFIG_FILES.some(has);
  const hasContent = listFiles(realPath(root), "content", isLeftover).files.size > 0;
  for (const [name, source] of listFiles(packagePath(""), "starter", isLeftover).files) {
    const isUnwanted = hasConfig || (hasContent && name.startsWith("content/"));
    if (!has(name) && !isUnwanted) files.set(name, readFileSync(source));
  }

  const written = [...files].filter(([, content]) => content !== undefined);
  for (const [name, content = ""] of written) {
    mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    writeFileSync(path.join(root, name), content);
  }
  const names = written.map(([name]) => `\n  ${name}`).join("");
  say(names ? `Started a site in ${root}:${names}` : `${root} is a site already. Nothing was changed.`);
  say("Preview it with `typecase dev`, or build it with `typecase build`.");
}
