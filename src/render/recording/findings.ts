import type { Route } from "../../resolve/routes/route.js";
import type { UsedFile } from "../../resolve/routes/used-files.js";
import type { Source } from "../../schema/values/source.js";
import type { Diagnostic } from "../../support/diagnostics/diagnostic.js";

/** A link with a `#fragment`. Checking the fragment may need the target page's HTML, so the check is deferred. */
export interface FragmentLink {
  /** The route that the link leads to. */
  readonly route: Route;
  /** The text after `#`, not decoded. */
  readonly fragment: string;
  readonly source: Source;
  readonly href: string;
}

/** Everything that rendering produces besides its output. */
export interface Findings {
  /** Files that must be published because the output refers to them: attachments, resized images and assets. */
  readonly usedFiles: readonly UsedFile[];
  readonly problems: readonly Diagnostic[];
  readonly fragmentLinks: readonly FragmentLink[];
  /** URLs that were checked where an author wrote them, so that `typecase check` does not report them twice. */
  readonly checkedUrls: readonly string[];
}

export const NO_FINDINGS: Findings = { usedFiles: [], problems: [], fragmentLinks: [], checkedUrls: [] };
