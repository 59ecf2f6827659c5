import { posix } from "node:path";
import type { Item } from "../../resolve/model/item.js";
import { translationKeyOf } from "../../resolve/model/translation-index.js";
import type { Plan } from "../../resolve/routes/plan.js";
import type { FileRoute, Route } from "../../resolve/routes/route.js";
import { itemOf } from "../../resolve/routes/route.js";
import type { Source } from "../../schema/values/source.js";
import type { Entry } from "../../sources/content/entry.js";
import { CONTENT_FOLDER, isSourceName } from "../../sources/content/file-names.js";
import { LanguageMarks } from "../../sources/content/languages/marks.js";
import { escapeRegExp, groupBy, lazy, remember, unique } from "../../support/collections.js";
import type { Place } from "../../support/diagnostics/diagnostic.js";
import { didYouMean, Suggester } from "../../support/diagnostics/suggest.js";
import { parentFolder } from "../../support/files/paths.js";
import { needsNoAnchor } from "../../support/html/anchors.js";
import type { UrlRole } from "../../support/html/urls.js";
import { MOST_LINK_WARNINGS } from "../../support/limits.js";
import { decodePath, encodePath, isExternal, splitSuffix, under } from "../../support/urls.js";
import { type Images, originalPath } from "../media/images.js";
import type { Recorder } from "../recording/recorder.js";
import { WikiTargets } from "./wiki-targets.js";

export interface Link {
  /** Undefined if the link must be left out, because its target is unpublished. */
  readonly url: string | undefined;
  readonly route?: Route;
}

export interface LinkOptions {
  readonly role?: UrlRole;
  /** Where to report a link that is not in the item's own file, such as one in a template. */
  readonly origin?: () => Place | undefined;
}

/** A link's target: a route, or the reason that a known post or term has none. */
type Found = Route | "unpublished" | "withdrawn" | undefined;

const lastSegment = (path: string): string =>
  posix
    .basename(path)
    .toLowerCase()
    .replace(/\.(html?|md|markdown)$/, "");

/** The local file that a link leads to, if it leads to one. */
export function linkedFile({ route }: Link): FileRoute | undefined {
  return route && "absolute" in route ? route : undefined;
}

function spellingsOf(href: string): string[] {
  return [href, decodePath(href), href.replaceAll("&", "&amp;")];
}

/** Finds the line of a link in its source file, however the link is escaped there. */
export function placeOfLink(source: Source, href: string): Place {
  const spellings = spellingsOf(href);
  // A wiki link such as `[[Page#My heading]]` has the heading's words, not its id, so search for those too.
  const words = decodePath(href.split("#")[1] ?? "")
    .split("-")
    .map(escapeRegExp)
    .join("\\W+");
  const inWikiLink =
    words && source.text.includes("[[")
      ? (new RegExp(`#${words}\\W*(?:\\]\\]|\\|)`, "i").exec(source.text) ?? [])
      : [];
  return source.placeOfText(...spellings.map((spelling) => `(${spelling})`), ...spellings, ...inWikiLink);
}

