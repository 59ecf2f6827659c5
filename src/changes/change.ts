// The one path that every change to authors' files takes: plan, compare, decide, apply and report.

import { existsSync } from "node:fs";
import path from "node:path";
import type { Item } from "../resolve/model/item.js";
import { PostNode } from "../resolve/model/post.js";
import { formatRecords, PERMALINKS_FILE, type UrlRecord } from "../resolve/permalinks/file.js";
import { fileOf } from "../sources/content/file-names.js";
import { unique } from "../support/collections.js";
import { type Diagnostic, fail, SiteError } from "../support/diagnostics/diagnostic.js";
import { type Consequence, consequencesOf, counterpartsIn, emptiedLists } from "./consequences.js";
import type { ContentFolder } from "./content-folder.js";
import { type ChangeContext, contentFolderOf, type LoadedSite } from "./context.js";
import { newDeadLinks } from "./dead-links.js";
import { newLoadErrors, newRenderErrors } from "./new-errors.js";
import { describeConsequences, describeEmptiedLists, describeLostLinks, quoteTitle } from "./notices.js";
import { type Change, subjectsOf } from "./plan.js";
import { type Relinked, relink } from "./relink.js";
import { SiteIndex } from "./site-index.js";
import { Successors } from "./successors.js";
import { recordsOf, recordsToCarryOver } from "./url-records.js";
import { judge, ownFileOf } from "./verdicts.js";

/** What a change did, worked out from the site and not from the request. */
export interface ChangeResult {
  readonly consequences: readonly Consequence[];
  /** The files that were meant to change, and whose post or term really is different now. */
  readonly changed: readonly string[];
  /** The other files whose links and references were updated, as paths from the site's root. */
  readonly relinked: readonly string[];
  /** Sentences for the author on what is worth knowing but needed no confirmation, such as an archive that is now empty. */
  readonly notes: readonly string[];
}

/** A site in two forms: with its drafts, and as a build would publish it. */
interface SiteState {
  readonly withDrafts: LoadedSite;
  readonly published: LoadedSite;
}

const MAX_HELD_BACK_NOTES = 3;

const indexOf = ({ snapshot }: LoadedSite): SiteIndex => SiteIndex.of(snapshot.plan);

async function refuseNewErrors(before: SiteState, after: SiteState, change: Change): Promise<void> {
  const steps: (() => Diagnostic[] | Promise<Diagnostic[]>)[] = [
    () => newLoadErrors(before.withDrafts, after.withDrafts, change),
    () => newLoadErrors(before.published, after.published, change),
    () => newRenderErrors(before.withDrafts, after.withDrafts, change),
  ];
  // The first step that finds errors is enough. Later steps would only repeat them, or report their effects.
  for (const step of steps) {
    const errors = await step();
    if (errors.length > 0) throw new SiteError(errors);
  }
}

async function refuseDeadLinks(
  context: ChangeContext,
  planned: Change,
  { change, after, suspects }: Relinked,
  records: readonly UrlRecord[],
): Promise<void> {
  const moved = new Set(planned.renames?.values());
  const edited = new Set([...planned.texts.keys()].filter((name) => !moved.has(name)));
  const deadIn = (site: LoadedSite): Promise<Diagnostic[]> =>
    newDeadLinks({ before: context.current, after: site }, change, { suspects, edited });
  if ((await deadIn(after)).length === 0) return;
  // `after` lacks the redirects that this change adds, and those may keep the links alive.
  const errors = await deadIn(await context.load({ unsaved: change, records }));
  if (errors.length > 0) throw new SiteError(errors);
}

function refuseUnpreserved(consequences: readonly Consequence[]): void {
  if (consequences.length === 0) return;
  const message = `This would change more than it should, so nothing was written. ${describeConsequences(consequences).join(" ")}`;
  fail({
    code: "side-effect",
    message,
    hint: "Write those values out in the files' front matter, and try again.",
  });
}

/** The published posts that link or refer to a page that leaves the site, and that stay on the site themselves. */
function postsThatLoseLinks(consequences: readonly Consequence[], published: LoadedSite): Item[] {
  const leaving = consequences.filter(({ kind }) => kind === "leaves");
  if (leaving.length === 0) return [];
  const counterpartOf = counterpartsIn(indexOf(published));
  const posts = new Set(
    leaving.map(({ before }) => counterpartOf(before)).filter((post) => post instanceof PostNode),
  );
  const linking = [...posts].flatMap((post) => [
    ...post.referencedBy,
    ...published.snapshot.renderer.bodies.linkedFrom(post),
  ]);
  return unique(linking).filter((post) => !posts.has(post));
}

/** Tells the author of a post that they have published but that stays off the site. */
function describeHeldBack(after: SiteState, subjects: ReadonlySet<string>): string[] {
  const [withDrafts, published] = [indexOf(after.withDrafts).items(), indexOf(after.published).items()];
  return [...subjects]
    .flatMap((name) => {
      const post = published.get(name);
      if (!(post instanceof PostNode) || post.status !== "publish" || post.isVisible) return [];
      const blocker = (withDrafts.get(name) as PostNode).ancestors.find(({ status }) => status !== "publish");
      return blocker
        ? `${quoteTitle(post)} stays off the site until ${quoteTitle(blocker)} is published.`
        : [];
    })
    .slice(0, MAX_HELD_BACK_NOTES);
}

