import type { Outputs, PostTypeOptions, TaxonomyOptions, UserConfig } from "../../interface/options.js";
import type { Words } from "../../interface/words.js";
import { resolveFields } from "../../schema/fields/declare.js";
import { dictionary, toList, unique } from "../../support/collections.js";
import { humanize, plural, singular } from "../../support/english.js";
import { pagePath } from "../../support/urls.js";
import type { ContentType, OutputTemplate, PostType, Taxonomy } from "./config.js";
import { Structure } from "./structure.js";

export const BUILT_IN_TYPES: Record<string, PostTypeOptions> = {
  post: { restBase: "posts" },
  page: { restBase: "pages", hierarchical: true },
};

export const BUILT_IN_TAXONOMIES: Record<string, TaxonomyOptions> = {
  category: { restBase: "categories", hierarchical: true, defaultTerm: "Uncategorized" },
  tag: { restBase: "tags" },
  author: { restBase: "users" },
};

export function isBuiltInType(name: string): boolean {
  return Object.hasOwn(BUILT_IN_TYPES, name) || Object.hasOwn(BUILT_IN_TAXONOMIES, name);
}

function withBuiltIns<T extends object>(
  builtIn: Record<string, T>,
  own: Record<string, T> = {},
): Map<string, T> {
  const names = unique([...Object.keys(builtIn), ...Object.keys(own)]);
  return new Map(
    names.map((name) => {
      const given = Object.entries(own[name] ?? {}).filter(([, value]) => value !== undefined);
      return [name, { ...builtIn[name], ...Object.fromEntries(given) } as T];
    }),
  );
}

export function resolveOutputs(outputs: Outputs = {}): OutputTemplate[] {
  return Object.entries(outputs).map(([key, given]) => {
    const { template, title } = typeof given === "string" ? { template: given, title: undefined } : given;
    return {
      key,
      path: key.normalize("NFC").replace(/^\/(?!\/)/, ""),
      template: template.replace(/^\/|\.eta$/g, ""),
      title,
    };
  });
}

function usesRewrite(name: string, { permalink, rewrite }: PostTypeOptions): boolean {
  return permalink === undefined && (rewrite?.slug !== undefined || !Object.hasOwn(BUILT_IN_TYPES, name));
}

/** Resolves the options that post types and taxonomies have in common. */
function resolveShared(
  name: string,
  options: PostTypeOptions | TaxonomyOptions,
  everyType: readonly string[],
  words: Words,
): Omit<ContentType, "structure" | "front"> {
  const builtIn = (form: "Name" | "Singular"): string | undefined =>
    isBuiltInType(name) ? words[name + form] : undefined;
  const label = options.labels?.name ?? options.label ?? builtIn("Name") ?? plural(humanize(name));
  const { showUi, supports, menuIcon, menuPosition, columns } = options;
  const isPublic = options.public ?? true;
  return {
    name,
    label,
    labels: {
      name: label,
      singular: options.labels?.singular ?? builtIn("Singular") ?? singular(humanize(name)),
    },
    description: options.description ?? "",
    public: isPublic,
    hierarchical: options.hierarchical ?? false,
    feeds: options.rewrite?.feeds ?? true,
    paged: options.rewrite?.pages ?? true,
    fields: resolveFields(options.fields, everyType),
    from: options.from,
    showInRest: options.showInRest ?? isPublic,
    restBase: options.restBase ?? name,
    ui: { showUi, supports, menuIcon, menuPosition, columns },
  };
}

/**
 * Resolves the post types and taxonomies, with all defaults. They are resolved together, because a taxonomy can be
 * attached from either side: by a type's `taxonomies`, or by its own `postTypes`.
 */
