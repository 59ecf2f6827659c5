import type {
  CmsOptions,
  Helper,
  MarkdownOptions,
  MenuItemOptions,
  RewriteTag,
  SharedOptions,
  UserConfig,
} from "../../interface/options.js";
import type { Plugin } from "../../interface/plugin.js";
import type { Field } from "../../interface/site.js";
import type { PluralForms, Words } from "../../interface/words.js";
import type { KeyPath } from "../../schema/values/source.js";
import type { Place } from "../../support/diagnostics/diagnostic.js";
import type { Structure } from "./structure.js";

/** One extra file or page that the `outputs` option asks for. */
export interface OutputTemplate {
  /** The key in `outputs`, exactly as written. */
  readonly key: string;
  /** The output's path, relative to the site's root or to a post's folder, with no leading slash. */
  readonly path: string;
  readonly template: string;
  readonly title: string | undefined;
}

/** What post types and taxonomies have in common. */
export interface ContentType {
  readonly name: string;
  readonly label: string;
  readonly labels: { readonly name: string; readonly singular: string };
  readonly description: string;
  readonly public: boolean;
  readonly hierarchical: boolean;
  readonly structure: Structure;
  /** The prefix that `rewrite.withFront` adds to the type's URLs, such as `/blog/`. */
  readonly front: string | undefined;
  readonly feeds: boolean;
  readonly paged: boolean;
  readonly fields: Readonly<Record<string, Field>>;
  readonly from: string | undefined;
  readonly showInRest: boolean;
  readonly restBase: string;
  readonly ui: Pick<SharedOptions, "showUi" | "supports" | "menuIcon" | "menuPosition" | "columns">;
}

export interface PostType extends ContentType {
  /** The post types that a post's parent may have. A hierarchical type includes itself. */
  readonly parentTypes: readonly string[];
  readonly archivePath: string | undefined;
  readonly taxonomies: readonly string[];
  readonly inherit: readonly string[];
  readonly orderBy: readonly string[];
  readonly postsPerPage: number;
  readonly archives: readonly Structure[];
  readonly endpoints: readonly string[];
  readonly outputs: readonly OutputTemplate[];
  readonly excludeFromSearch: boolean;
}

export interface Taxonomy extends ContentType {
  readonly postTypes: readonly string[];
  readonly archiveTypes: readonly string[];
  /** Whether a term's URL includes its ancestors' slugs, as in `/category/news/local/`. */
  readonly nestedUrls: boolean;
  readonly defaultTerm: string | undefined;
}

/** A plugin from the config that has passed validation. */
export interface DeclaredPlugin {
  readonly name: string;
  readonly hooks: Plugin;
  /** The plugin's `folder`, as an absolute path. */
  readonly folder?: string;
  /** True for a plugin that is part of Typecase, such as search or the sitemap. */
  readonly isBuiltIn?: boolean;
  /** Finds the file and line of one of the plugin's keys, or the nearest place that can be found. */
  locate(...keys: KeyPath): Place;
  /** Finds the file and line in the plugin's code at which an error was thrown. */
  placeOf(error: unknown): Place | undefined;
}

/** A site's config in one language, with every default filled in. */
export interface Config {
  readonly title: string;
  readonly description: string;
  /** The scheme and host of the site's `url`, such as `https://example.com`. */
  readonly origin: string | undefined;
  /** The path of the site's `url`, encoded and with no trailing slash: `/blog`, or `""` at the root of a host. */
  readonly base: string;
  readonly language: string;
  readonly languageLabel: string | undefined;
  /** Where this language's paths start: `/`, or `/de/`. Structures and archive paths include it. */
  readonly root: string;
  readonly slugs: Readonly<Record<string, string>>;
  readonly untranslated: "none" | "redirect";
  /** One config for each language in `languages`, the default language first. Empty if the site declares none. */
  readonly editions: readonly Config[];
  readonly timezone: string | undefined;
  readonly postsPerPage: number;
  /** The structures of the year, month and day archives. Empty if date archives are turned off. */
  readonly dateArchives: readonly Structure[];
  readonly homeTypes: readonly string[];
  readonly frontPage: string | undefined;
  readonly postsPage: string | undefined;
  readonly postTypes: Readonly<Record<string, PostType>>;
  readonly taxonomies: Readonly<Record<string, Taxonomy>>;
  readonly menus: Readonly<Record<string, readonly MenuItemOptions[]>>;
  readonly markdown: Readonly<Required<MarkdownOptions>>;
  readonly outputs: readonly OutputTemplate[];
  readonly search: boolean;
  readonly api: boolean;
  readonly shortlinks: boolean;
  readonly cms: CmsOptions | undefined;
  readonly revisions: boolean;
  readonly theme: string | undefined;
  readonly words: Words;
  /** The plural forms of the `words` that have them, by key, each with the language that it was given in. */
  readonly plurals: Readonly<Record<string, { readonly language: string; readonly forms: PluralForms }>>;
  readonly params: Readonly<Record<string, unknown>>;
  readonly helpers: Readonly<Record<string, Helper>>;
  readonly rewriteTags: Readonly<Record<string, RewriteTag>>;
  readonly plugins: readonly DeclaredPlugin[];
  /** Finds the file and line that set a key, either in the config file or in a plugin. */
  locate(...keys: KeyPath): Place;
}

/** The options that `Config` holds in another form. `url`, for example, becomes `origin` and `base`. */
type ConvertedOption = "url" | "permalink" | "languages";

/** Fails to compile if an option is missing from `Config`, where it would be accepted and then ignored. */
export type EveryOptionIsResolved = Pick<Config, Exclude<keyof UserConfig, ConvertedOption>>;
