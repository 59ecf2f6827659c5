import type { Findings, FragmentLink } from "../render/recording/findings.js";
import type { Output, RenderResult } from "../render/renderer.js";
import type { Plan } from "../resolve/routes/plan.js";
import { type Route, sourceOf } from "../resolve/routes/route.js";
import { UsedFiles } from "../resolve/routes/used-files.js";
import { remember } from "../support/collections.js";
import { type Problems, SiteError } from "../support/diagnostics/diagnostic.js";

/** Codes of errors that are the same whichever page triggers them, so their message does not name a page. */
const PAGE_INDEPENDENT_CODES = ["missing-binary", "asset", "data"];

/** Accumulates the results of a snapshot's renders. The renderer never reads from the collector. */
export class Collector {
  readonly usedFiles: UsedFiles;
  /** Links whose fragment has not been checked yet, by source file and href. */
  readonly fragmentLinks = new Map<string, FragmentLink>();
  /** URLs that were checked where an author wrote them. */
  readonly checkedUrls = new Set<string>();
  /** Each template or plugin failure by its message, naming the first page on which it happened. */
  readonly #failures = new Map<string, SiteError>();

  constructor(
    plan: Plan,
    private readonly problems: Problems,
  ) {
    this.usedFiles = new UsedFiles(plan, problems);
  }

  add({ usedFiles, problems, fragmentLinks, checkedUrls }: Findings): void {
    for (const file of usedFiles) this.usedFiles.add(file);
    this.problems.addAll(problems);
    for (const link of fragmentLinks) this.fragmentLinks.set(`${link.source.file} ${link.href}`, link);
    for (const url of checkedUrls) this.checkedUrls.add(url);
  }

  /** Collects a render's findings and returns its output. Throws a `SiteError` if the render failed. */
  take(route: Route, result: RenderResult): Output {
    this.add(result);
    if (!result.failure) return result.output;
    const hasTemplateOrFilter = !("absolute" in route) && route.kind !== "generated";
    throw hasTemplateOrFilter ? this.#withFirstPage(result.failure, route) : result.failure;
  }

  /** A template that fails on a thousand pages is reported once, with the first of those pages. */
  #withFirstPage(error: SiteError, route: Route): SiteError {
    return remember(this.#failures, error.message, () => {
      if (error.diagnostics.some(({ code }) => PAGE_INDEPENDENT_CODES.includes(code))) return error;
      const source = sourceOf(route);
      const page = ` (on ${route.path}${source ? `, from ${source}` : ""})`;
      return new SiteError(
        error.diagnostics.map((diagnostic) => ({ ...diagnostic, message: diagnostic.message + page })),
      );
    });
  }
}
