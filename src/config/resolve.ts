import { dictionary } from "../collections.js";
import type { Problems } from "../diagnostics/diagnostic.js";
import { closest, didYouMean } from "../diagnostics/suggest.js";
import type { UserConfig } from "../interface/options.js";
import { DEFAULT_WORDS } from "../interface/words.js";
import { isSiteUrl } from "../urls.js";
import type { Config, DeclaredPlugin } from "./config.js";
import { resolveContentTypes, resolveOutputs } from "./content-types.js";
import { ConfigCheck } from "./cross-check.js";
import { dateStructures, Structure } from "./structure.js";
import { isTimezone } from "./timezone.js";

const DEFAULT_MARKDOWN: Config["markdown"] = {
  engine: "auto",
  plugins: [],
  html: "safe",
  highlight: true,
  typography: false,
  math: false,
  alerts: false,
  wikilinks: false,
  attributes: false,
  definitionLists: false,
};

export function isLanguage(tag: string): boolean {
  try {
    return /^[a-z]{2,3}(-|$)/i.test(tag) && Intl.getCanonicalLocales(tag).length === 1;
  } catch {
    return false;
  }
}

function timezoneHint(name: string): string {
  const zones = Intl.supportedValuesOf("timeZone");
  const city = zones.find((zone) => zone.toLowerCase().endsWith(`/${name.toLowerCase()}`));
  return (
    didYouMean(city ?? closest(name, zones)) ??
    'Write a name like "Europe/Vienna", or an offset like "+05:30".'
  );
}

/** Fills in every default, and reports what cannot work. */
export function resolveConfig(
  user: UserConfig,
  locate: Config["locate"],
  problems: Problems,
  plugins: readonly DeclaredPlugin[] = [],
): Config {
  function setting(
    key: "url" | "language" | "timezone",
    isValid: (value: string) => boolean,
    hint: (value: string) => string,
  ): string | undefined {
    // WordPress writes locales as `de_AT`.
    const value = key === "language" ? user[key]?.replace("_", "-") : user[key];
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
    ...Object.fromEntries(Object.entries(user.markdown ?? {}).filter(([, value]) => value !== undefined)),
  };
  if (markdown.engine === "satteri" && markdown.plugins.length > 0) {
    const message = "The satteri engine cannot run remark plugins.";
    problems.error({ code: "config", ...locate("markdown", "engine"), message, hint: 'Use engine: "auto".' });
  }
  const words = Object.entries(user.words ?? {}).filter(([, word]) => word !== undefined);

  const config: Config = {
    title: user.title ?? "Untitled site",
    description: user.description ?? "",
    origin: url?.origin,
    base: url?.pathname.replace(/\/+$/, "") ?? "",
    language: setting("language", isLanguage, () => 'Write a language tag, such as "en" or "de-AT".') ?? "en",
    timezone: setting("timezone", isTimezone, timezoneHint),
    postsPerPage: user.postsPerPage ?? 10,
    dateArchives: (user.dateArchives ?? true) ? dateStructures(postStructure) : [],
    homeTypes: user.homeTypes ?? ["post"],
    frontPage: user.frontPage,
    postsPage: user.postsPage,
    ...resolveContentTypes(user, postStructure),
    menus: user.menus ?? {},
    markdown,
    outputs: resolveOutputs(user.outputs),
    search: user.search ?? false,
    api: user.api ?? false,
    theme: user.theme,
    words: Object.freeze({ ...DEFAULT_WORDS, ...(Object.fromEntries(words) as Record<string, string>) }),
    params: user.params ?? {},
    helpers: user.helpers ?? {},
    rewriteTags: dictionary(Object.entries(user.rewriteTags ?? {})),
    plugins,
    locate,
  };
  new ConfigCheck(config, user, problems).run();
  return config;
}
