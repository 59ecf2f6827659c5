import { dictionary } from "../../collections.js";
import type { UserConfig } from "../../interface/options.js";
import { isLanguage } from "../../language-tags.js";
import { Claims, isLive, type NewPost, type NewTaxonomy, type NewType } from "../draft.js";
import type { Notes } from "../notes.js";
import type { Survey } from "../survey.js";
import { Targets } from "../targets.js";
import { plainText, type WxrItem } from "../wxr.js";
import { Archives } from "./archives.js";
import { FieldInference } from "./fields.js";
import { inferMenus } from "./menus.js";
import { Names } from "./names.js";
import { assignAliases, assignPaths, inferStructures } from "./permalinks.js";
import { type Asked, inferTypes, linkParents, nameFiles } from "./posts.js";
import { inferTaxonomies, nameTermFiles } from "./terms.js";
import { inferTimezone } from "./timezone.js";

/** All that is known of the new site before any body is converted. */
export interface NewSite {
  readonly config: UserConfig;
  readonly types: readonly NewType[];
  readonly taxonomies: readonly NewTaxonomy[];
  readonly posts: readonly NewPost[];
  readonly targets: Targets;
  readonly paths: Claims;
  isPasswordField(key: string, item: WxrItem): boolean;
}

/** Built-in types and taxonomies are named only where they differ from the default. */
function section<T extends object>(
  members: readonly { name: string; options: T }[],
  builtIn: readonly string[],
): Record<string, T> {
  const isNeeded = ({ name, options }: (typeof members)[number]): boolean =>
    !builtIn.includes(name) || Object.values(options).some((value) => value !== undefined);
  return dictionary(members.filter(isNeeded).map(({ name, options }) => [name, options]));
}

export function inferSite(survey: Survey, asked: Asked, notes: Notes): NewSite {
  const names = new Names(notes);
  const types = inferTypes(survey, names, asked, notes);
  const posts = types.flatMap((type) => type.posts);
  linkParents(posts, survey, notes);
  nameFiles(posts);
  const taxonomies = inferTaxonomies(posts, survey, names, notes);
  inferStructures(types, notes);

  const paths = new Claims();
  for (const generated of ["sitemap.xml", "robots.txt", "_redirects"]) paths.claim(`/${generated}/`);
  assignPaths(posts, paths, notes);
  const frontPage = posts.find((post) => post.path === "/" && post.type.name === "page");
  paths.claim("/");
  const archives = new Archives(survey, types, paths, notes);
  const postsPage = archives.postsPage(frontPage);
  const hasDateArchives = archives.placeDates();
  archives.placeTerms(taxonomies);
  archives.placeTypes();
  assignAliases(posts, paths);
  nameTermFiles(taxonomies, posts);

  const targets = new Targets(survey, types, taxonomies);
  const fields = new FieldInference(survey, targets, notes);
  for (const type of types) fields.declare(type);

  const setting = (name: string): string | undefined =>
    plainText(survey.settings.get(name) ?? "") || undefined;
  const language = setting("language")?.replace("_", "-");
  if (!survey.hasAddress) notes.assume("The export has no address. Set url in the config.");
  const config: UserConfig = {
    title: setting("title"),
    description: setting("description"),
    url: survey.hasAddress ? survey.site.url.href : undefined,
    language: language && isLanguage(language) ? language : undefined,
    timezone: inferTimezone(
      posts.filter(isLive).map(({ item }) => item),
      notes,
    ),
    permalink: types[0]?.structure,
    postsPerPage: archives.pageSize(),
    dateArchives: hasDateArchives ? undefined : false,
    frontPage: frontPage?.file,
    postsPage: postsPage?.file,
    postTypes: section(types, ["post", "page"]),
    taxonomies: section(taxonomies, ["category", "tag", "author"]),
    menus: inferMenus(survey, targets, notes),
  };
  return {
    config,
    types,
    taxonomies,
    posts,
    targets,
    paths,
    isPasswordField: (key, item) => fields.isPassword(key, item),
  };
}
