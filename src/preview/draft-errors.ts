import path from "node:path";
import type { PostNode } from "../resolve/model/post.js";
import { isPage, sourceOf } from "../resolve/routes/route.js";
import { isDraftStatus, type Status, statusOfData } from "../schema/keys/status.js";
import type { Snapshot } from "../site/snapshot.js";
import { isRow } from "../sources/content/entry.js";
import { CONTENT_FOLDER } from "../sources/content/file-names.js";
import { groupBy, lazy, remember } from "../support/collections.js";
import type { Diagnostic } from "../support/diagnostics/diagnostic.js";
import { readText } from "../support/files/decode.js";

/** One `key: value` or `key = value` whose value is a single word, in YAML, TOML or JSON. */
const SIMPLE_KEY = /(?:^|[{,])\s*"?(\w+)"?\s*[:=]\s*["']?(\w+)(?![\w-])/gm;

/** Finds the status in front matter that may not parse, by picking out its simple keys. */
function guessStatus(head: string, name: string): Status {
  const data = Object.fromEntries([...head.matchAll(SIMPLE_KEY)].map(([, key, value]) => [key, value]));
  return statusOfData(data, { name, declared: [] });
}

/**
 * Separates errors in drafts, which break only the draft's own page in the preview, from errors that break the
 * whole site.
 */
export class DraftErrors {
  /** Maps the URL path of each draft with errors to its source file. */
  readonly pages = new Map<string, string>();
  readonly #isDraft = new Map<string, boolean>();
  readonly #rows = lazy(() => {
    const posts = this.snapshot?.plan.site.editions.flatMap(({ finder }) => finder.posts) ?? [];
    return groupBy(
      posts.filter(({ entry }) => isRow(entry)),
      ({ source }): string | undefined => source,
    );
  });

  constructor(
    private readonly root: string,
    /** The site with the faulty drafts still in it, from which their own pages are served. */
    readonly snapshot: Snapshot | undefined,
  ) {}

  isInDraft(error: Diagnostic): boolean {
    const { file } = error;
    const row = this.#rowOf(error);
    if (row) return isDraftStatus(row.status);
    if (!file?.startsWith(`${CONTENT_FOLDER}/`) || !this.snapshot) return false;
    return remember(this.#isDraft, file, () => {
      const name = file.slice(CONTENT_FOLDER.length + 1);
      const post = this.snapshot?.plan.site.editions.map(({ finder }) => finder.named(name)).find(Boolean);
      if (post) return isDraftStatus(post.status);
      // The file is not a known post: it describes a term, or its front matter does not parse. Check its raw text
      // instead.
      const head = readText(path.join(this.root, file))?.split(/\n(?:---|\+\+\+)\s*\n/)[0] ?? "";
      return isDraftStatus(guessStatus(head, file));
    });
  }

  /** The row of a data file that lacks a required field. Other errors in such a file may be the whole file's. */
  #rowOf({ code, file, line = 0 }: Diagnostic): PostNode | undefined {
    if (code !== "required-field") return undefined;
    const startOf = (post: PostNode): number => post.entry.source.placeAt(0).line ?? Number.NaN;
    const rows = (this.#rows().get(file) ?? []).filter((post) => startOf(post) <= line);
    const start = rows.reduce((last, post) => Math.max(last, startOf(post)), 0);
    const [row, other] = rows.filter((post) => startOf(post) === start);
    return other ? undefined : row;
  }

  /**
   * Returns the draft files that have any of these errors, and for a row its identity too. Adds their URL paths to
   * `pages`.
   */
  filesOf(errors: readonly Diagnostic[]): Set<string> {
    const files = new Set(errors.flatMap((error) => (this.isInDraft(error) && error.file) || []));
    const rows = errors.flatMap((error) => (this.isInDraft(error) && this.#rowOf(error)) || []);
    for (const { entry } of rows) files.add(entry.source.identity);
    for (const route of files.size > 0 ? (this.snapshot?.plan.routes.values() ?? []) : []) {
      const source = sourceOf(route);
      if (source && files.has(source) && isPage(route)) this.pages.set(route.path, source);
    }
    return files;
  }
}
