import { posix } from "node:path";
import { DRAFTS_FOLDER } from "../../schema/keys/status.js";
import type { Config } from "../../sources/config/config.js";
import type { Entry } from "../../sources/content/entry.js";
import { CONTENT_FOLDER, parseFileName } from "../../sources/content/file-names.js";
import { LanguageMarks } from "../../sources/content/languages/marks.js";
import type { ContentFile } from "../../sources/content/read-file.js";
import { append, lazy, remember, unique } from "../../support/collections.js";
import { parentFolder } from "../../support/files/paths.js";
import { decodePath, folderOf } from "../../support/urls.js";
import type { Item } from "../model/item.js";
import type { SiteModel } from "../model/site.js";
import type { FileRoute } from "./route.js";

/** Source files of other generators may be drafts, so they are published only if something links to them. */
const FOREIGN_SOURCE = /\.(mdx|mdown|mkdn?|rmd|qmd|htm)$/i;

/** Normalises a text to lower-case words between spaces, so that a file name matches however a link escapes it. */
function normalizedWords(text: string): string {
  const plain = text.replace(/(%[\da-f]{2})+/gi, decodePath).replaceAll("&amp;", "&");
  return ` ${plain
    .normalize("NFC")
    .toLowerCase()
    .split(/[^\p{L}\p{M}\p{N}]+/u)
    .filter(Boolean)
    .join(" ")} `;
}

/**
 * Finds files that belong to a draft. They often lie in the folder of a published section, and must not be published
 * with it.
 */
class DraftMentions {
  readonly #words = new Map<Entry, string>();
  /** Drafts indexed by each folder above them (keys start with `/`), and by each word in their text. */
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

  /** Whether a draft mentions the file `name` from `owner`'s folder, while `owner` itself does not. */
  has(name: string, owner: Entry): boolean {
    const alone = normalizedWords(posix.basename(name));
    const withFolder = normalizedWords(name.split("/").slice(-2).join("/"));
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
    return remember(this.#words, entry, () => normalizedWords(entry.source.text));
  }
}

/** Finds the entries that own a file: those whose folder is the nearest one above it. */
class Owners {
  /** Entries by folder, and then by language. */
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

  /**
   * `candidates` has the file's owner, followed by the owner's translations. `rest` is the file's path within their
   * folder.
   */
  of(name: string): { candidates: Entry[]; rest: string } {
    const { plainName, byFolder } = this.#marks.ofPath(name);
    const marked = this.#nearest(plainName);
    const owner = byFolder && marked.owners?.get(byFolder);
    // A language folder with no entry of its own, as in `guide/de/manual.pdf`, is treated as an ordinary folder.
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

/**
 * The files under `content/` that are not posts or terms: the path that each would be published at, and the item that
 * owns it.
 */
export class Attachments {
  /** Every attachment, by its name within `content/`. */
  readonly byName = new Map<string, FileRoute>();
  /** The attachments that each item owns. These are published even if nothing links to them. */
  readonly held = new Map<Item, FileRoute[]>();
  /** The item under whose URL an attachment lies, by the attachment's `source`. */
  readonly owners = new Map<string, Item>();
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
      // If the original is unpublished, its files go under the URL of a published translation, which may link to them.
      const shown = candidates.map((entry) => items.get(entry)).find((item) => item?.path);
      const path = shown?.path ? folderOf(shown.path) + rest : `/${name}`;
      const route: FileRoute = { kind: "attachment", path, absolute, source: `${CONTENT_FOLDER}/${name}` };
      this.byName.set(name, route);
      if (shown) this.owners.set(route.source, shown);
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
      for (const item of items.values()) this.#inherit(items.get(item.entry?.translation?.original), item);
  }

  /** A translation inherits its original's attachments, except those for which it has a file of the same name. */
  #inherit(original: Item | undefined, translation: Item): void {
    const inherited = original && this.held.get(original);
    if (!inherited) return;
    const own = this.held.get(translation) ?? [];
    const within = ({ path = "" }: Item, file: FileRoute): string => file.path.slice(folderOf(path).length);
    const names = new Set(own.map((file) => within(translation, file)));
    this.held.set(translation, [...own, ...inherited.filter((file) => !names.has(within(original, file)))]);
  }
}
