import fs from "node:fs";
import path from "node:path";

function findProgram(given, names) {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const onPath = folders.flatMap((folder) => names.map((name) => path.join(folder, name)));
  const found = [given, ...onPath].find((file) => file && fs.existsSync(file));
  return found && path.resolve(found);
}

export const findBrowser = () =>
  findProgram(process.env.TYPECASE_BROWSER, ["chromium", "chromium-browser", "google-chrome"]);

export const findGitea = () => findProgram(process.env.TYPECASE_GITEA, ["gitea"]);

export const findActionlint = () => findProgram(process.env.TYPECASE_ACTIONLINT, ["actionlint"]);
