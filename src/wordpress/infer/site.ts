import type { LanguageOptions, UserConfig } from "../../interface/options.js";
import { isTimezone } from "../../schema/values/timezone.js";
import { dictionary } from "../../support/collections.js";
import { foldTag } from "../../support/language-tags.js";
import { under } from "../../support/urls.js";
import { Claims } from "../claims.js";
import { FieldDeclarer } from "../fields/declare.js";
import type { LiveSite } from "../live/findings.js";
import { hasPage, type NewPost, type NewTaxonomy, type NewType } from "../new-content.js";
import type { Notes } from "../notes.js";
import { attributeLabelsIn } from "../plugins/woocommerce.js";
import type { Survey } from "../survey.js";
import { Targets } from "../targets.js";
import type { ExistingSite } from "../update/existing-site.js";
import { plainText } from "../wxr.js";
import { Archives } from "./archives.js";
import { FileNames } from "./file-names.js";
import { Languages } from "./languages.js";
import { inferMenus } from "./menus.js";
import { Names } from "./names.js";
import { assignAliases, assignPaths, inferStructures } from "./permalinks.js";
import { detachArchiveChildren, inferTypes, linkParents, type TypeVisibility } from "./posts.js";
import { inferTaxonomies } from "./terms.js";
import { inferTimezone } from "./timezone.js";
import { linkTranslations } from "./translations.js";

/** Everything about the new site that is decided before any body is converted. */
export interface NewSite {
  readonly config: UserConfig;
  readonly types: readonly NewType[];
  readonly taxonomies: readonly NewTaxonomy[];
  readonly posts: readonly NewPost[];
  readonly targets: Targets;
  readonly paths: Claims;
  /** The labels of WooCommerce's attributes, by taxonomy, such as `pa_size`. */
  readonly attributeLabels: ReadonlyMap<string, string>;
  isPostsPage(post: NewPost): boolean;
}

export interface Sources {
  readonly survey: Survey;
  readonly asked: TypeVisibility;
  readonly live?: LiveSite;
  /** The site that is being updated. Set only with `--update`. */
  readonly existing?: ExistingSite;
}

/** Builds the config's `postTypes` or `taxonomies`. A built-in one is listed only if it has options. */
function section<T extends object>(
  members: readonly { name: string; options: T }[],
  builtIn: readonly string[],
): Record<string, T> {
  const isNeeded = ({ name, options }: (typeof members)[number]): boolean =>
    !builtIn.includes(name) || Object.values(options).some((value) => value !== undefined);
  return dictionary(members.filter(isNeeded).map(({ name, options }) => [name, options]));
}

/**
 * Whether pagination could ever need a path such as `/page/3/`. At worst, a list has one page for each post.
 */
function isPagingPath(path: string, posts: number): boolean {
  const page = Number(/\/page\/([1-9]\d*)\/$/.exec(path)?.[1]);
  return page > 1 && page <= posts;
}

function languageSection(languages: Languages, { title, description }: UserConfig): UserConfig["languages"] {
  if (!languages.areSeveral) return undefined;
  const entries = languages.all.map((language, index): [string, LanguageOptions] => {
    const { code, root, options } = language;
    const usual = index === 0 ? "/" : `/${foldTag(code)}/`;
    const texts = {
      title: languages.translate(title, language),
      description: languages.translate(description, language),
    };
    return [code, { path: root === usual ? undefined : root, ...texts, ...options }];
  });
  return dictionary(entries);
}

/** Labels the taxonomies that are WooCommerce's attributes. Returns the labels that are known. */
function labelAttributes(
  taxonomies: readonly NewTaxonomy[],
  { survey, live }: Pick<Sources, "survey" | "live">,
  notes: Notes,
): Map<string, string> {
  const labels = new Map([...attributeLabelsIn(survey), ...(live?.attributeLabels ?? [])]);
  for (const { oldName, options } of taxonomies.filter((each) => each.oldName.startsWith("pa_"))) {
    options.label = labels.get(oldName);
    if (!options.label)
      notes.assume(`The export has no label for the attribute "${oldName}", so it is made from that name.`);
  }
  return labels;
}

/**
 * Works out the new site's config, URLs and file names from the export, and from the live site if it was
 * crawled.
 */
export function inferSite({ survey, asked, live, existing }: Sources, notes: Notes): NewSite {
  const names = new Names(notes);
  const languages = new Languages(survey, notes, existing?.languageCodes);
  const [{ root, code }] = languages.all;
  const types = inferTypes({ survey, names, asked, live, languages }, notes);
  const posts = types.flatMap((type) => type.posts);
  linkTranslations(posts, languages);
  linkParents(posts, survey, notes);
  const taxonomies = inferTaxonomies(posts, { survey, names, live, languages }, notes);
  const attributeLabels = labelAttributes(taxonomies, { survey, live }, notes);
  inferStructures(
    types,
    languages.all,
    notes,
    languages.areSeveral === Boolean(existing?.config.editions.length) ? existing?.structures : undefined,
  );

  const paths = new Claims((path) => isPagingPath(path, posts.length));
  for (const generated of ["sitemap.xml", "robots.txt", "_redirects"]) paths.claim(`/${generated}/`);
  assignPaths(posts, paths, notes);
  const frontPage = posts.find((post) => post.path === root && post.type.name === "page");
  for (const language of languages.all) paths.claim(under(language.root, "/"));
  paths.claim("/");
  const archives = new Archives({ survey, live, languages: languages.all }, types, paths, notes);
  const postsPage = archives.postsPage(frontPage);
  const hasDateArchives = archives.placeDates();
  archives.placeTerms(taxonomies);
  archives.placeTypes();
  detachArchiveChildren(posts);
  assignAliases(posts, paths);
  const fileNames = new FileNames(languages.all, existing);
  fileNames.namePosts(posts);
  fileNames.nameTerms(taxonomies, posts);

  const targets = new Targets(survey, types, taxonomies);
  const fields = new FieldDeclarer(survey, targets, live, notes);
  for (const type of types) fields.declare(type);
  const setting = (name: string): string | undefined =>
    plainText(survey.settings.get(name) ?? "") || undefined;
  const texts = { title: setting("title"), description: setting("description") };
  if (!survey.hasAddress) notes.assume("The export has no address. Set url in the config.");
  const publishedItems = posts.filter(hasPage).map(({ item }) => item);
  const config: UserConfig = {
    ...texts,
    url: survey.hasAddress ? survey.site.url.href : undefined,
    language: code || undefined,
    timezone:
      live?.timezone && isTimezone(live.timezone) ? live.timezone : inferTimezone(publishedItems, notes),
    permalink: types[0]?.structure,
    postsPerPage: archives.pageSize(),
    dateArchives: hasDateArchives ? undefined : false,
    frontPage: frontPage?.file,
    postsPage: postsPage?.file,
    shortlinks: true,
    postTypes: section(types, ["post", "page"]),
    taxonomies: section(taxonomies, ["category", "tag", "author"]),
    menus: inferMenus(survey, targets, languages.all, notes),
    languages: languageSection(languages, texts),
  };
  const isPostsPage = (post: NewPost): boolean =>
    postsPage !== undefined && (post.original ?? post) === postsPage;
  return { config, attributeLabels, types, taxonomies, posts, targets, paths, isPostsPage };
}
