import { append, lazy } from "../collections.js";
import type { Entry } from "../content/entry.js";
import { CONTENT_FOLDER, parseFileName } from "../content/file-names.js";
import type { ContentFile } from "../content/read-file.js";
import { parentFolder } from "../files/paths.js";
import type { Item } from "../model/item.js";
import type { SiteModel } from "../model/site.js";
import { decodePath, folderOf } from "../urls.js";
import type { FileRoute } from "./route.js";

/** Tells whether any of `entries` names a file, by the last words before its extension. */
function mentionTest(entries: readonly Entry[]): (name: string) => boolean {
  const ending = /(?<![\p{L}\p{M}\p{N}_%-])[\p{L}\p{M}\p{N}_%-]+\)?\.[a-z0-9]{1,8}\b(?!\.\w)/giu;
  const lastWord = (text: string): string => decodePath(text).split(" ").at(-1) ?? "";
  const mentioned = lazy(
    () => new Set(entries.flatMap(({ source }) => source.text.match(ending) ?? []).map(lastWord)),
  );
  return (name) => mentioned().has(lastWord(name.match(ending)?.at(-1) ?? name));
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
    const items = new Map([...site.authoredItems()].map((item) => [item.entry, item]));
    const entries = files.flatMap(({ entry }) => entry ?? []);
    const owners = new Map<string, Entry>();
    for (const entry of entries) {
      const isOwn = entry.kind !== "archive" && !(entry.kind === "post" && entry.isPostsIndex);
      if (isOwn && (!owners.has(entry.folder) || parseFileName(entry.name).isIndex))
        owners.set(entry.folder, entry);
    }
    // A draft's files often lie in the folder of a published section, and must not go out with it.
    const unpublished = entries.filter((entry) => !items.has(entry));
    const isNamedByUnpublished = mentionTest(unpublished);

    for (const { name, absolute } of attachments) {
      let folder = parentFolder(name);
      while (folder !== "" && !owners.has(folder)) folder = parentFolder(folder);
      const owner = folder === "" ? undefined : items.get(owners.get(folder));
      const path = owner?.path ? folderOf(owner.path) + name.slice(folder.length + 1) : `/${name}`;
      const route: FileRoute = { kind: "attachment", path, absolute, source: `${CONTENT_FOLDER}/${name}` };
      this.byName.set(name, route);
      if (owner?.path && !(unpublished.length > 0 && isNamedByUnpublished(name)))
        append(this.held, owner, route);
    }
  }
}