export function resolveContentTypes(
  user: UserConfig,
  postStructure: Structure,
  words: Words,
): { postTypes: Record<string, PostType>; taxonomies: Record<string, Taxonomy> } {
  const types = withBuiltIns(BUILT_IN_TYPES, user.postTypes);
  const taxonomies = withBuiltIns(BUILT_IN_TAXONOMIES, user.taxonomies);
  const typeNames = [...types.keys()];
  const taxonomyNames = [...taxonomies.keys()];
  // As in WordPress, if the posts' structure starts with `/index.php/`, so do the URLs of other types and terms.
  const root = postStructure.front.startsWith("/index.php/") ? "/index.php/" : "/";

  function isAttached(type: string, taxonomy: string): boolean {
    const { taxonomies: named = [], inherit = [] } = types.get(type) ?? {};
    const byDefault = taxonomy === "author" || (type === "post" && taxonomy in BUILT_IN_TAXONOMIES);
    const listed = taxonomies.get(taxonomy)?.postTypes?.includes(type) ?? false;
    return byDefault || listed || named.includes(taxonomy) || inherit.includes(taxonomy);
  }

  function prefixed(options: PostTypeOptions | TaxonomyOptions, slug: string): string {
    return (frontOf(options) ?? root) + slug.replace(/^\/+/, "");
  }

  function frontOf({ rewrite }: PostTypeOptions | TaxonomyOptions): string | undefined {
    return (rewrite?.withFront ?? true) && postStructure.front !== root ? postStructure.front : undefined;
  }

  function structureOf(name: string, options: PostTypeOptions): Structure {
    if (options.permalink !== undefined) return new Structure(options.permalink);
    if (usesRewrite(name, options))
      return new Structure(`${prefixed(options, options.rewrite?.slug || name)}/%postname%/`);
    return name === "post" ? postStructure : new Structure(`${root}%postname%/`);
  }

  function archivePathOf(name: string, options: PostTypeOptions): string | undefined {
    if (!options.hasArchive || options.public === false) return undefined;
    // An archive has no post to fill permalink tags from, so its path ends before the slug's first tag.
    const fixedSlug = options.rewrite?.slug?.replace(/[^/]*%.*/, "") || name;
    return pagePath(prefixed(options, options.hasArchive === true ? fixedSlug : options.hasArchive));
  }

  function resolveType(name: string, options: PostTypeOptions): PostType {
    const shared = resolveShared(name, options, typeNames, words);
    return {
      ...shared,
      structure: structureOf(name, options),
      front: options.hasArchive || usesRewrite(name, options) ? frontOf(options) : undefined,
      parentTypes: unique([...(shared.hierarchical ? [name] : []), ...toList(options.parent)]),
      archivePath: archivePathOf(name, options),
      taxonomies: taxonomyNames.filter((taxonomy) => isAttached(name, taxonomy)),
      inherit: options.inherit ?? [],
      orderBy: toList(options.orderBy ?? "-date"),
      postsPerPage: options.postsPerPage ?? user.postsPerPage ?? 10,
      archives: (options.archives ?? []).map((pattern) => new Structure(pattern)),
      endpoints: unique(options.endpoints ?? []),
      outputs: resolveOutputs(options.outputs),
      excludeFromSearch: options.excludeFromSearch ?? !shared.public,
    };
  }

  function resolveTaxonomy(name: string, options: TaxonomyOptions): Taxonomy {
    const shared = resolveShared(name, options, typeNames, words);
    const postTypes = typeNames.filter((type) => isAttached(type, name));
    const isListed = (type: string): boolean =>
      types.get(type)?.public !== false && !(name === "author" && type === "page");
    return {
      ...shared,
      structure: new Structure(
        options.permalink ?? `${prefixed(options, options.rewrite?.slug || name)}/%${name}%/`,
      ),
      front: options.permalink === undefined ? frontOf(options) : undefined,
      postTypes,
      archiveTypes: options.archiveTypes ?? postTypes.filter(isListed),
      nestedUrls: shared.hierarchical && (options.rewrite?.hierarchical ?? name === "category"),
      defaultTerm: options.defaultTerm || undefined,
    };
  }

  return {
    postTypes: dictionary([...types].map(([name, options]) => [name, resolveType(name, options)])),
    taxonomies: dictionary([...taxonomies].map(([name, options]) => [name, resolveTaxonomy(name, options)])),
  };
}
