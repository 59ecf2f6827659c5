import { readFileSync } from "node:fs";
import path, { posix } from "node:path";
import { type Data, readAt, writeAt } from "../schema/values/data.js";
import type { Entry } from "../sources/content/entry.js";
import { fileOf } from "../sources/content/file-names.js";
import { type Row, rowOf } from "../sources/content/rows.js";
import { escapeRegExp, groupBy, unique } from "../support/collections.js";
import { encodePath } from "../support/urls.js";
import type { ChangeContext, LoadedSite } from "./context.js";
import { editDataFile, type RowEdit, refuseRowEdit } from "./data-rows.js";
import { type MentionRewriter, UNCHANGED, withMentions } from "./mentions.js";
import { type Change, subjectsOf } from "./plan.js";
import { Retargeter } from "./retarget.js";
import { partsOf, splice } from "./splice/splice.js";
import { keepTerms } from "./terms/keep-terms.js";

/**
 * Matches each stretch of a body that may hold a link. Parsing a body is slow, and a renamed title may be a
 * common word, so a body is parsed only if a changed name occurs in one of these stretches.
 */
const LINK_CANDIDATES = /\]\(\s*.*|\]:\s*.*|=["'].*|\[\[.*/g;
/** With more changed names than this, searching each file for all of them is slower than parsing it. */
const MAX_SEARCHED_NAMES = 500;

/** What one pass rewrites: parents and references, or else links and images. Terms are left to `keepTerms`. */
type Pass = "names" | "links";

/** An entry that may mention something that the change affects. */
interface Suspect {
  readonly entry: Entry;
  /** The entry before the change. Undefined for a new file. */
  readonly former: Entry | undefined;
  readonly hasLinkInBody: boolean;
}

/** Updates the mentions that a change would break or point at the wrong target, in files and in rows. */
class Relinker {
  readonly retargeter: Retargeter;
  readonly suspects: readonly Suspect[];

  constructor(
    private readonly context: ChangeContext,
    private readonly after: LoadedSite,
    private readonly change: Change,
  ) {
    this.retargeter = new Retargeter(context.current, after, change);
    this.suspects = this.#findSuspects();
  }

  /** The change with one pass's updates added, or the same object if none are needed. */
  run(pass: Pass): Change {
    const texts = new Map<string, string>();
    const rowEdits: RowEdit[] = [];
    for (const suspect of this.suspects) {
      const { entry } = suspect;
      const row = rowOf(entry);
      if (row) {
        const data = this.#rewriteRow(row, suspect, pass);
        if (data !== row.data) rowEdits.push({ row, data });
      } else {
        const text = this.#rewriteFile(suspect, pass);
        if (text !== entry.source.text) texts.set(entry.name, text);
      }
    }
    if (texts.size + rowEdits.length === 0) return this.change;
    return {
      ...this.change,
      texts: new Map([...this.change.texts, ...texts]),
      dataFiles: this.#dataFiles(rowEdits),
    };
  }

  #rewriterFor({ entry, former }: Suspect, pass: Pass): MentionRewriter {
    const { reference, href, wikiLink } = this.retargeter.rewriterFor(former ?? entry, entry);
    if (pass === "names") return { ...UNCHANGED, reference };
    // A new file's links were written for its place, and meant nothing before.
    return former ? { ...UNCHANGED, href, wikiLink } : UNCHANGED;
  }

  #rewriteFile(suspect: Suspect, pass: Pass): string {
    const { entry } = suspect;
    const { file, text } = entry.source;
    const { data, body } = partsOf(file, text);
    const searched = { data, body: pass === "links" && suspect.hasLinkInBody ? body : "" };
    const wanted = withMentions(
      searched,
      entry,
      this.after.snapshot.plan.site.config,
      this.#rewriterFor(suspect, pass),
    );
    if (wanted.data === data && wanted.body === searched.body) return text;
    return splice(
      fileOf(entry.name),
      text,
      { data: wanted.data, body: wanted.body || body },
      { keepsOrder: true },
    );
  }

  #rewriteRow(row: Row, suspect: Suspect, pass: Pass): Data {
    const { entry } = suspect;
    const rewriter = this.#rewriterFor(suspect, pass);
    // A plugin's row cannot be rewritten, and need not be for a URL that keeps working.
    const href = (written: string): string =>
      !isInFile(row) && this.retargeter.isLastingUrl(written, entry) ? written : rewriter.href(written);
    const body = pass === "links" ? String(readAt(row.data, ["content"]) ?? "") : "";
    const wanted = withMentions({ data: row.data, body }, entry, this.after.snapshot.plan.site.config, {
      ...rewriter,
      href,
    });
    return wanted.body === body ? wanted.data : writeAt(wanted.data, ["content"], wanted.body);
  }

  #dataFiles(rowEdits: readonly RowEdit[]): Map<string, Buffer> {
    const files = new Map(this.change.dataFiles);
    for (const edit of rowEdits) if (!isInFile(edit.row)) refuseRowEdit(edit);
    for (const [file, edits] of groupBy(rowEdits, ({ row }) => row.source)) {
      const before = files.get(file) ?? readFileSync(path.join(this.context.root, file));
      files.set(file, editDataFile(before, edits, this.after.snapshot.plan.site.config.language));
    }
    return files;
  }

  /** Most files name nothing that changes, and need not be parsed. */
  #findSuspects(): Suspect[] {
    const { successors } = this.retargeter;
    const pattern = this.#affectedNamesPattern();
    if (!pattern) return [];
    const formerEntries = new Map(
      successors.before.plan.files.map(({ name, entry }) => [successors.renamed(name), entry]),
    );
    return successors.after.plan.files.flatMap(({ entry }): Suspect[] => {
      if (!entry) return [];
      const former = formerEntries.get(entry.name);
      const hasMoved = former !== undefined && this.#hasMoved(former, entry);
      const isAffected = (text: string): boolean => text !== "" && (hasMoved || pattern.test(text));
      const { text, bodyStart } = entry.source;
      if (!isAffected(text)) return [];
      const hasLinkInBody = isAffected(entry.body.text.match(LINK_CANDIDATES)?.join("\n") ?? "");
      const isSuspect = hasLinkInBody || isAffected(rowOf(entry) ? text : text.slice(0, bodyStart));
      return isSuspect ? [{ entry, former, hasLinkInBody }] : [];
    });
  }

  /** A relative link starts from the entry's file, from its URL or from its original's file. */
  #hasMoved(former: Entry, entry: Entry): boolean {
    const { movedPaths, successors } = this.retargeter;
    return (
      former.name !== entry.name ||
      former.translation?.original?.name !== entry.translation?.original?.name ||
      movedPaths.has(successors.before.items().get(former.name)?.path ?? "")
    );
  }

  /** A pattern for the names that the change affects, or undefined if there are none. */
  #affectedNamesPattern(): RegExp | undefined {
    const { movedPaths, successors } = this.retargeter;
    const { before, after } = successors;
    const paths = [...[...(this.change.renames ?? [])].flat(), ...movedPaths.keys()];
    const ends = paths.flatMap((each) =>
      /(^|[/_ -])index\./.test(each) ? [each, posix.dirname(each)] : each,
    );
    // A new slug can make an existing reference ambiguous, if another post has the same slug.
    const newSlugs = [...this.change.texts.keys()].flatMap((name) => {
      const slug = after.items().get(name)?.slug;
      return slug === undefined || slug === before.items().get(name)?.slug ? [] : slug;
    });
    const changed = [...before.items().values(), ...(this.change.newTermFiles?.keys() ?? [])].filter(
      (item) => {
        const now = successors.of(item);
        return now && (["slug", "title", "path"] as const).some((key) => item[key] !== now[key]);
      },
    );
    const names = [
      ...newSlugs,
      ...changed.flatMap(({ slug, title }) => [slug, title]),
      ...ends.map((each) => posix.parse(each).name),
    ];
    const words = unique(names.flatMap((name) => [name, encodePath(name)]).filter(Boolean));
    if (words.length === 0) return undefined;
    if (words.length > MAX_SEARCHED_NAMES) return /./;
    return new RegExp(words.map((word) => escapeRegExp(word).replaceAll("-", ".")).join("|"), "i");
  }
}