/** Resolves the links that authors write, records the files that they use, and warns of dead links. */
export class Links {
  readonly wiki: WikiTargets;
  readonly #itemsByName = lazy(
    () =>
      new Map(
        this.plan.site.editions
          .flatMap((site) => site.authoredItems())
          .map((item) => [item.entry?.name, item]),
      ),
  );
  readonly #marks = lazy(() => new LanguageMarks(this.plan.site.config));
  readonly #paths = lazy(() => {
    const live = [...this.plan.routes.values()].filter(
      ({ kind }) => !["image", "attachment", "redirect"].includes(kind),
    );
    return [...live, ...this.plan.attachments.byName.values()].map(({ path }) => path);
  });
  readonly #pathsByEnd = lazy(() => groupBy(this.#paths(), lastSegment));
  readonly #ends = lazy(() => [...this.#pathsByEnd().keys()]);
  readonly #fileNames = lazy(() =>
    [...this.#itemsByName().keys(), ...this.plan.attachments.byName.keys()].map(String),
  );
  readonly #guesses = new Map<string, string | undefined>();
  /** The links that each recording has warned of, by source file. */
  readonly #warned = new WeakMap<object, Map<Source, Set<string>>>();
  readonly #suggester = new Suggester();

  constructor(
    private readonly plan: Plan,
    private readonly images: Images,
    private readonly recorder: Recorder,
  ) {
    this.wiki = new WikiTargets(plan, recorder.problems);
  }

  /** Resolves one link. `item` is the item whose file contains the link, or whose page the template is rendering. */
  resolve(written: string, item: Item | undefined, { role = "link", origin }: LinkOptions = {}): Link {
    const source = item?.entry?.source;
    const href = written.trim();
    const [encoded, suffix] = splitSuffix(href);
    // Links that start with another generator's tag, such as `{{ site.url }}`, get a separate warning elsewhere.
    if (encoded === "" || isExternal(href) || /^(\{|%7B)(\{|%)/.test(href)) return { url: written };
    const { base } = this.plan.site.config;
    const path = decodePath(encoded);
    const isRooted = path.startsWith("/");
    const found = this.#find(path, item) ?? this.#findResized(path, item) ?? this.#findWithdrawn(path, item);
    if (typeof found === "object" && (found.kind === "attachment" || found.kind === "image"))
      this.recorder.add({ usedFiles: [found] });
    // In CSS and in forms, authors often write the base path themselves, so try again without it.
    if (!found && role !== "link" && base && href.startsWith(`${base}/`))
      return this.resolve(href.slice(base.length), item, { role, origin });

    const warn = (code: string, message: string, hint: () => string): void => {
      const isInSource = source && (!origin || spellingsOf(href).some((each) => source.text.includes(each)));
      const place = isInSource ? this.#mayWarn(source, href) && placeOfLink(source, href) : origin?.();
      if (!this.plan.isComplete) this.recorder.markProvisional();
      else if (place)
        this.recorder.problems.warn({
          code,
          ...place,
          message,
          hint: hint(),
          ...(found === "withdrawn" && { isWithdrawal: true }),
        });
    };
    if (typeof found === "string") {
      const message = `The link to ${path} is left out, because that has no published page.`;
      warn("unpublished-link", message, () => "Publish it, or remove the link.");
      return { url: undefined };
    }
    const asWritten = isRooted ? base + href : written;
    if (!found) {
      // A link into a late folder cannot be judged yet: the preview generates such a folder only on request.
      if (this.plan.isUndecided(path)) this.recorder.markProvisional();
      else if (role !== "handler")
        warn("dead-link", `The link to ${path} leads nowhere.`, () => this.#hintFor(path, item));
      if (source || origin) this.recorder.add({ checkedUrls: [asWritten] });
      return { url: asWritten };
    }
    if (source && suffix.includes("#")) this.noteFragment(found, href, source);
    const isOwnPath = isRooted && (found.path === path || found.path === `${path}/`);
    return { url: isOwnPath ? asWritten : this.plan.site.url(found.path) + suffix, route: found };
  }

  /** The post or term that a link leads to. Also understands absolute URLs of this site, and former URLs. */
  itemAt(href: string, from: Item): Item | undefined {
    const { origin, base } = this.plan.site.config;
    const [written] = splitSuffix(href.trim());
    const path =
      origin && written.startsWith(`${origin}${base}/`)
        ? written.slice(origin.length + base.length)
        : written;
    const found = path === "" || isExternal(path) ? undefined : this.#find(decodePath(path), from);
    return typeof found === "object" ? itemOf(found) : undefined;
  }

  /** The route that a decoded path in an item's text leads to. Records nothing, and warns of nothing. */
  routeOf(path: string, from: Item | undefined): Route | undefined {
    const found = this.#find(path, from);
    return typeof found === "object" ? found : undefined;
  }

  /** Records a link with a `#fragment`, to be checked once its target page can be rendered. */
  noteFragment(route: Route, href: string, source: Source): void {
    const fragment = href.slice(href.indexOf("#") + 1);
    this.recorder.add({
      checkedUrls: [href, `${this.plan.site.url(route.path)}#${fragment}`],
      fragmentLinks: needsNoAnchor(fragment) ? [] : [{ route, fragment, source, href }],
    });
  }

  /** Suggests the site path that a dead link most likely meant. */
  guess(path: string): string | undefined {
    return remember(this.#guesses, path, () => {
      const sameEnd = this.#pathsByEnd().get(lastSegment(path));
      if (sameEnd?.length === 1) return sameEnd[0];
      const similar = this.#suggester.closest(path, sameEnd ?? this.#paths());
      if (similar || sameEnd) return similar ?? sameEnd?.[0];
      const end = this.#suggester.closest(lastSegment(path), this.#ends());
      return end === undefined ? undefined : this.#pathsByEnd().get(end)?.[0];
    });
  }

  #mayWarn(source: Source, href: string): boolean {
    const scope = this.recorder.active ?? this;
    const bySource = this.#warned.get(scope) ?? new Map<Source, Set<string>>();
    this.#warned.set(scope, bySource);
    return remember(bySource, source, () => new Set<string>()).add(href).size <= MOST_LINK_WARNINGS;
  }

  /** Recognises a link by URL to something that was withdrawn. */
  #findWithdrawn(path: string, item: Item | undefined): "withdrawn" | undefined {
    const { site, withdrawn, isComplete } = this.plan;
    if (!isComplete || this.plan.isUndecided(path)) return undefined;
    const paths = path.startsWith("/")
      ? [path, ...[item?.site ?? site, site].map(({ config }) => under(config.root, path))]
      : [posix.join((item?.path ?? "/").replace(/[^/]*$/, ""), path)];
    return unique(paths).some((each) => withdrawn.has(originalPath(each))) ? "withdrawn" : undefined;
  }

  /** Finds the target of a link to a resized image, such as `photo.jpg.400w.webp`. */
  #findResized(path: string, item: Item | undefined): FileRoute | undefined {
    const plainPath = originalPath(path);
    const original = plainPath === path ? undefined : this.#find(plainPath, item);
    if (typeof original !== "object" || !("absolute" in original)) return undefined;
    return this.images.copyAt(original, original.path + path.slice(plainPath.length));
  }

  /**
   * Finds a link's target. The path may be a URL on the site, a file beside the source file, or a file under
   * `content/`.
   */
  #find(path: string, item: Item | undefined): Found {
    if (path.startsWith("/")) {
      const name = path.slice(path.startsWith(`/${CONTENT_FOLDER}/`) ? CONTENT_FOLDER.length + 2 : 1);
      return this.#atPath(path) ?? this.#fileNamed(name, item) ?? this.#underRoot(path, item);
    }
    const page = item?.path ?? "/";
    const original = item?.entry?.translation?.original;
    return (
      this.#besideFile(path, item?.entry, item) ??
      this.#atPath(posix.join(page.slice(0, page.lastIndexOf("/") + 1), path)) ??
      this.#nearFile(path, item?.entry) ??
      (original && (this.#besideFile(path, original, item) ?? this.#nearFile(path, original))) ??
      // Front matter often names a file from the site's root without the leading slash, as in `images/a.jpg`.
      (/\.\w+$/.test(path) && !path.startsWith(".") ? this.#findFile(path, item) : undefined)
    );
  }

  /** Looks for a file from the site's root. With wiki links, the end of its path is enough, as in Obsidian. */
  #findFile(path: string, item: Item | undefined): Found {
    const fromRoot = this.#find(`/${path}`, item);
    if (fromRoot || !item?.site.config.markdown.wikilinks) return fromRoot;
    const name = this.wiki.fileEndingIn(path, item);
    return name === undefined ? undefined : this.#fileNamed(name, item);
  }

  #besideFile(path: string, entry: Entry | undefined, item: Item | undefined): Found {
    return this.#fileNamed(posix.join(parentFolder(entry?.name ?? ""), path), item);
  }

  /**
   * Looks in the post's own folder, and in `static/` for a path like `../static/a.png`. The URL lookup misses the own
   * folder if the post's URL ends in `.html` or if the post has no URL.
   */
  #nearFile(path: string, entry: Entry | undefined): Route | undefined {
    const { attachments, routes } = this.plan;
    const folder = parentFolder(entry?.name ?? "");
    const own = entry?.translation ? posix.join(folder, posix.basename(entry.folder)) : (entry?.folder ?? "");
    const beside = posix.join(folder, path);
    return (
      attachments.byName.get(posix.join(own, path)) ??
      (beside.startsWith("../static/") ? routes.get(beside.slice("../static".length)) : undefined)
    );
  }

  /** Tries a path under the language's root, so that `/about/` finds `/de/about/`. */
  #underRoot(path: string, item: Item | undefined): Route | undefined {
    const { site } = this.plan;
    if (!site.hasLanguages) return undefined;
    return [item?.site ?? site, site]
      .map(({ config }) => this.#atPath(under(config.root, path)))
      .find(Boolean);
  }

  #atPath(path: string): Route | undefined {
    const { routes, attachments, formerFiles } = this.plan;
    const route = routes.linkedAs(path) ?? attachments.byPath().get(path);
    return (!route || route.kind === "attachment" ? formerFiles.at(path) : undefined) ?? route;
  }

  #fileNamed(name: string, from: Item | undefined): Found {
    const attachment = this.plan.attachments.byName.get(name);
    if (attachment || !isSourceName(name)) return attachment;
    const named = this.#itemsByName().get(name) ?? this.plan.site.finder.named(name);
    const target = this.plan.site.hasLanguages ? this.#translationMeant(name, named, from) : named;
    if (target?.path !== undefined) return this.plan.routes.get(target.path);
    const { withdrawn } = this.plan;
    return withdrawn.hasFile(name) || (target && withdrawn.hasItem(target))
      ? "withdrawn"
      : target && "unpublished";
  }

  /**
   * Chooses the translation that a link to a source file means: the one in the linking item's language. The named file
   * itself is used if it is in another non-default language, or is a translation of the linking item.
   */
  #translationMeant(name: string, named: Item | undefined, from: Item | undefined): Item | undefined {
    const { site } = from ?? this.plan;
    const target = named ?? site.translations.named(this.#marks().ofPath(name).plainName);
    if (!target) return undefined;
    const isOwnTranslation = from !== undefined && translationKeyOf(from) === translationKeyOf(target);
    const isChosen =
      target.entry?.name === name && (isOwnTranslation || !(target.site.isDefault || target.site === site));
    return isChosen ? target : site.translations.itemIn(site, target);
  }

  #hintFor(path: string, item: Item | undefined): string {
    const folder = parentFolder(item?.entry?.name ?? "");
    const isRelativeFile = !path.startsWith("/") && /\.\w+$/.test(path);
    const file = isRelativeFile
      ? this.#suggester.closest(posix.join(folder, path), this.#fileNames())
      : undefined;
    const meant = file ? posix.relative(`/${folder}`, `/${file}`) : this.guess(path);
    const { base } = this.plan.site.config;
    if (base && encodePath(path).startsWith(`${base}/`)) return `Leave out ${base}: the build adds it.`;
    return (
      didYouMean(meant) ?? "Mend the link, or add the page or file. `typecase routes` lists the site's URLs."
    );
  }
}
