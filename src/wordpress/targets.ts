import { groupBy, lazy } from "../support/collections.js";
import { pagePath } from "../support/urls.js";
import type { NewPost, NewTaxonomy, NewTerm, NewType } from "./new-content.js";
import type { Survey } from "./survey.js";
import type { WxrItem } from "./wxr.js";

/** What a link to the old site points at. */
export interface Target {
  readonly post?: NewPost;
  readonly term?: NewTerm;
  readonly type?: NewType;
  readonly attachment?: WxrItem;
  /** The link's path, such as `/about/`. Unset for a link such as `/?p=5`, which names its page by a query. */
  readonly path?: string;
}

/** Looks up the new site's posts, terms and archives by their WordPress URLs and ids. */
export class Targets {
  readonly #posts = new Map<WxrItem | undefined, NewPost>();
  readonly #byPath = new Map<string, Target>();
  /** Targets by query parameter, such as `cat=4`, `tag=sea` or `book=tide`. */
  readonly #byQuery = new Map<string, Target>();
  readonly #terms = new Map<string, NewTerm>();
  readonly #attachmentsByParent = lazy(() =>
    groupBy(
      (this.survey.byType.get("attachment") ?? []).toSorted((a, b) => a.order - b.order),
      ({ parent }) => parent,
    ),
  );

  constructor(
    private readonly survey: Survey,
    private readonly types: readonly NewType[],
    private readonly taxonomies: readonly NewTaxonomy[],
  ) {
    const addPath = (path: string | undefined, target: Target): void => {
      if (path && !this.#byPath.has(path)) this.#byPath.set(path, target);
    };
    const posts = types.flatMap((type) => type.posts);
    for (const post of posts) {
      this.#posts.set(post.item, post);
      this.#byQuery.set(`${post.item.type}=${post.item.slug}`, { post });
      addPath(post.oldPath, { post });
    }
    for (const type of types) addPath(type.archivePath, { type });
    for (const term of taxonomies.flatMap(({ terms }) => [...terms.values()])) {
      const { taxonomy, id, slug } = term.old;
      addPath(term.path, { term });
      this.#terms.set(`${taxonomy} ${id}`, term);
      this.#byQuery.set(taxonomy === "category" ? `cat=${id}` : `${taxonomy.replace("post_", "")}=${slug}`, {
        term,
      });
    }
    for (const post of posts)
      for (const path of [...post.aliases, survey.site.pageOf(post.item.link)])
        if (path !== "/") addPath(path, { post });
    for (const attachment of survey.byType.get("attachment") ?? [])
      addPath(survey.site.pageOf(attachment.link), { attachment });
  }

  postById(id: string): NewPost | undefined {
    return this.#posts.get(this.survey.byId.get(id));
  }

  attachmentById(id: string): WxrItem | undefined {
    const item = this.survey.byId.get(id.trim());
    return item?.type === "attachment" && item.attachmentUrl ? item : undefined;
  }

  attachmentsOf(item: WxrItem | undefined): readonly WxrItem[] {
    return this.#attachmentsByParent().get(item?.id ?? "") ?? [];
  }

  taxonomyNamed(oldName: string): NewTaxonomy | undefined {
    return this.taxonomies.find((taxonomy) => taxonomy.oldName === oldName);
  }

  authorByLogin(login: string): NewTerm | undefined {
    return this.taxonomyNamed("author")?.terms.get(login);
  }

  termById(taxonomy: string, id: string): NewTerm | undefined {
    return this.#terms.get(`${taxonomy} ${id}`);
  }

  typeNamed(oldName: string): NewType | undefined {
    return this.types.find((type) => type.oldName === oldName);
  }

  /** Resolves a link. Undefined if it leaves the site, or if its query matches nothing in the export. */
  find(link: string): Target | undefined {
    const { site } = this.survey;
    const path = site.pathOf(link);
    const query = site.ownUrl(link)?.searchParams;
    if (path === undefined || !query) return undefined;
    if (query.size === 0 || !/^\/(index\.php)?$/.test(path))
      return { ...this.#byPath.get(pagePath(path)), path };

    const id = query.get("p") ?? query.get("page_id") ?? query.get("attachment_id") ?? "";
    const [post, attachment] = [this.postById(id), this.attachmentById(id)];
    if (post || attachment) return { post, attachment };
    return [...query].map(([name, value]) => this.#byQuery.get(`${name}=${value}`)).find(Boolean);
  }
}
