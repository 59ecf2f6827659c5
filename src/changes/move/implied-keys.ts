// A file's path implies values: its type, date, title, status, language and translations. A move either changes such a
// value because the new path plainly asks for that, or keeps the value by writing it into the front matter.

import { posix } from "node:path";
import { DRAFTS_FOLDER, isInDrafts, withStatus } from "../../schema/keys/status.js";
import { type Data, isBlank, readAt, writeAt } from "../../schema/values/data.js";
import type { PostType } from "../../sources/config/config.js";
import { type Entry, type PostEntry, statusContextOf } from "../../sources/content/entry.js";
import { type FileName, parseFileName, TypeFolders } from "../../sources/content/file-names.js";
import { LanguageMarks, translationKeyIn } from "../../sources/content/languages/marks.js";
import { pathKeyOf } from "../../sources/content/languages/translations.js";
import { groupBy, lazy, remember, unique } from "../../support/collections.js";
import { humanize } from "../../support/english.js";
import { parentFolder } from "../../support/files/paths.js";
import type { SiteIndex } from "../site-index.js";
import { type Parts, partsOf, splice } from "../splice/splice.js";
import type { Renames } from "./renames.js";

/** What a destination can ask to change. */
export type Request = "type" | "date" | "status" | "parent" | "language" | "translations";

const groupKeyOf = ({ translation, name }: Entry): string => translation?.key ?? name;
const oldFileOf = ({ translation, name }: Entry): FileName => parseFileName(translation?.plainName ?? name);

export class ImpliedKeys {
  /** What each entry's new path asks to change. */
  readonly requests = new Map<Entry, Set<Request>>();
  /** The new front matter of the entries that need keys written out. */
  readonly #written = new Map<Entry, Data>();
  readonly #parts = new Map<Entry, Parts>();
  readonly #marks: LanguageMarks;
  readonly #folders: TypeFolders;
  readonly #postsByNewFolder = lazy(() => {
    const posts = this.index.entries.filter((entry) => entry.kind === "post");
    const ordinary = posts.filter((post) => !this.#folders.indexedBy(this.#newFile(post)));
    return groupBy(ordinary, (post) => this.#newFile(post).folder);
  });
  readonly #entriesByNewPath = lazy(() => groupBy(this.index.entries, (entry) => this.#newPathKey(entry)));

  constructor(
    private readonly index: SiteIndex,
    private readonly move: Renames,
  ) {
    this.#marks = new LanguageMarks(index.plan.site.config);
    this.#folders = new TypeFolders(index.plan.site.config);
    for (const group of groupBy(index.entries, groupKeyOf).values()) {
      if (!group.some((entry) => this.isMoved(entry))) continue;
      // Originals come first, because a translation inherits what is written into its original.
      for (const entry of group.toSorted(
        (a, b) => Number(!b.translation?.original) - Number(!a.translation?.original),
      )) {
        this.#keepStatus(entry);
        if (entry.kind === "term") this.#keepTaxonomy(entry, entry.taxonomy.name);
        if (entry.kind === "post") this.#keepType(entry);
        if (entry.kind === "post") this.#keepDate(entry);
        if (entry.kind !== "archive") this.#keepTitle(entry);
        this.#keepLanguage(entry);
        this.#keepTranslations(entry, group);
      }
    }
  }

  isMoved({ name }: Entry): boolean {
    return this.move.renames.has(name);
  }

  request(entry: Entry, request: Request): void {
    remember(this.requests, entry, () => new Set<Request>()).add(request);
  }

  write(entry: Entry, key: string, value: string): void {
    this.#written.set(entry, writeAt(this.#dataOf(entry), [key], value));
  }

  /** The new text of each file that has keys written out, by its new name. */
  texts(): Map<string, string> {
    return new Map(
      [...this.#written].map(([entry, data]) => [
        this.#newName(entry),
        splice(entry.source.file, entry.source.text, { data, body: this.#partsOf(entry).body }),
      ]),
    );
  }

  /** The keys that are written into each file, by its new name. */
  writtenKeys(): Map<string, string[]> {
    const changed = [...this.#written].map(([entry, data]): [string, string[]] => [
      this.#newName(entry),
      Object.keys(data).filter((key) => data[key] !== this.#partsOf(entry).data[key]),
    ]);
    return new Map(changed.filter(([, keys]) => keys.length > 0));
  }

  #keepStatus(entry: Entry): void {
    const name = this.#newName(entry);
    if (isInDrafts(name) && !isInDrafts(entry.name)) this.request(entry, "status");
    if (entry.status === "draft" && isInDrafts(entry.name) && !isInDrafts(name))
      this.#written.set(entry, withStatus(this.#dataOf(entry), "draft", { ...statusContextOf(entry), name }));
  }

  /** Hugo's `tags/boats/_index.md` has its taxonomy from its folder. */
  #keepTaxonomy(entry: Entry, taxonomy: string): void {
    if (this.isMoved(entry) && !entry.translation?.original && !this.#states(entry, "taxonomy"))
      this.write(entry, "taxonomy", taxonomy);
  }

