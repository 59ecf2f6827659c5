import type {
  CmsOptions,
  Helper,
  MarkdownOptions,
  MenuItemOptions,
  RewriteTag,
  SharedOptions,
} from "../../interface/options.js";
import type { Plugin } from "../../interface/plugin.js";
import type { Field } from "../../interface/site.js";
import type { PluralForms, Words } from "../../interface/words.js";
import type { KeyPath } from "../../schema/values/source.js";
import type { Place } from "../../support/diagnostics/diagnostic.js";
import type { Structure } from "./structure.js";

/** One entry of `outputs`. */
export interface OutputTemplate {
  /** As the config spells it. */
  readonly key: string;
  /** From the site's root or a post's folder, with no leading slash. */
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
  /** What `rewrite.withFront` puts before its URLs, such as `/blog/`. */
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
  /** Every type that a parent may have, its own included where it is hierarchical. */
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
  /** Whether a term's URL holds its ancestors. */
  readonly nestedUrls: boolean;
  readonly defaultTerm: string | undefined;
}

/** A plugin whose shape has been checked. */
export interface DeclaredPlugin {
  readonly name: string;
  readonly hooks: Plugin;
  /** Its `folder`, as an absolute path. */
  readonly folder?: string;
  /** It is one of Typecase's own features. */
  readonly isBuiltIn?: boolean;
  /** Where one of its keys stands, as far as that can be found. */
  locate(...keys: KeyPath): Place;
  /** Where in its code an error was thrown. */
  placeOf(error: unknown): Place | undefined;
}

/** A site's config in one language, with every default filled in. */
export interface Config {
  readonly title: string;
  readonly description: string;
  /** Such as `https://example.com`. */
  readonly origin: string | undefined;
  /** Encoded and with no closing slash, so `""` at a host's root. */
  readonly base: string;
  readonly language: string;
  readonly languageLabel: string | undefined;
  /** Where this language's paths start: `/`, or `/de/`. Structures and archive paths include it. */
  readonly root: string;
  readonly slugs: Readonly<Record<string, string>>;
  readonly untranslated: "none" | "redirect";
  /** The config of each of `languages`, the default one first. Empty where the site declares none. */
  readonly editions: readonly Config[];
  readonly timezone: string | undefined;
  readonly postsPerPage: number;
  /** The structures of year, month and day archives, where the site has them. */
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
  /** Those of the words that have plural forms. */
  readonly plurals: Readonly<Record<string, PluralForms>>;
  readonly params: Readonly<Record<string, unknown>>;
  readonly helpers: Readonly<Record<string, Helper>>;
  readonly rewriteTags: Readonly<Record<string, RewriteTag>>;
  readonly plugins: readonly DeclaredPlugin[];
  /** Where a key stands in the config file, or in the plugin that sets it. */
  locate(...keys: KeyPath): Place;
}
