import { makeChange } from "../changes/change.js";
import { planDuplicate } from "../changes/duplicate.js";
import { partsOf, splice } from "../changes/splice/splice.js";
import { mainTermOf, termNamed } from "../changes/terms/meaning.js";
import { withTranslationStatuses } from "../changes/translation-status.js";
import { PostNode } from "../resolve/model/post.js";
import type { TermNode } from "../resolve/model/term.js";
import { isStatus, type Status, withStatus } from "../schema/keys/status.js";
import { pathOfTerms, withNames } from "../schema/keys/terms.js";
import { type Data, writeAt } from "../schema/values/data.js";
import { type Entry, isRow, statusContextOf } from "../sources/content/entry.js";
import { fileOf } from "../sources/content/file-names.js";
import { unique } from "../support/collections.js";
import { type EditorContext, refuse, toContentName } from "./context.js";
import { inSiteOrder } from "./lists.js";
import { refusingPlainly } from "./plain-problems.js";
import type { CallInput, CallResult } from "./protocol.js";
import { describeInherited, describeScheduled, reportOf } from "./report.js";

function editableEntry({ index }: EditorContext, file: string): Entry {
  const entry = index.files().get(toContentName(file))?.entry ?? refuse(`There is no post or term ${file}.`);
  return isRow(entry)
    ? refuse(`"${entry.title}" comes from ${entry.source.file}.`, "Change it there.")
    : entry;
}

/** Applies `change` to an entry's front matter, and returns the file's name and new text. */
function editFrontMatter(
  { name, source }: Entry,
  change: (data: Data) => Data,
): [name: string, text: string] {
  const { data, body } = partsOf(source.file, source.text);
  return [name, splice(source.file, source.text, { data: change(data), body })];
}

function setStatus(data: Data, entry: Entry, status: Status): Data {
  return withStatus(data, status, {
    ...statusContextOf(entry),
    original: entry.translation?.original?.status,
  });
}

function changeTerms(
  data: Data,
  entry: Entry,
  { taxonomy = "", add, remove }: CallInput<"bulk">,
  { index }: EditorContext,
): Data {
  if (entry.kind !== "post" || !entry.type.taxonomies.includes(taxonomy)) return data;
  const termFor = (name: string): TermNode | string => {
    const term = termNamed(index.siteOf(entry), taxonomy, name);
    return term ? mainTermOf(term) : name;
  };
  const isSameTermAs =
    (wanted: string | undefined) =>
    (name: string): boolean =>
      wanted !== undefined && termFor(name) === termFor(wanted);
  const before = entry.terms.flatMap((written) => (written.taxonomy.name === taxonomy ? written.names : []));
  const kept = before.filter((name) => !isSameTermAs(remove)(name));
  // Writing out a term that the post inherits from its parent would stop it from following that parent.
  const post = index.items().get(entry.name);
  const held = post instanceof PostNode ? post.termsIn(taxonomy).map(mainTermOf) : [];
  const isMissing = add && !kept.some(isSameTermAs(add)) && !held.some((term) => term === termFor(add));
  const after = isMissing ? [...kept, add] : kept;
  return after.length === before.length
    ? data
    : withNames(data, pathOfTerms(data, taxonomy, Object.keys(entry.type.fields)), after);
}

/** Sets the status of several files, or adds or removes a term, all or nothing. */
export async function bulk(context: EditorContext, input: CallInput<"bulk">): Promise<CallResult<"bulk">> {
  const { status } = input;
  if (status !== undefined && !isStatus(status)) refuse(`"${status}" is no status.`);
  const entries = unique(input.files).map((file) => editableEntry(context, file));
  const texts = entries.map((entry) =>
    editFrontMatter(entry, (data) =>
      status ? setStatus(data, entry, status) : changeTerms(data, entry, input, context),
    ),
  );
  const change = withTranslationStatuses(context.index, { texts: new Map(texts) });
  const posts = entries
    .map(({ name }) => context.index.items().get(name))
    .filter((item) => item instanceof PostNode);
  const reasons = status ? describeScheduled(posts, status) : describeInherited(posts, input);
  const report = reportOf(
    await refusingPlainly(context, change.texts, undefined, () => makeChange(context, change)),
  );
  return { ...report, notes: [...reasons, ...report.notes] };
}

/**
 * Moves a post among its siblings by rewriting their `order` keys. The existing numbers are reused if they
 * are all different. Otherwise the siblings are numbered from 1.
 */
export async function reorder(
  context: EditorContext,
  { file, by = 0, onto }: CallInput<"reorder">,
): Promise<CallResult<"reorder">> {
  const post = context.index.items().get(editableEntry(context, file).name);
  if (!(post instanceof PostNode)) return refuse("Only posts can be rearranged.");
  const { site, parent, type, definition } = post;
  const all = site.finder.posts.filter(
    (other) => other.type === type && other.parent === parent && other.status !== "trash",
  );
  const siblings = inSiteOrder(all, definition, site);
  const from = siblings.indexOf(post);
  const to =
    onto === undefined
      ? Math.min(siblings.length - 1, Math.max(0, from + by))
      : siblings.findIndex(({ source }) => source === onto);
  if (to < 0)
    refuse(
      "A post moves only among those that have its parent.",
      "To give it another, open it and choose its parent.",
    );
  const currentOrders = siblings.map(({ order }) => order);
  const numbers =
    unique(currentOrders).length === currentOrders.length
      ? currentOrders
      : currentOrders.map((_, index) => index + 1);
  const arranged = siblings.toSpliced(from, 1).toSpliced(to, 0, post);
  const texts = arranged.flatMap(({ entry, order }, index) =>
    order === numbers[index]
      ? []
      : [
          editFrontMatter(editableEntry(context, fileOf(entry.name)), (data) =>
            writeAt(data, ["order"], numbers[index]),
          ),
        ],
  );
  if (to !== from) await makeChange(context, { texts: new Map(texts) });
  return { place: to + 1, of: siblings.length };
}

export async function duplicate(
  context: EditorContext,
  { file }: CallInput<"duplicate">,
): Promise<CallResult<"duplicate">> {
  const { name, change } = await planDuplicate(context, editableEntry(context, file));
  await makeChange(context, change);
  return { file: fileOf(name) };
}