  #keepType(entry: PostEntry): void {
    const file = this.#newFile(entry);
    if (entry.isPostsIndex || this.#states(entry, "type")) return;
    const wanted = this.#typeAfter(entry).name;
    const becomesIndex = this.#folders.indexedBy(file) && this.isMoved(entry);
    if (becomesIndex || wanted !== entry.type.name) this.request(entry, "type");
    const original = entry.translation?.original;
    const byFolder = this.#folders.nearest(parentFolder(file.folder))?.name;
    const inherits = original && (!byFolder || this.#newFile(original).folder === file.folder);
    if (!becomesIndex && !inherits && (byFolder ?? "page") !== wanted) this.write(entry, "type", wanted);
  }

  /** A post takes the type of the folder that it is moved into, but not that of `_drafts/` or of its parent. */
  #typeAfter(entry: PostEntry): PostType {
    const original = entry.translation?.original;
    if (original?.kind === "post") return this.#typeAfter(original);
    let typeFolder = parentFolder(this.#newFile(entry).folder);
    let holder: PostEntry | undefined;
    for (; typeFolder !== "" && !this.#folders.named(typeFolder); typeFolder = parentFolder(typeFolder))
      holder ??= this.#postsByNewFolder().get(typeFolder)?.[0];
    // Renaming `about.md` to `books.md` must not turn its subpages into books.
    holder ??= this.#postsByNewFolder()
      .get(typeFolder)
      ?.find((post) => this.isMoved(post));
    const implied =
      posix.basename(typeFolder) === DRAFTS_FOLDER ? undefined : this.#folders.named(typeFolder);
    const wasImplied = this.#folders.nearest(parentFolder(entry.folder)) === implied;
    if (!implied || wasImplied || this.#states(entry, "type")) return entry.type;
    if (!holder || holder === entry) return implied;
    const canBeChild = ({ parentTypes }: PostType): boolean =>
      parentTypes.includes(this.#typeAfter(holder).name);
    return canBeChild(implied) && !canBeChild(entry.type) ? implied : entry.type;
  }

  #keepDate(entry: PostEntry): void {
    if (this.#states(entry, "date")) return;
    const [former, now] = [oldFileOf(entry).date, this.#newFile(entry).date];
    const original = entry.translation?.original;
    const isInherited = original && oldFileOf(original).date === former;
    if (now && now !== former) this.request(entry, "date");
    else if (former && !now && !isInherited) this.write(entry, "date", former);
  }

  #keepTitle(entry: Entry): void {
    if (entry.hasTitle) return;
    const { folder, stem } = this.#newFile(entry);
    const original = entry.translation?.original;
    const byName = folder === "" ? this.index.siteOf(entry).config.title : humanize(stem);
    const inherits = original && (original.hasTitle || this.#states(original, "title"));
    if ((inherits ? original.title : byName) !== entry.title) this.write(entry, "title", entry.title);
  }

  #keepLanguage(entry: Entry): void {
    if (!entry.translation || this.#states(entry, "lang")) return;
    const { language, plainName } = entry.translation;
    const marks = this.#marks.ofPath(this.#newName(entry));
    const marked = marks.bySuffix ?? marks.byFolder;
    if ((marked ?? this.index.plan.site.config.language) === language) return;
    // A move that does nothing but take the mark away can have no other purpose.
    if (marked || marks.plainName === plainName) this.request(entry, "language");
    else this.write(entry, "lang", language);
  }

  /** Files translate one another if they have the same path, or else the same `translationKey`. */
  #keepTranslations(entry: Entry, group: readonly Entry[]): void {
    if (!entry.translation) return;
    const path = this.#newPathKey(entry);
    const atPath = this.#entriesByNewPath().get(path) ?? [];
    // Giving a file the name of one in another language is the usual way to link the two.
    if (!this.move.keepsName && atPath.some((other) => !group.includes(other)))
      this.request(entry, "translations");
    const isSplit = unique(group.map((each) => this.#newPathKey(each))).length > 1;
    const hasKey = atPath.some((other) => group.includes(other) && translationKeyIn(this.#dataOf(other)));
    if (isSplit && !hasKey) this.write(entry, "translationKey", entry.translation.key.replace(/^\//, ""));
  }

  #partsOf(entry: Entry): Parts {
    return remember(this.#parts, entry, () => partsOf(entry.source.file, entry.source.text));
  }

  #dataOf(entry: Entry): Data {
    return this.#written.get(entry) ?? this.#partsOf(entry).data;
  }

  #states(entry: Entry, key: string): boolean {
    // `#typeAfter` must see what the author wrote, whichever files have had their type written out so far.
    const data = key === "type" ? this.#partsOf(entry).data : this.#dataOf(entry);
    return !isBlank(readAt(data, [key]));
  }

  #newName({ name }: Entry): string {
    return this.move.renames.get(name) ?? name;
  }

  #newFile(entry: Entry): FileName {
    return parseFileName(this.#marks.ofPath(this.#newName(entry)).plainName);
  }

  #newPathKey(entry: Entry): string {
    return pathKeyOf(this.#marks.ofPath(this.#newName(entry)).plainName);
  }
}
