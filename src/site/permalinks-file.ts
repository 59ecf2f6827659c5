import path from "node:path";
import { formatInPieces, PERMALINKS_FILE } from "../resolve/permalinks/file.js";
import type { Plan } from "../resolve/routes/plan.js";
import type { Problems } from "../support/diagnostics/diagnostic.js";
import { writeAtomically } from "../support/files/atomic.js";
import { readText } from "../support/files/decode.js";
import type { Snapshot } from "./snapshot.js";

/** Reports each URL in `permalinks.json` that now has neither a page nor a redirect. */
export function reportLostUrls(snapshot: Snapshot, isFrozen: boolean, problems: Problems): void {
  const { ledger } = snapshot.plan;
  const severity = isFrozen ? "error" : "warning";
  for (const [item, [path = ""]] of ledger.justMoved()) {
    if (snapshot.routeAt(path)) continue;
    const message = `The URL ${path} gets no redirect page, since many disks cannot hold one beside ${item.path}.`;
    const hint = "Only hosts that read _redirects will send it on. To accept that, run `typecase lock`.";
    problems.add({
      code: "lost-url",
      severity,
      file: item.entry?.source.file ?? PERMALINKS_FILE,
      message,
      hint,
    });
  }
  for (const { url, former = [], source, kind } of ledger.vanished) {
    for (const lost of [url, ...former].filter((each) => !snapshot.routeAt(each))) {
      problems.add({
        code: "lost-url",
        severity,
        file: PERMALINKS_FILE,
        message: `The URL ${lost} is gone: its ${kind}${source ? `, ${source},` : ""} is no longer published.`,
        hint: `To keep it, add "aliases: [${lost}]" to the page that replaces it. To let it go, run \`typecase lock\`.`,
      });
    }
  }
}

function isMadeOf(text: string | undefined, pieces: Iterable<string>): boolean {
  let end = 0;
  for (const piece of pieces) {
    if (text?.slice(end, end + piece.length) !== piece) return false;
    end += piece.length;
  }
  return end === text?.length;
}

/** Returns a function that writes `permalinks.json`, or undefined if the file is up to date. */
export function pendingPermalinksWrite(root: string, { ledger }: Plan): (() => void) | undefined {
  const file = path.join(root, PERMALINKS_FILE);
  const entries = ledger.entries();
  if (isMadeOf(readText(file), formatInPieces(entries))) return undefined;
  return () => writeAtomically(file, formatInPieces(entries));
}

export const BEHIND_NOTE = `${PERMALINKS_FILE} is behind the site. Run \`typecase lock\` and commit it, so that URLs outlast renames.`;
