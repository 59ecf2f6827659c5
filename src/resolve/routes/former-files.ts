import { append, unique } from "../../support/collections.js";
import { folderOf } from "../../support/urls.js";
import type { Item } from "../model/item.js";
import type { Attachments } from "./attachments.js";
import type { Move } from "./redirects.js";
import type { FileRoute } from "./route.js";
import { type RouteTable, whyUnportable } from "./table.js";

/**
 * Keeps the attachments of moved posts and terms at their former URLs. A file is copied there, because an `<img>`
 * cannot follow a redirect page, and many hosts read no rules.
 */
export class FormerFiles {
  /** Each attachment's former paths, by its `source`. */
  readonly #paths = new Map<string, string[]>();
  readonly #byPath = new Map<string, FileRoute>();

  constructor(
    moved: readonly [Item, string[]][],
    private readonly attachments: Attachments,
    private readonly routes: RouteTable,
  ) {
    if (moved.length === 0) return;
    const owned = new Map<Item | undefined, FileRoute[]>();
    for (const file of attachments.byName.values()) append(owned, attachments.owners.get(file.source), file);
    for (const [item, formerPaths] of moved) {
      for (const file of owned.get(item) ?? []) {
        const rest = file.path.slice(folderOf(item.path as string).length);
        for (const path of formerPaths.map((former) => folderOf(former) + rest)) {
          if (this.#byPath.has(path) || attachments.byPath().has(path) || routes.get(path)) continue;
          this.#byPath.set(path, file);
          append(this.#paths, file.source, path);
        }
      }
    }
  }

  /** The attachment that used to be at a path. */
  at(path: string): FileRoute | undefined {
    return this.#byPath.get(path);
  }

  /** The copies of an attachment, or of one of its resized versions, at its former paths. */
  copiesOf(file: FileRoute): FileRoute[] {
    const paths = this.#paths.get(file.source) ?? [];
    const original = paths[0] && this.at(paths[0]);
    if (!original || !file.path.startsWith(original.path)) return [];
    const suffix = file.path.slice(original.path.length);
    return paths.map((path) => ({ ...file, path: path + suffix })).filter(({ path }) => !whyUnportable(path));
  }

  /** Adds the copies of the attachments that are always published, and returns their moves for the host's rules. */
  plan(): Move[] {
    if (this.#paths.size === 0) return [];
    return unique([...this.attachments.held.values()].flat()).flatMap((file) =>
      this.copiesOf(file).map((copy) => {
        this.routes.offer(copy);
        return { path: copy.path, target: file.path };
      }),
    );
  }
}
