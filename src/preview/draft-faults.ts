import path from "node:path";
import { isPage, sourceOf } from "../resolve/routes/route.js";
import type { Snapshot } from "../site/snapshot.js";
import { isDraftStatus } from "../sources/content/entry.js";
import { CONTENT_FOLDER, DRAFTS_FOLDER } from "../sources/content/file-names.js";
import { remember } from "../support/collections.js";
import type { Diagnostic } from "../support/diagnostics/diagnostic.js";
import { readText } from "../support/files/decode.js";

/** For front matter that cannot be parsed. */
const SAYS_DRAFT =
  /(^|[{,])\s*"?(status"?\s*[:=]\s*["']?(draft|pending)|draft"?\s*[:=]\s*["']?(true|yes|on|1)|published"?\s*[:=]\s*["']?(false|no|off|0))\b/im;

/** Tells the errors of drafts, which spoil only their own pages, from those that spoil the site. */
export class DraftFaults {
  /** The pages that the faulty drafts would have, by path. */
  readonly pages = new Map<string, string>();
  readonly #isDraft = new Map<string, boolean>();

  constructor(
    private readonly root: string,
    private readonly snapshot: Snapshot | undefined,
  ) {}

  isInDraft({ file }: Diagnostic): boolean {
    if (!file?.startsWith(`${CONTENT_FOLDER}/`) || !this.snapshot) return false;
    return remember(this.#isDraft, file, () => {
      const post = this.snapshot?.plan.site.finder.named(file.slice(CONTENT_FOLDER.length + 1));
      if (post) return isDraftStatus(post.status);
      // A term's file, or front matter that is half typed.
      const head = readText(path.join(this.root, file))?.split(/\n(?:---|\+\+\+)\s*\n/)[0] ?? "";
      return file.includes(`/${DRAFTS_FOLDER}/`) || SAYS_DRAFT.test(head);
    });
  }

  /** The files of the drafts that have these errors. Their pages are noted. */
  filesOf(errors: readonly Diagnostic[]): Set<string> {
    const files = new Set(errors.flatMap((error) => (this.isInDraft(error) && error.file) || []));
    for (const route of files.size > 0 ? (this.snapshot?.plan.routes.values() ?? []) : []) {
      const source = sourceOf(route);
      if (source && files.has(source) && isPage(route)) this.pages.set(route.path, source);
    }
    return files;
  }
}