const isInFile = ({ cells, keys }: Row): boolean => cells !== undefined || keys !== undefined;

export interface Relinked {
  /** The planned change, with the updates to other files. */
  readonly change: Change;
  /** The site with drafts, as that change would leave it. */
  readonly after: LoadedSite;
  readonly hasMovedUrls: boolean;
  /** The names of the entries that may mention something that has moved. */
  readonly suspects: ReadonlySet<string>;
}

/** Completes a plan with the updates to every link and reference that it would break. */
export async function relink(context: ChangeContext, planned: Change): Promise<Relinked> {
  const kept = await keepTerms(context, planned);
  let change: Change = { ...kept.change, subjects: subjectsOf(kept.change) };
  let after = kept.site;
  let relinker = new Relinker(context, after, change);
  // Names come first: until a post's parent is found again, its new URL is unknown.
  for (const pass of ["names", "links"] as const) {
    const updated = relinker.run(pass);
    if (updated === change) continue;
    change = updated;
    after = await context.load({ unsaved: change });
    if (pass === "names") relinker = new Relinker(context, after, change);
  }
  const suspects = new Set(relinker.suspects.map(({ entry }) => entry.name));
  return { change, after, hasMovedUrls: relinker.retargeter.movedPaths.size > 0, suspects };
}
