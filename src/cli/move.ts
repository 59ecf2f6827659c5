import { existsSync } from "node:fs";
import path from "node:path";
import { makeChange } from "../changes/change.js";
import { type ChangeContext, loadSite } from "../changes/context.js";
import { planMove } from "../changes/move/plan.js";
import { Project } from "../site/project.js";
import { CONTENT_FOLDER, fileOf } from "../sources/content/file-names.js";
import { listOf } from "../support/diagnostics/suggest.js";
import { isInside, realPath, relativeName } from "../support/files/paths.js";
import { changeSite } from "./changing.js";
import { say } from "./terminal.js";

/**
 * Converts a command-line path, relative to the working directory, the site's root or `content/`, to a path within
 * `content/`. The base is the one under which `like` exists, so that a destination uses its source's base.
 */
function nameWithin(root: string, written: string, like = written): string {
  const content = path.join(root, CONTENT_FOLDER);
  const isMeant = (start: string): boolean =>
    isInside(content, path.resolve(start, written)) && existsSync(path.resolve(start, like));
  const start =
    [realPath("."), root].find(isMeant) ?? (written.startsWith(`${CONTENT_FOLDER}/`) ? root : content);
  return relativeName(content, path.resolve(start, written)).normalize("NFC");
}

export async function run(from: string, to: string, directory: string): Promise<void> {
  const project = new Project(directory, { cache: "read-only", drafts: true, future: true });
  await changeSite(project, async (wasInterrupted) => {
    const exists = (written: string): boolean =>
      existsSync(path.join(project.root, CONTENT_FOLDER, nameWithin(project.root, written)));
    // An interrupted move may be complete by now, and running it again is no mistake.
    if (wasInterrupted && !exists(from) && exists(to))
      say(`Nothing is left to move: ${from} is gone, and ${to} exists.`);
    else await move(project, from, to);
  });
}

async function move(project: Project, from: string, to: string): Promise<void> {
  const { root } = project;
  // Scripts run this command, so it never stops to ask.
  const sideEffects: string[] = [];
  const context: ChangeContext = {
    root,
    current: await loadSite(project, {}),
    load: (options) => loadSite(project, options),
    confirm: (notices) => void sideEffects.push(...notices),
    onWritten: (paths) => project.invalidate(paths),
  };
  const target = nameWithin(root, to, from) + (/[/\\]$/.test(to) ? "/" : "");
  const { change, written, outcomes } = await planMove(context, nameWithin(root, from), target);
  const { relinked, notes } = await makeChange(context, change);
  for (const [oldName, newName] of change.renames ?? [])
    say(`Moved ${fileOf(oldName)} to ${fileOf(newName)}`);
  for (const [name, keys] of written) say(`Wrote ${listOf(keys)} into ${fileOf(name)}`);
  for (const file of relinked) say(`Updated ${file}`);
  for (const sentence of [...outcomes, ...sideEffects, ...notes]) say(sentence);
}
