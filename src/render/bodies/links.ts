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
import { escapeRegExp, groupBy, lazy, remember } from "../../support/collections.js";
import type { Place } from "../../support/diagnostics/diagnostic.js";
import { didYouMean, Suggester } from "../../support/diagnostics/suggest.js";
import { parentFolder } from "../../support/files/paths.js";
import { needsNoAnchor } from "../../support/html/anchors.js";
import type { UrlRole } from "../../support/html/urls.js";
import { decodePath, encodePath, isExternal, splitSuffix, under } from "../../support/urls.js";
import { type Images, originalPath } from "../media/images.js";
import type { Recorder } from "../recording/recorder.js";

export interface Link {
  /** Undefined where the link must not be published. */
  readonly url: string | undefined;
  readonly route?: Route;
}

export interface LinkOptions {
  readonly role?: UrlRole;
  /** Where the link stands if the item's file does not have it, as in a template. */
  readonly origin?: () => Place | undefined;
}

/** Finding a link's line means searching the file, so a text with thousands of dead links reports only this many. */
export const MOST_LINK_WARNINGS = 200;

const lastSegment = (path: string): string =>
  posix
    .basename(path)
    .toLowerCase()
    .replace(/\.(html?|md|markdown)$/, "");

export function fileOf({ route }: Link): FileRoute | undefined {
  return route && "absolute" in route ? route : undefined;
}

function spellingsOf(href: string): string[] {
  return [href, decodePath(href), href.replaceAll("&", "&amp;")];
}

export function placeOfLink(source: Source, href: string): Place {
  const spellings = spellingsOf(href);
  // A wiki link has the heading's own words.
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

/** Resolves the links that authors write, publishes the files that they name, and warns of dead ones. */
export class Links {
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
  ) {}

  /** `item` is the one whose file holds the link, or whose page a template is making. */
  resolve(written: string, item: Item | undefined, { role = "link", origin }: LinkOptions = {}): Link {
    const source = item?.entry?.source;
    const href = written.trim();
    const [encoded, suffix] = splitSuffix(href);
    // Another generator's tags have their own warning.
    if (encoded === "" || isExternal(href) || /^(\{|%7B)(\{|%)/.test(href)) return { url: written };
    const { base } = this.plan.site.config;
    const path = decodePath(encoded);
    const isRooted = path.startsWith("/");
    const found = this.#find(path, item) ?? this.#findResized(path, item);
    if (typeof found === "object" && (found.kind === "attachment" || found.kind === "image"))
      this.recorder.add({ usedFiles: [found] });
    // In CSS and forms, authors often write the base path themselves.
    if (!found && role !== "link" && base && href.startsWith(`${base}/`))
      return this.resolve(href.slice(base.length), item, { role, origin });

    const warn = (code: string, message: string, hint: () => string): void => {
      const isInSource = source && (!origin || spellingsOf(href).some((each) => source.text.includes(each)));
      const place = isInSource ? this.#mayWarn(source, href) && placeOfLink(source, href) : origin?.();
      if (!this.plan.isComplete) this.recorder.markProvisional();
      else if (place) this.recorder.problems.warn({ code, ...place, message, hint: hint() });
    };
    if (found === "unpublished") {
      const message = `The link to ${path} is left out, because that has no published page.`;
      warn("unpublished-link", message, () => "Publish it, or remove the link.");
      return { url: undefined };
    }
    const asWritten = isRooted ? base + href : written;
    if (!found) {
      // The preview makes a late folder only when it is asked for.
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

  /** The post or term whose page a link leads to, also by its whole URL or a former one. */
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

  /** Records a link with a `#fragment`, to be checked once its target page can be rendered. */
  noteFragment(route: Route, href: string, source: Source): void {
    const fragment = href.slice(href.indexOf("#") + 1);
    this.recorder.add({
      checkedUrls: [href, `${this.plan.site.url(route.path)}#${fragment}`],
      fragmentLinks: needsNoAnchor(fragment) ? [] : [{ route, fragment, source, href }],
    });
  }

  /** The likeliest path of the site that a dead one was meant to be. */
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

  /** Finds the target of a link to a resized image, such as `photo.jpg.400w.webp`. */
  #findResized(path: string, item: Item | undefined): FileRoute | undefined {
    const plainPath = originalPath(path);
    const original = plainPath === path ? undefined : this.#find(plainPath, item);
    if (typeof original !== "object" || !("absolute" in original)) return undefined;
    return this.images.copyAt(original, original.path + path.slice(plainPath.length));
  }

  /** A path may name a file beside the source or under `content/`, or be a URL. */
  #find(path: string, item: Item | undefined): Route | "unpublished" | undefined {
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
      // Front matter often names a file from the top, with no slash.
      (/\.\w+$/.test(path) && !path.startsWith(".") ? this.#find(`/${path}`, item) : undefined)
    );
  }

  #besideFile(
    path: string,
    entry: Entry | undefined,
    item: Item | undefined,
  ): Route | "unpublished" | undefined {
    return this.#fileNamed(posix.join(parentFolder(entry?.name ?? ""), path), item);
  }

  /** A post's own folder is not under its URL where that ends in `.html`, or where it has none. */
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

  /** A URL may leave out its language. */
  #underRoot(path: string, item: Item | undefined): Route | undefined {
    const { site } = this.plan;
    if (!site.hasLanguages) return undefined;
    return [item?.site ?? site, site]
      .map(({ config }) => this.#atPath(under(config.root, path)))
      .find(Boolean);
  }

  #atPath(path: string): Route | undefined {
    return this.plan.routes.linkedAs(path) ?? this.plan.attachments.byPath().get(path);
  }

  #fileNamed(name: string, from: Item | undefined): Route | "unpublished" | undefined {
    const attachment = this.plan.attachments.byName.get(name);
    if (attachment || !isSourceName(name)) return attachment;
    const named = this.#itemsByName().get(name) ?? this.plan.site.finder.named(name);
    const target = this.plan.site.hasLanguages ? this.#translationMeant(name, named, from) : named;
    return target?.path === undefined ? target && "unpublished" : this.plan.routes.get(target.path);
  }

  /** A link leads to the version in its own language, unless it names a translation, or another version of its own post. */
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
