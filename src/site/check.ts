import { isPage, type PageRoute } from "../resolve/routes/route.js";
import type { Diagnostic, Place } from "../support/diagnostics/diagnostic.js";
import { Problems } from "../support/diagnostics/diagnostic.js";
import { lineAt } from "../support/diagnostics/excerpt.js";
import { didYouMean } from "../support/diagnostics/suggest.js";
import { readText } from "../support/files/decode.js";
import { assertNoPendingChange } from "../support/files/journal/recovery.js";
import type { UrlRole } from "../support/html/urls.js";
import { rewriteAllUrls } from "../support/html/urls.js";
import { decodePath } from "../support/urls.js";
import type { BuildOptions } from "./options.js";
import { throwIfFailed } from "./outcome.js";
import { Project } from "./project.js";
import { countPages, renderProject } from "./render-all.js";
import type { Snapshot } from "./snapshot.js";

/** A placeholder origin for resolving links on a site that has no `url`. */
const NO_ORIGIN = "https://site.invalid";

interface FoundLink {
  readonly href: string;
  readonly page: PageRoute;
}

/** Gathers the distinct internal links on rendered pages, and then checks them. */
class PageLinks {
  readonly #found = new Map<string, FoundLink>();
  readonly #origin: string;

  constructor(private readonly snapshot: Snapshot) {
    this.#origin = snapshot.plan.site.config.origin ?? NO_ORIGIN;
  }

  gather(page: PageRoute, html: string): void {
    const address = this.#origin + this.snapshot.plan.site.url(page.path);
    const note = (href: string, role: UrlRole): string => {
      if (role === "handler") return href;
      const url = URL.canParse(href, address) ? new URL(href, address) : undefined;
      const key = url?.origin === this.#origin ? url.pathname + url.hash : undefined;
      if (key && !this.#found.has(key)) this.#found.set(key, { href, page });
      return href;
    };
    rewriteAllUrls(html, note);
  }

  async report(problems: Problems): Promise<void> {
    const { renderer, plan, collector, fragments } = this.snapshot;
    const { base } = plan.site.config;
    for (const [key, link] of this.#found) {
      const [pathname = "", fragment = ""] = key.split("#");
      const isUnderBase = `${pathname}/`.startsWith(`${base}/`);
      // An absolute URL outside the base path belongs to another site on the same host.
      if ((!isUnderBase && link.href.includes("//")) || collector.checkedUrls.has(link.href)) continue;
      const path = decodePath(isUnderBase ? pathname.slice(base.length) || "/" : pathname);
      const route = isUnderBase ? (plan.routes.linkedAs(path) ?? collector.usedFiles.get(path)) : undefined;
      let hint: string | undefined;
      if (!isUnderBase) hint = `The site is under ${base}/. Write the link with it.url("${link.href}").`;
      else if (!route)
        hint = didYouMean(renderer.links.guess(path)) ?? "Mend the link, or add the page or file.";
      else hint = await fragments.hintIfMissing(route, fragment);
      const message = `The link to ${link.href} on ${link.page.path} leads nowhere.`;
      const isWithdrawn = isUnderBase && !route && plan.withdrawn.has(path);
      if (hint)
        problems.warn({
          code: "dead-link",
          ...this.#placeOf(link),
          message,
          hint,
          ...(isWithdrawn && { isWithdrawal: true }),
        });
    }
  }

  /** Where to report a dead link: the line of a template that contains it, or else the page's template. */
  #placeOf({ href, page }: FoundLink): Place {
    const { templates, plan } = this.snapshot;
    const written = href.replace(plan.site.config.base, "");
    const picked = templates.pick(page);
    for (const name of [picked, ...templates.ownNames]) {
      const file = templates.file(name);
      const text = (file && readText(file.absolute)) ?? "";
      const offset = Math.max(
        ...[`"${written}"`, `'${written}'`, `(${written})`].map((quoted) => text.indexOf(quoted)),
      );
      if (offset >= 0) return { file: file?.source, line: lineAt(text, offset) };
    }
    return page.kind === "custom-page" && !picked
      ? page.maker.place()
      : { file: templates.file(picked)?.source };
  }
}

/**
 * `typecase check`: reports everything that a strict build would, and also checks the links in templates. Writes
 * nothing.
 */
export async function check(
  directory: string,
  options: BuildOptions,
): Promise<{ pages: number; warnings: Diagnostic[] }> {
  const project = new Project(directory, {
    ...options,
    cache: options.cache === false ? "off" : "read-only",
  });
  await assertNoPendingChange(project.root);
  const problems = new Problems();
  let links: PageLinks | undefined;
  const snapshot = await renderProject(
    project,
    options,
    (loaded) => {
      links = new PageLinks(loaded);
      return (route, output) => {
        if (isPage(route)) links?.gather(route, String(output));
      };
    },
    problems,
  );
  await links?.report(problems);
  throwIfFailed(snapshot, project, problems, true);
  return { pages: countPages(snapshot), warnings: project.report(problems) };
}
