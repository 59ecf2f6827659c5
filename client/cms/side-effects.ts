// What else a hosted save does. This is the "compare" step of `src/changes/change.ts`, without rendering any page.

import {
  type Consequence,
  consequencesOf,
  counterpartsIn,
  type PublishedSites,
} from "../../src/changes/consequences.js";
import { describeConsequences, describeLostLinks } from "../../src/changes/notices.js";
import { Successors } from "../../src/changes/successors.js";
import { judge } from "../../src/changes/verdicts.js";
import { PostNode } from "../../src/resolve/model/post.js";
import type { UrlRecord } from "../../src/resolve/permalinks/file.js";
import { unique } from "../../src/support/collections.js";
import { type Diagnostic, SiteError } from "../../src/support/diagnostics/diagnostic.js";
import { count, listOf } from "../../src/support/diagnostics/suggest.js";
import type { Repository, ResolvedSite, Texts } from "./repository.js";

export interface SideEffects {
  /** Sentences that the author must confirm. */
  readonly notices: readonly string[];
  /** The guids of the records in `permalinks.json` whose URLs the save ends. */
  readonly endedGuids: readonly string[];
}

/** The problems that a save would introduce. */
function newProblems(before: ResolvedSite, after: ResolvedSite): Diagnostic[] {
  const problemKey = ({ file, message }: Diagnostic): string => `${file} ${message}`;
  const known = new Set(before.problems.map(problemKey));
  return after.problems.filter((problem) => !known.has(problemKey(problem)));
}

/** Warnings refuse a save, as they fail `typecase check`, except those that follow from taking a page off the site. */
const isAcceptable = ({ severity, code, isWithdrawal }: Diagnostic): boolean =>
  severity === "warning" && (isWithdrawal === true || code === "held-back");

function describeWarnings(warnings: readonly Diagnostic[], leaving: readonly Consequence[]): string[] {
  const leavingFiles = new Set(leaving.map(({ before }) => before?.entry?.source.file));
  const notices = warnings.flatMap(({ code, file, message }) => {
    if (code === "menu") return "This also removes an item from a menu.";
    // Lost references and pages that leave have sentences of their own.
    return code === "unpublished-reference" || leavingFiles.has(file) ? [] : message;
  });
  const failsStrict = warnings.some(({ isWithdrawal }) => !isWithdrawal);
  return unique([
    ...notices,
    ...(failsStrict ? ["The site's build will warn of this, and fail if it is strict."] : []),
  ]);
}

function describeLostReferences(leaving: readonly Consequence[], { before }: PublishedSites): string[] {
  const counterpartOf = counterpartsIn(before);
  const posts = new Set(
    leaving.map((each) => counterpartOf(each.before)).filter((post) => post instanceof PostNode),
  );
  const referring = unique([...posts].flatMap(({ referencedBy }) => referencedBy));
  return describeLostLinks(referring.filter((post) => !posts.has(post)));
}

function newlyLostRecords({ before, after }: PublishedSites): UrlRecord[] {
  const known = new Set(before.plan.ledger.vanished.map(({ guid }) => guid));
  return after.plan.ledger.vanished.filter(({ guid }) => !known.has(guid));
}

/** The pages of terms that lose their last post. Those that leave along with a withdrawn post are to be expected. */
function describeLostTerms(
  { before, after }: PublishedSites,
  lost: readonly UrlRecord[],
  withdraws: boolean,
): string[] {
  const paths = before.terms
    .flatMap(({ path }) => path ?? [])
    .filter((path) => !after.plan.routes.get(path) && (!withdraws || lost.some(({ url }) => url === path)));
  if (paths.length === 0) return [];
  return [
    `This also takes ${count(paths.length, "archive")} off the site, with no posts left: ${listOf(paths)}.`,
  ];
}

/** Only the saved file gets an alias. Any other page that moves redirects only if `permalinks.json` has its URL. */
function describeOthers(consequences: readonly Consequence[], { after }: PublishedSites): string[] {
  const stranded = consequences.filter((each) => each.kind === "moves" && !after.plan.routes.get(each.from));
  const described = describeConsequences(consequences.filter((each) => !stranded.includes(each)));
  if (stranded.length === 0) return described;
  const paths = stranded.flatMap((each) => (each.kind === "moves" ? each.from : []));
  return [
    ...described,
    `This also moves ${count(paths.length, "page")}, with no redirect from ${listOf(paths)}.`,
  ];
}

/** `--frozen` fails if a recorded URL moves and can get no redirect page, as when only its capitals change. */
function describeMissingRedirects({ before, after }: PublishedSites): string[] {
  const [known = [], now = []] = [before, after].map(({ plan }) =>
    plan.ledger.justMoved().flatMap(([, paths]) => paths.filter((path) => !plan.routes.get(path))),
  );
  const paths = now.filter((path) => !known.includes(path));
  if (paths.length === 0) return [];
  return [
    `${listOf(paths)} can get no redirect page. The site may stop updating until its developer runs \`typecase lock\`.`,
  ];
}

/**
 * Compares the site with and without a save's `texts`. `checked` is the site with them, scheduled posts included.
 * Throws a `SiteError` if the save would introduce a problem.
 */
export function sideEffectsOf(texts: Texts, checked: ResolvedSite, repository: Repository): SideEffects {
  const before = repository.resolveWith(new Map(), { drafts: false, future: false });
  const after = repository.resolveWith(texts, { drafts: false, future: false });
  const today = newProblems(before, after);
  for (const problems of [newProblems(repository.current, checked), today]) {
    const refusals = problems.filter((problem) => !isAcceptable(problem));
    if (refusals.length > 0) throw new SiteError(refusals);
  }

  const withDrafts = (changed: Texts) =>
    repository.resolveWith(changed, { drafts: true, future: true }).index;
  // A save rewrites every language's file, but the author means only those that were edited.
  const isEdited = (name: string): boolean =>
    before.index.files().get(name)?.entry?.source.text !== after.index.files().get(name)?.entry?.source.text;
  const change = { texts, subjects: new Set([...texts.keys()].filter(isEdited)) };
  const published = { before: before.index, after: after.index };
  const consequences = consequencesOf(
    new Successors(withDrafts(new Map()), withDrafts(texts), change),
    published,
  );
  const leaving = consequences.filter(({ kind }) => kind === "leaves");
  const lost = newlyLostRecords(published);
  const notices = [
    ...describeOthers(judge(consequences, change).confirm, published),
    ...describeLostReferences(leaving, published),
    ...describeLostTerms(published, lost, leaving.length > 0),
    ...describeMissingRedirects(published),
    ...describeWarnings(today, leaving),
  ];
  return { notices, endedGuids: lost.map(({ guid }) => guid) };
}