function withdrawalsIn({ published }: SiteState): number {
  return published.problems.all.filter(({ isWithdrawal }) => isWithdrawal).length;
}

/** The new text of `permalinks.json`, or undefined if the change can leave the file alone. */
function planPermalinks(
  context: ChangeContext,
  before: SiteState,
  after: SiteState,
  { movesPages, removesLinks }: { movesPages: boolean; removesLinks: boolean },
): string | undefined {
  const [earlier, plan] = [before.published.snapshot.plan, after.published.snapshot.plan];
  // A URL that the change ends on purpose is recorded as gone, or else the next `--frozen` build would fail.
  const endsUrls =
    plan.ledger.vanished.length > earlier.ledger.vanished.length &&
    existsSync(path.join(context.root, PERMALINKS_FILE));
  // A menu item or a link to an unpublished post passes only if the file records that the post was once published.
  const needsRecord =
    earlier.ledger.isBehind && (removesLinks || withdrawalsIn(after) > withdrawalsIn(before));
  if (!movesPages && !endsUrls && !needsRecord) return undefined;
  // Never overwrite an unreadable file: the new one would lack all the former URLs.
  const unreadable = context.current.problems.errors.filter(({ file }) => file === PERMALINKS_FILE);
  if (unreadable.length > 0) throw new SiteError(unreadable);
  return formatRecords(recordsOf(plan, earlier));
}

/** Throws if another program has changed one of the change's files since the site was loaded. */
function assertUnedited(
  { texts, renames, deletions }: Change,
  index: SiteIndex,
  folder: ContentFolder,
): void {
  for (const name of [...texts.keys(), ...(renames?.keys() ?? []), ...(deletions ?? [])]) {
    const known = index.files().get(name)?.entry?.source.text;
    if (known === undefined || folder.readText(name) === known) continue;
    const message = "This file has just been changed by something else.";
    fail({ code: "edit", file: fileOf(name), message, hint: "Try again." });
  }
}

/**
 * Makes a planned change, together with the updates to links, references and `permalinks.json` that it needs. If the
 * site would get a new error, or the author does not confirm a side effect, this throws and writes nothing.
 */
export async function makeChange(context: ChangeContext, planned: Change): Promise<ChangeResult> {
  const folder = contentFolderOf(context);
  // `absolutePathOf` throws for a name outside `content/`.
  for (const name of [...planned.texts.keys(), ...[...(planned.renames ?? [])].flat()])
    folder.absolutePathOf(name);

  const relinked = await relink(context, planned);
  const { change, after: changedSite, hasMovedUrls } = relinked;
  const successors = new Successors(indexOf(context.current), indexOf(changedSite), change);
  const before = { withDrafts: context.current, published: await context.load({ isPublishedOnly: true }) };
  const records = recordsToCarryOver(indexOf(before.published), successors, change);
  const after = {
    withDrafts: changedSite,
    published: await context.load({ unsaved: change, isPublishedOnly: true, records }),
  };
  await refuseNewErrors(before, after, change);

  const published = { before: indexOf(before.published), after: indexOf(after.published) };
  const consequences = consequencesOf(successors, published);
  const judged = judge(consequences, change);
  refuseUnpreserved(judged.refuse);
  const movesPages =
    hasMovedUrls ||
    consequences.some(({ kind }) => kind === "moves") ||
    Boolean(change.renames?.size || change.merges?.size || change.deletedTerms?.size);
  // The links to a page that is unpublished are lost on purpose, which the notices below say.
  if (change.renames?.size || (hasMovedUrls && !consequences.some(({ kind }) => kind === "leaves")))
    await refuseDeadLinks(context, planned, relinked, records);
  const linking = postsThatLoseLinks(consequences, before.published);
  const permalinks = planPermalinks(context, before, after, { movesPages, removesLinks: linking.length > 0 });
  const notices = [
    ...(change.notices ?? []),
    ...describeConsequences(judged.confirm),
    ...describeLostLinks(linking),
  ];
  if (notices.length > 0) await context.confirm(notices);

  assertUnedited(change, successors.before, folder);
  context.onWritten(folder.apply(change, permalinks));

  const subjects = subjectsOf(change);
  const affected = new Set(consequences.map(({ before, after }) => ownFileOf(after ?? before)));
  return {
    consequences,
    changed: [...subjects].filter((name) => affected.has(name)),
    relinked: [
      ...[...change.texts.keys()].filter((name) => !planned.texts.has(name)).map(fileOf),
      ...(change.dataFiles?.keys() ?? []),
    ],
    notes: [...describeHeldBack(after, subjects), ...describeEmptiedLists(emptiedLists(published))],
  };
}
