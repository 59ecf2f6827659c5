import { targetOfLink } from "../changes/link-targets.js";
import { withMentions } from "../changes/mentions.js";
import { Retargeter } from "../changes/retarget.js";
import { type Parts, partsOf } from "../changes/splice/splice.js";
import { PastTerms } from "../changes/terms/past-terms.js";
import { TermNode } from "../resolve/model/term.js";
import { type Data, keyIn, readAt, writeAt } from "../schema/values/data.js";
import type { Entry } from "../sources/content/entry.js";
import { fileOf, nameOf } from "../sources/content/file-names.js";
import { encodePath } from "../support/urls.js";
import { type EditorContext, refuse, toContentName } from "./context.js";
import { parseText } from "./facts.js";
import { commitsOf, readAtCommit } from "./history.js";
import { loadPastSite, type PastSite } from "./past-site.js";
import type { CallInput, CallResult } from "./protocol.js";

/** The keys that a move writes out, because the file's old folder implied them. */
const KEYS_FROM_FOLDER = ["type", "taxonomy", "parent"];

function withKeysFromFolder(data: Data, present: Data | null): Data {
  return KEYS_FROM_FOLDER.filter((key) => !keyIn(data, key)).reduce(
    (changed, key) => writeAt(changed, [key], readAt(present, [key])),
    data,
  );
}

/** An old entry's front matter and body, with its terms, parent, references and links following their targets. */
function withPresentNames(context: EditorContext, past: PastSite, entry: Entry, name: string): Parts {
  const renames = new Map(past.renames).set(entry.name, name);
  const retargeter = new Retargeter(past.site, context.current, { texts: new Map(), renames });
  const rewriter = retargeter.rewriterFor(
    entry,
    context.index.files().get(name)?.entry ?? { ...entry, name },
  );
  const terms = new PastTerms(retargeter.successors, entry);
  return withMentions(partsOf(fileOf(name), entry.source.text), entry, context.site.config, {
    ...rewriter,
    term: (written, taxonomy) => terms.respell(written, taxonomy),
    href(written) {
      const { file = "" } = targetOfLink(past.site, written, entry) ?? {};
      const term = past.index.items().get(file);
      if (!(term instanceof TermNode) || context.index.files().has(renames.get(file) ?? file))
        return rewriter.href(written);
      // The term's file is gone. If the term was deleted, its old URL redirects.
      const fate = terms.fateOf(term);
      const { path } = fate instanceof TermNode ? fate : term;
      return path === undefined ? written : encodePath(path);
    },
  });
}

/** A file at a commit. `base` is its text then, and `data` and `body` are what restoring it puts into the form. */
export async function revision(
  context: EditorContext,
  { file, id }: CallInput<"revision">,
): Promise<CallResult<"revision">> {
  const commit =
    (await commitsOf(context, file))?.find((each) => each.id === id) ??
    refuse(`${file} has no such revision.`);
  const old = parseText(file, await readAtCommit(context, commit));
  const past = await loadPastSite(context, commit.id);
  const entry = past.index.files().get(nameOf(commit.name))?.entry;
  if (!old.data || !entry) return old;
  const name = toContentName(file);
  const { data, body } = withPresentNames(context, past, entry, name);
  const present = parseText(file, context.folder.readText(name) ?? "").data;
  return { base: old.base, body, data: entry.name === name ? data : withKeysFromFolder(data, present) };
}
