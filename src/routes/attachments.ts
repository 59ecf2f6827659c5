import { posix } from "node:path";
import { append, lazy, remember } from "../collections.js";
import type { Entry } from "../content/entry.js";
import { CONTENT_FOLDER, DRAFTS_FOLDER, parseFileName } from "../content/file-names.js";
import type { ContentFile } from "../content/read-file.js";
import { parentFolder } from "../files/paths.js";
import type { Item } from "../model/item.js";
import type { SiteModel } from "../model/site.js";
import { decodePath, folderOf } from "../urls.js";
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
      for (let folder = parentFolder(draft.name); folder; folder = parentFolder(folder))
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
    const items = new Map(site.authoredItems().map((item) => [item.entry, item]));
    const entries = files.flatMap(({ entry }) => entry ?? []);
    const owners = new Map<string, Entry>();
    for (const entry of entries) {
      const isOwn = entry.kind !== "archive" && !(entry.kind === "post" && entry.isPostsIndex);
      if (isOwn && (!owners.has(entry.folder) || parseFileName(entry.name).isIndex))
        owners.set(entry.folder, entry);
    }
    const draftMentions = new DraftMentions(entries.filter((entry) => !items.has(entry)));

    for (const { name, absolute } of attachments) {
      let folder = parentFolder(name);
      while (folder !== "" && !owners.has(folder)) folder = parentFolder(folder);
      const owner = folder === "" ? undefined : items.get(owners.get(folder));
      const path = owner?.path ? folderOf(owner.path) + name.slice(folder.length + 1) : `/${name}`;
      const route: FileRoute = { kind: "attachment", path, absolute, source: `${CONTENT_FOLDER}/${name}` };
      this.byName.set(name, route);
      if (!owner?.path || !owner.entry || FOREIGN_SOURCE.test(name) || name.includes(`/${DRAFTS_FOLDER}/`))
        continue;
      if (!draftMentions.has(name, owner.entry)) append(this.held, owner, route);
    }
  }
}
