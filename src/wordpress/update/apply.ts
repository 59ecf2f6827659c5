import { PERMALINKS_FILE, parseRecords } from "../../resolve/permalinks/file.js";
import { Project } from "../../site/project.js";
import { CONTENT_FOLDER } from "../../sources/content/file-names.js";
import { type Diagnostic, Problems, SiteError } from "../../support/diagnostics/diagnostic.js";
import { transact } from "../../support/files/journal/transaction.js";
import type { Destination } from "../destination.js";
import { REPORT_FILE } from "../report.js";
import { STATE_FILE } from "./state.js";
import type { Sync } from "./sync.js";

/** The texts that an update plans for one of the site's folders, by their paths within it. */
function plannedIn(folder: string, { texts }: Sync): Map<string, string> {
  const inside = texts.filter(([name]) => name.startsWith(`${folder}/`));
  return new Map(inside.map(([name, text]) => [name.slice(folder.length + 1).normalize("NFC"), text]));
}

/**
 * Loads the site as it would be with the planned files. Holds back each of those that causes an error, and repeats,
 * because another planned file may depend on it. A first import has written its files already, and plans none.
 */
export async function checkSite(root: string, sync: Sync, permalinksText: string | undefined) {
  const project = new Project(root, { cache: "off" });
  const records = permalinksText === undefined ? undefined : parseRecords(permalinksText);
  const heldBack = new Set<string>();
  for (;;) {
    const problems = new Problems();
    const snapshot = await project.load(problems, {
      unsaved: { texts: plannedIn(CONTENT_FOLDER, sync) },
      unsavedStatics: [...plannedIn("static", sync).keys()],
      records,
    });
    const names = sync.holdBack(problems.errors);
    if (names.length === 0)
      return { routes: snapshot?.plan.routes, errors: project.explain(problems.errors), heldBack };
    for (const name of names) heldBack.add(name);
  }
}

/** Refuses an update that would cause errors in files that it does not write. */
export function refuseUpdate(errors: readonly Diagnostic[]): never {
  const refusal: Diagnostic = {
    code: "update",
    severity: "error",
    message: "Nothing was updated, because the update would give the site these errors.",
    hint: "Remove or change what each error points at, and run the update again.",
  };
  throw new SiteError([refusal, ...errors]);
}

/** Writes the planned files and the records of them as one transaction, so that no hash is saved without its file. */
export function applyUpdate(
  destination: Destination,
  sync: Sync,
  records: { readonly permalinks: string; readonly state: string; readonly report: string },
): void {
  sync.assertUnedited();
  const writes = new Map([...sync.texts, [STATE_FILE, records.state], [REPORT_FILE, records.report]]);
  if (records.permalinks !== destination.read(PERMALINKS_FILE))
    writes.set(PERMALINKS_FILE, records.permalinks);
  transact(destination.root, { writes });
}
