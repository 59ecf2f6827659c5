import type { UserConfig } from "../../interface/options.js";
import { isTimezone } from "../../schema/values/timezone.js";
import { dictionary } from "../../support/collections.js";
import type { Problems } from "../../support/diagnostics/diagnostic.js";
import { closest, didYouMean } from "../../support/diagnostics/suggest.js";
import { isLanguage } from "../../support/language-tags.js";
import { isSiteUrl } from "../../support/urls.js";
import type { Config, DeclaredPlugin } from "./config.js";
import { resolveContentTypes, resolveOutputs } from "./content-types.js";
import { ConfigCheck } from "./cross-check.js";
import type { EditionInput } from "./languages/declare.js";
import { declareLanguages } from "./languages/declare.js";
import { withRootedUrls } from "./languages/roots.js";
import { dateStructures, Structure } from "./structure.js";
import { resolveWords } from "./words.js";

const DEFAULT_MARKDOWN: Config["markdown"] = {
  engine: "auto",
  plugins: [],
  html: "safe",
  highlight: true,
  typography: false,
  math: false,
  alerts: false,
  wikilinks: false,
  obsidian: false,
  attributes: false,
  definitionLists: false,
};

function timezoneHint(name: string): string {
  const zones = Intl.supportedValuesOf("timeZone");
  const city = zones.find((zone) => zone.toLowerCase().endsWith(`/${name.toLowerCase()}`));
  return (
    didYouMean(city ?? closest(name, zones)) ??
    'Write a name like "Europe/Vienna", or an offset like "+05:30".'
  );
}

/** Fills in every default and reports invalid settings, for each language. Returns the default language's config. */
export function resolveConfig(
  user: UserConfig,
  locate: Config["locate"],
  problems: Problems,
  plugins: readonly DeclaredPlugin[] = [],
): Config {
  const editions: Config[] = [];
  for (const edition of declareLanguages(user, locate, problems))
    editions.push(withRootedUrls(resolveEdition(edition, { editions, plugins }, problems)));
  return editions[0] ?? resolveEdition({ user, locate }, { editions, plugins }, problems);
}

function resolveEdition(
  { user, locate, root = "/", options, fallbackWords }: EditionInput,
  shared: Pick<Config, "editions" | "plugins">,
  problems: Problems,
): Config {
  function setting(
    key: "url" | "language" | "timezone",
    isValid: (value: string) => boolean,
    hint: (value: string) => string,
  ): string | undefined {
    // WordPress writes locales as `de_AT`.
    const value = key === "language" ? user[key]?.replaceAll("_", "-") : user[key];
    if (!value || isValid(value)) return value || undefined;
    problems.error({
      code: "config-value",
      ...locate(key),
      message: `"${value}" is no ${key}.`,
      hint: hint(value),
    });
    return undefined;
  }

  const address = setting(
    "url",
    isSiteUrl,
    () => 'Write the whole address, such as "https://example.com/blog/".',
  );
  const url = address === undefined ? undefined : new URL(address);
  const postStructure = new Structure(user.postTypes?.post?.permalink ?? user.permalink ?? "/%postname%/");
  const markdown = {
    ...DEFAULT_MARKDOWN,
    ...(user.markdown?.obsidian && { wikilinks: true, alerts: true }),
    ...Object.fromEntries(Object.entries(user.markdown ?? {}).filter(([, value]) => value !== undefined)),
  };
  if (markdown.engine === "satteri" && markdown.plugins.length > 0) {
    const message = "The satteri engine cannot run remark plugins.";
    problems.error({ code: "config", ...locate("markdown", "engine"), message, hint: 'Use engine: "auto".' });
  }
  const language =
    setting("language", isLanguage, () => 'Write a language tag, such as "en" or "de-AT".') ?? "en";
  const { words, plurals } = resolveWords(language, user.words, fallbackWords);

  const config: Config = {
    title: user.title ?? "Untitled site",
    description: user.description ?? "",
    origin: url?.origin,
    base: url?.pathname.replace(/\/+$/, "") ?? "",
    language,
    languageLabel: options?.label,
    root,
    slugs: Object.freeze(dictionary(Object.entries(options?.slugs ?? {}))),
    untranslated: user.untranslated ?? "none",
    timezone: setting("timezone", isTimezone, timezoneHint),
    postsPerPage: user.postsPerPage ?? 10,
    dateArchives: (user.dateArchives ?? true) ? dateStructures(postStructure) : [],
    homeTypes: user.homeTypes ?? ["post"],
    frontPage: user.frontPage,
    postsPage: user.postsPage,
    ...resolveContentTypes(user, postStructure, words),
    menus: user.menus ?? {},
    markdown,
    outputs: resolveOutputs(user.outputs),
    search: user.search ?? false,
    api: user.api ?? false,
    shortlinks: user.shortlinks ?? false,
    cms: user.cms,
    revisions: user.revisions ?? false,
    theme: user.theme,
    words,
    plurals,
    params: user.params ?? {},
    helpers: user.helpers ?? {},
    rewriteTags: dictionary(Object.entries(user.rewriteTags ?? {})),
    ...shared,
    locate,
  };
  new ConfigCheck(config, user, problems).run();
  return config;
}
