import { linkCandidates } from "../changes/hrefs.js";
import { UNCHANGED, withMentions } from "../changes/mentions.js";
import { Relinker } from "../changes/relink.js";
import { SiteIndex } from "../changes/site-index.js";
import { type Parts, partsOf } from "../changes/splice/splice.js";
import { Successors } from "../changes/successors.js";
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
async function withPresentNames(
  context: EditorContext,
  past: PastSite,
  entry: Entry,
  name: string,
): Promise<Parts> {
  const renames = new Map(past.renames);
  if (entry.name !== name) renames.set(entry.name, name);
  const texts = new Map([[name, entry.source.text]]);
  const restored = SiteIndex.of((await context.load({ unsaved: { texts } })).snapshot.plan);
  const relinked = new Relinker(past.index, restored, { texts, renames }).texts().get(name);

  // Terms are looked up without the old text, which would bring the old terms back.
  const terms = new PastTerms(new Successors(past.index, context.index, { texts, renames }), entry);
  return withMentions(partsOf(fileOf(name), relinked ?? entry.source.text), entry, context.site.config, {
    ...UNCHANGED,
    term: (written, taxonomy) => terms.respell(written, taxonomy),
    href(written) {
      const candidates = linkCandidates(written, name);
      if (candidates.some((each) => context.index.files().has(each))) return written;
      const term = candidates
        .map((each) => past.index.items().get(each))
        .find((item) => item instanceof TermNode);
      const fate = term && terms.fateOf(term);
      // The old URL of a deleted term redirects.
      const path = fate instanceof TermNode ? fate.path : term?.path;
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
  const old = parseText(file, await readAtCommit(context, commit.id, commit.name));
  const past = await loadPastSite(context, commit.id);
  const entry = past.index.files().get(nameOf(commit.name))?.entry;
  if (!old.data || !entry) return old;
  const name = toContentName(file);
  const { data, body } = await withPresentNames(context, past, entry, name);
  const present = parseText(file, context.folder.readText(name) ?? "").data;
  return { base: old.base, body, data: entry.name === name ? data : withKeysFromFolder(data, present) };
}
