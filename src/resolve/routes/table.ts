import { isDraftStatus } from "../../schema/keys/status.js";
import type { ContentType } from "../../sources/config/config.js";
import type { Place, Problems } from "../../support/diagnostics/diagnostic.js";
import { LIMITS } from "../../support/limits.js";
import type { SiteModel } from "../model/site.js";
import { editionOf, isPage, itemOf, type Route, sourceOf } from "./route.js";

/** A fast path: nearly every page's path matches this, and then needs no portability check and is its own key. */
const SURELY_PORTABLE = /^(\/(?!con|prn|aux|nul|com|lpt)[a-z0-9_-]{1,200}){0,12}\/$/;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com[1-9¹²³]|lpt[1-9¹²³])(\.|$)/i;

/** The reason that a path cannot be a file name on every operating system, or undefined if it can. */
export function whyUnportable(path: string): string | undefined {
  if (Buffer.byteLength(path) > LIMITS.pathBytes)
    return `it is too long (the limit is ${LIMITS.pathBytes} bytes)`;
  if (/^\/\.typecase-/i.test(path)) return "Typecase keeps names that start with .typecase- for itself";
  for (const segment of path.split("/")) {
    const character = /[<>:"|?*\\\p{Cc}\p{Surrogate}]/u.exec(segment)?.[0];
    if (character) return `Windows forbids ${JSON.stringify(character)} in a file name`;
    if (WINDOWS_DEVICE.test(segment)) return `Windows forbids the name "${segment}"`;
    if (/[. ]$/.test(segment)) return "Windows forbids a name that ends in a dot or a space";
    if (Buffer.byteLength(segment) > LIMITS.segmentBytes) {
      return `a part of it is too long for a file name (the limit is ${LIMITS.segmentBytes} bytes)`;
    }
  }
  return undefined;
}

/** The reason that a path from the config or a plugin is not a valid site path, or undefined if it is valid. */
export function whyNoSitePath(path: string): string | undefined {
  if (/^[a-z]+:|^\/\/|(^|[/\\])\.\.([/\\]|$)/i.test(path)) return "leaves the site";
  if (!path.startsWith("/")) return "does not start with /";
  if (/[?#]|\/\.?\/|\/\.$/.test(path)) return "is no plain path";
  const reason = whyUnportable(path);
  return reason && `cannot be written: ${reason}`;
}

/** A path's key in the table. Many file systems ignore case, so paths that differ only in case are the same file. */
function tableKey(path: string): string {
  return withoutIndex(path.toLowerCase());
}

function withoutIndex(path: string): string {
  return path.endsWith("/index.html") ? path.slice(0, -"index.html".length) : path;
}

function describeRoute(route: Route): string {
  const source = itemOf(route)?.entry?.source.label;
  if ("maker" in route && route.maker) return route.maker.name;
  if ("post" in route) return route.endpoint ? `the "${route.endpoint}" endpoint of ${source}` : `${source}`;
  if ("source" in route) return route.source;
  if (!("archive" in route)) return `the ${route.kind} page`;
  const { kind, type, item, scope = {} } = route.archive;
  const values = Object.values(scope).map((value) =>
    typeof value === "string" ? value : (value.entry?.source.label ?? value.title),
  );
  const details = source ?? values.join(", ");
  const name = type?.name ?? item?.title;
  const archive = `the ${kind.replace("-archive", "")} archive${name ? ` of "${name}"` : ""}`;
  return `${archive}${details ? ` (${details})` : ""}`;
}

/**
 * The post type or taxonomy whose URL structure produced a route's path. Undefined if the item sets its own permalink.
 */
function typeBehindPath(route: Route): ContentType | undefined {
  if (route.kind === "type-archive") return route.archive.type;
  const item = "page" in route ? itemOf(route) : undefined;
  return item?.entry?.permalink === undefined ? item?.definition : undefined;
}

/**
 * A hint for a clash caused by the "front" of the posts' permalink (`/blog/` in `/blog/%postname%/`). The front is put
 * before other types' URLs too, and nothing in the config shows that.
 */
function frontHint(...routes: readonly Route[]): string | undefined {
  const types = routes.map(typeBehindPath);
  const fronted = types.filter((type, index) => type?.front && routes[index]?.path.startsWith(type.front));
  const [type] = fronted;
  if (!type || fronted[1] === type) return undefined;
  const section = "postTypes" in type ? "taxonomies" : "postTypes";
  return `"${type.name}" takes ${type.front} from the posts' permalink. Add rewrite: { withFront: false } to ${section}.${type.name} in the config, or give one of the two another slug.`;
}

/** Routes by path. Reports two routes at one path, and paths that cannot be written as files. */
export class RouteTable {
  readonly #routes = new Map<string, Route>();
  /**
   * The lengths of all file paths. A folder name of any other length cannot clash with a file, which saves most
   * lookups.
   */
  readonly #fileLengths = new Set<number>();
  /** For each folder, one route inside it, to name in the message if a file clashes with the folder. */
  readonly #folders = new Map<string, Route>();
  #revision = 0;
  #pageRevision = 0;

  constructor(
    private readonly site: SiteModel,
    private readonly problems: Problems,
  ) {}

  /** A live iterator: it also visits routes that are added during the iteration. */
  values(): IterableIterator<Route> {
    return this.#routes.values();
  }

  /** Increases with each added route that is not a copied file. Callers use it to invalidate caches. */
  get revision(): number {
    return this.#revision;
  }

  /** Increases with each added page. Callers use it to invalidate caches. */
  get pageRevision(): number {
    return this.#pageRevision;
  }

  get size(): number {
    return this.#routes.size;
  }

  /** The route at exactly this path. `/a/index.html` and `/a/` count as the same path. */
  get(path: string): Route | undefined {
    const route = this.#routes.get(path) ?? this.#routes.get(tableKey(path));
    return route && (route.path === path || withoutIndex(route.path) === withoutIndex(path))
      ? route
      : undefined;
  }

  /** The route that a link leads to. The link may leave out a trailing slash, `index.xml` or `index.json`. */
  linkedAs(path: string): Route | undefined {
    const folder = path.endsWith("/") ? path : `${path}/`;
    return (
      this.get(path) ?? this.get(folder) ?? this.get(`${folder}index.xml`) ?? this.get(`${folder}index.json`)
    );
  }

  /** The route that would stop a file from being added at `path`: one at that path, or a file or folder in its way. */
  rivalOf(path: string): Route | undefined {
    const key = tableKey(path);
    let rival = this.#routes.get(key) ?? this.#routes.get(`${key}/`) ?? this.#folders.get(key);
    for (let end = key.lastIndexOf("/"); !rival && end > 0; end = key.lastIndexOf("/", end - 1))
      rival = this.#routes.get(key.slice(0, end));
    return rival;
  }

  /** Removes a route so that another can replace it. */
  remove(route: Route): void {
    this.#routes.delete(tableKey(route.path));
  }

  add(route: Route): void {
    const rival = this.offer(route);
    if (rival) this.reportClash(route, rival);
  }

  reportClash(route: Route, rival: Route): void {
    // Report the clash at a draft if one is involved, and otherwise prefer a file that an author wrote.
    const isRivalsFault =
      isDraftStatus(itemOf(rival)?.entry?.status ?? "") || (!sourceOf(route) && sourceOf(rival));
    const [here, other] = isRivalsFault ? [rival, route] : [route, rival];
    let clash = `Two things have the URL ${route.path}`;
    if (tableKey(route.path) !== tableKey(rival.path))
      clash = `${rival.path} and ${route.path} need a file and a folder of one name`;
    else if (withoutIndex(route.path) !== withoutIndex(rival.path))
      clash = `The URLs ${rival.path} and ${route.path} differ only in case`;
    const [first, second] = [other, here].map((each) => this.#describeWithLanguage(each));
    const message = `${clash}: ${first} and ${second}.`;
    const usual = "Give one of them another slug or permalink, or change its URL structure in the config.";
    const fix = "maker" in here ? "Give one of them another path." : (frontHint(here, other) ?? usual);
    const mayTranslate = "post" in here && "post" in other && here.post.site !== other.post.site;
    const hint = mayTranslate
      ? `${fix} If one translates the other, give both the same translationKey.`
      : fix;
    this.problems.error({ code: "url-conflict", ...this.#placeOf(here), message, hint });
  }

  /** Adds a route unless its path is taken. Returns the route that is in the way, if there is one. */
  offer(route: Route): Route | undefined {
    const isPlain = SURELY_PORTABLE.test(route.path);
    const reason = isPlain ? undefined : whyUnportable(route.path);
    if (reason) {
      const message = `The URL ${route.path.slice(0, 300)} cannot be written: ${reason}.`;
      const hint = "source" in route ? "Rename the file." : "Give it another slug, permalink or alias.";
      this.problems.error({ code: "unportable-url", ...this.#placeOf(route), message, hint });
      return undefined;
    }
    const key = isPlain ? route.path : tableKey(route.path);
    const rival = this.#routes.get(key) ?? this.#fileOrFolderRival(key, route);
    if (!rival) this.#routes.set(key, route);
    if (!("absolute" in route)) this.#revision++;
    if (isPage(route)) this.#pageRevision++;
    if (!key.endsWith("/")) this.#fileLengths.add(key.length);
    return rival;
  }

  #describeWithLanguage(route: Route): string {
    const { site } = this;
    const hasLanguage = site.hasLanguages && !("absolute" in route);
    return (
      describeRoute(route) + (hasLanguage ? ` (language "${editionOf(route, site).config.language}")` : "")
    );
  }

  #fileOrFolderRival(key: string, route: Route): Route | undefined {
    const isFolder = key.endsWith("/");
    const folder = isFolder ? undefined : (this.#routes.get(`${key}/`) ?? this.#folders.get(key));
    if (folder) return folder;
    for (let end = key.lastIndexOf("/"); end > 0; end = key.lastIndexOf("/", end - 1)) {
      const name = key.slice(0, end);
      // A page's own folder can be found through the page's route, so only the folders above it are recorded.
      const isOwn = isFolder && end === key.length - 1;
      if (!isOwn && this.#folders.has(name)) break;
      const file = this.#fileLengths.has(end) ? this.#routes.get(name) : undefined;
      if (file) return file;
      if (!isOwn) this.#folders.set(name, route);
    }
    return undefined;
  }

  #placeOf(route: Route): Place {
    if ("maker" in route && route.maker) return route.maker.place();
    if ("source" in route) return { file: route.source };
    const entry = itemOf(route)?.entry;
    if (entry) {
      const urlKey = entry.permalink ? "permalink" : "slug";
      return entry.source.placeOfKey(route.kind === "redirect" ? "aliases" : urlKey);
    }
    return ("archive" in route ? route.archive.cause?.() : undefined) ?? this.site.config.locate();
  }
}
