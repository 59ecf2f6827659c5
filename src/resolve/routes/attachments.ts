import { posix } from "node:path";
import type { Config } from "../../sources/config/config.js";
import type { Entry } from "../../sources/content/entry.js";
import { CONTENT_FOLDER, DRAFTS_FOLDER, parseFileName } from "../../sources/content/file-names.js";
import { LanguageMarks } from "../../sources/content/languages/marks.js";
import type { ContentFile } from "../../sources/content/read-file.js";
import { append, lazy, remember, unique } from "../../support/collections.js";
import { parentFolder } from "../../support/files/paths.js";
import { decodePath, folderOf } from "../../support/urls.js";
import type { Item } from "../model/item.js";
import type { SiteModel } from "../model/site.js";
import type { FileRoute } from "./route.js";

/** Other generators' sources may be drafts, so they are published only through a link. */
const FOREIGN_SOURCE = /\.(mdx|mdown|mkdn?|rmd|qmd|htm)$/i;

/** A text's words between spaces, the same however a link in it is escaped. */
function wordsOf(text: string): string {
  const plain = text.replace(/(%[\da-f]{2})+/gi, decodePath).replaceAll("&amp;", "&");
  return ` ${plain
    .normalize("NFC")
    .toLowerCase()
    .split(/[^\p{L}\p{M}\p{N}]+/u)
    .filter(Boolean)
    .join(" ")} `;
}

/** A draft's files often lie in the folder of a published section, and must not go out with it. */
class DraftMentions {
  readonly #words = new Map<Entry, string>();
  /** Drafts by each folder that holds them, and by each word that they use. */
  readonly #index = lazy(() => {
    const index = new Map<string, Entry[]>();
    for (const draft of this.drafts) {
      for (
        let folder = parentFolder(draft.translation?.plainName ?? draft.name);
        folder;
        folder = parentFolder(folder)
      )
        append(index, `/${folder}`, draft);
      for (const word of new Set(this.#wordsIn(draft).split(" "))) append(index, word, draft);
    }
    return index;
  });

  constructor(private readonly drafts: readonly Entry[]) {}

  /** Whether a draft names a file in `owner`'s folder, and `owner` does not. */
  has(name: string, owner: Entry): boolean {
    const alone = wordsOf(posix.basename(name));
    const withFolder = wordsOf(name.split("/").slice(-2).join("/"));
    const inside = this.#index().get(`/${owner.folder}`) ?? [];
    const [outside = []] = withFolder
      .trim()
      .split(" ")
      .map((word) => this.#index().get(word) ?? [])
      .sort((a, b) => a.length - b.length);
    const names = (words: string) => (entry: Entry) => this.#wordsIn(entry).includes(words);
    return (inside.some(names(alone)) || outside.some(names(withFolder))) && !names(alone)(owner);
  }

  #wordsIn(entry: Entry): string {
    return remember(this.#words, entry, () => wordsOf(entry.source.text));
  }
}

/** Finds the entries whose folder holds a file. */
class Owners {
  /** By folder, and then by language. */
  readonly #byFolder = new Map<string, Map<string, Entry>>();
  readonly #marks: LanguageMarks;

  constructor(
    entries: readonly Entry[],
    private readonly config: Config,
  ) {
    this.#marks = new LanguageMarks(config);
    for (const entry of entries) {
      if (entry.kind === "archive" || (entry.kind === "post" && entry.isPostsIndex)) continue;
      const { language = config.language, plainName = entry.name } = entry.translation ?? {};
      const owners = remember(this.#byFolder, entry.folder, () => new Map<string, Entry>());
      if (!owners.has(language) || parseFileName(plainName).isIndex) owners.set(language, entry);
    }
  }

  /** The owner comes first, and then its translations. `rest` is the file's name within their folder. */
  of(name: string): { candidates: Entry[]; rest: string } {
    const { plainName, byFolder } = this.#marks.ofPath(name);
    const marked = this.#nearest(plainName);
    const owner = byFolder && marked.owners?.get(byFolder);
    // A folder for a language that has only files, as in `guide/de/manual.pdf`, is a folder like any other.
    if (owner && this.#marks.ofPath(owner.name).byFolder) return { candidates: [owner], rest: marked.rest };
    const { owners, rest } = this.#nearest(name);
    const languages = unique([this.config.language, ...this.config.editions.map(({ language }) => language)]);
    return { candidates: languages.flatMap((language) => owners?.get(language) ?? []), rest };
  }

  #nearest(name: string): { owners: ReadonlyMap<string, Entry> | undefined; rest: string } {
    let folder = parentFolder(name);
    while (folder !== "" && !this.#byFolder.has(folder)) folder = parentFolder(folder);
    return {
      owners: folder === "" ? undefined : this.#byFolder.get(folder),
      rest: name.slice(folder.length + 1),
    };
  }
}

/** The other files under `content/`: where each would be published, and which post holds it. */
export class Attachments {
  /** By name within `content/`. */
  readonly byName = new Map<string, FileRoute>();
  /** Published even if nothing refers to them. */
  readonly held = new Map<Item, FileRoute[]>();
  readonly byPath = lazy(() => new Map([...this.byName.values()].map((route) => [route.path, route])));

  constructor(site: SiteModel, files: readonly ContentFile[]) {
    const attachments = files.filter((file) => file.isAttachment);
    if (attachments.length === 0) return;
    const items = new Map<Entry | undefined, Item>(
      site.editions.flatMap((edition) => edition.authoredItems()).map((item) => [item.entry, item]),
    );
    const entries = files.flatMap(({ entry }) => entry ?? []);
    const owners = new Owners(entries, site.config);
    const draftMentions = new DraftMentions(entries.filter((entry) => !items.has(entry)));

    for (const { name, absolute } of attachments) {
      const { candidates, rest } = owners.of(name);
      // The file of a withheld original that a translation links to goes under that translation.
      const shown = candidates.map((entry) => items.get(entry)).find((item) => item?.path);
      const path = shown?.path ? folderOf(shown.path) + rest : `/${name}`;
      const route: FileRoute = { kind: "attachment", path, absolute, source: `${CONTENT_FOLDER}/${name}` };
      this.byName.set(name, route);
      const [owner] = candidates;
      if (
        !owner ||
        shown?.entry !== owner ||
        FOREIGN_SOURCE.test(name) ||
        name.includes(`/${DRAFTS_FOLDER}/`)
      )
        continue;
      if (!draftMentions.has(name, owner)) append(this.held, shown, route);
    }
    if (site.hasLanguages)
      for (const item of items.values()) this.#lend(items.get(item.entry?.translation?.original), item);
  }

  /** A translation has its original's files, but for those that it has its own version of. */
  #lend(original: Item | undefined, translation: Item): void {
    const lent = original && this.held.get(original);
    if (!lent) return;
    const own = this.held.get(translation) ?? [];
    const within = ({ path = "" }: Item, file: FileRoute): string => file.path.slice(folderOf(path).length);
    const names = new Set(own.map((file) => within(translation, file)));
    this.held.set(translation, [...own, ...lent.filter((file) => !names.has(within(original, file)))]);
  }
}
