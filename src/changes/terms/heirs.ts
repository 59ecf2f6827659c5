// Finds the page that takes over from the archive of a deleted or merged term.

import { WikiTargets } from "../../render/bodies/wiki-targets.js";
import { isPublished } from "../../resolve/model/post.js";
import { TermNode } from "../../resolve/model/term.js";
import type { Entry } from "../../sources/content/entry.js";
import { toWikiMark } from "../../sources/content/wikilinks.js";
import { commonest, lazy } from "../../support/collections.js";
import { Problems } from "../../support/diagnostics/diagnostic.js";
import { listOf } from "../../support/diagnostics/suggest.js";
import { decodePath, encodePath, splitSuffix } from "../../support/urls.js";
import type { ChangeContext, LoadedSite } from "../context.js";
import { linkCandidates } from "../hrefs.js";
import { type MentionRewriter, UNCHANGED, withMentions } from "../mentions.js";
import type { Change } from "../plan.js";
import { SiteIndex } from "../site-index.js";
import { partsOf, splice } from "../splice/splice.js";
import { Successors } from "../successors.js";
import { mainTermOf } from "./meaning.js";

/** A term's archive, or another list's path. */
export type Heir = TermNode | { readonly path: string };

/** The term that has the archive now, or else its nearest ancestor with posts, or else the list of its posts' type. */
function heirOf(term: TermNode, successors: Successors): Heir {
  const successor = successors.of(term);
  const line =
    successor instanceof TermNode
      ? [...successor.ancestors, successor]
      : term.ancestors.map((each) => successors.of(each));
  const heir = line.findLast(
    (each) => each instanceof TermNode && each.path && each.listedPosts.some(isPublished),
  );
  if (heir instanceof TermNode) return heir;
  const { site } = term;
  const type = commonest(term.listedPosts.map(({ definition }) => definition));
  return { path: (type && site.archivePathOf(type)) ?? site.config.root };
}

/** The heir of each term that a change deletes or merges, and of each ancestor that this leaves without posts. */
export function heirsIn(successors: Successors, { merges, deletedTerms }: Change): Map<TermNode, Heir> {
  const heirs = new Map<TermNode, Heir>();
  for (const term of merges?.size || deletedTerms?.size ? successors.before.terms : []) {
    if (!merges?.has(mainTermOf(term)) && !deletedTerms?.has(mainTermOf(term))) continue;
    heirs.set(term, heirOf(term, successors));
    for (const ancestor of term.ancestors) {
      const heir = heirOf(ancestor, successors);
      if (heir !== successors.of(ancestor)) heirs.set(ancestor, heir);
    }
  }
  return heirs;
}

/** Points links at the heirs, whether they name a term's file, its URL or, in a wiki link, its title. */
function linkRewriters(
  before: SiteIndex,
  heirs: ReadonlyMap<TermNode, Heir>,
): (entry: Entry) => MentionRewriter {
  const wiki = lazy(() => new WikiTargets(before.plan, new Problems()));
  const byPath = new Map([...heirs.keys()].map((term) => [term.path, term]));
  const linkFor = (target: unknown, from: Entry): string | undefined => {
    const own =
      target instanceof TermNode && before.plan.site.translations.itemIn(before.siteOf(from), target);
    const path = own instanceof TermNode ? heirs.get(own)?.path : undefined;
    return path && encodePath(path);
  };
  return (entry) => ({
    ...UNCHANGED,
    href(written) {
      const file = linkCandidates(written, entry.name, entry.translation?.plainName).find((name) =>
        before.files().has(name),
      );
      if (file) return linkFor(before.items().get(file), entry) ?? written;
      const path = heirs.get(byPath.get(decodePath(splitSuffix(written)[0])) as TermNode)?.path;
      return path ? encodePath(path) : written;
    },
    wikiLink(written) {
      const from = before.items().get(entry.name);
      const { target, text } = toWikiMark(written);
      const found = from?.site.config.markdown.wikilinks && target ? wiki().find(target, from) : [];
      const link = found.length === 1 ? linkFor(found[0], entry) : undefined;
      return link ? `[${text ?? target}](${link})` : written;
    },
  });
}

function describeRedirects(heirs: ReadonlyMap<TermNode, Heir>): string[] {
  const redirects = [...heirs]
    .filter(([term, heir]) => term.path !== heir.path && term.listedPosts.some(isPublished))
    .flatMap(([{ path }, heir]) => (path ? `${path} to ${heir.path}` : []));
  return redirects.length > 0 ? [`Visitors are sent from ${listOf(redirects)}.`] : [];
}

/** Adds the rewrites of links to removed terms, and a notice of the redirects. `site` is the site as `change` leaves it. */
export async function withLinksToHeirs(
  context: ChangeContext,
  change: Change,
  site: LoadedSite,
): Promise<{ change: Change; site: LoadedSite }> {
  const [before, after] = [SiteIndex.of(context.current.snapshot.plan), SiteIndex.of(site.snapshot.plan)];
  const heirs = heirsIn(new Successors(before, after, change), change);
  if (heirs.size === 0) return { change, site };
  const rewriterFor = linkRewriters(before, heirs);
  // Parsing is slow, so skip the files that cannot hold such a link.
  const words = [...heirs.keys()]
    .flatMap(({ name, slug, path = slug, entry }) => [
      name,
      slug,
      path,
      entry?.folder.split("/").at(-1) ?? slug,
    ])
    .flatMap((word) => [word.toLowerCase(), encodePath(word).toLowerCase()]);
  const texts = new Map<string, string>();
  for (const entry of after.entries) {
    const { file, text } = entry.source;
    const folded = text.toLowerCase();
    if (!words.some((word) => folded.includes(word))) continue;
    const relinked = splice(
      file,
      text,
      withMentions(partsOf(file, text), entry, after.plan.site.config, rewriterFor(entry)),
    );
    if (relinked !== text) texts.set(entry.name, relinked);
  }
  const notices = [...(change.notices ?? []), ...describeRedirects(heirs)];
  const relinked = { ...change, notices, texts: new Map([...change.texts, ...texts]) };
  return { change: relinked, site: texts.size > 0 ? await context.load({ unsaved: relinked }) : site };
}
