import { unserialize } from "../php.js";
import { type Meta, plainText } from "../wxr.js";

/** The meta keys of Yoast, Rank Math, SEOPress, All in One SEO, The SEO Framework and Jetpack. */
const KEYS = {
  title:
    /^(_yoast_wpseo_title|rank_math_title|_seopress_titles_title|_aioseop?_title|_genesis_title|jetpack_seo_html_title)$/,
  description:
    /^(_yoast_wpseo_metadesc|rank_math_description|_seopress_titles_desc|_aioseop?_description|_genesis_description|advanced_seo_description)$/,
  canonical:
    /^(_yoast_wpseo_canonical|rank_math_canonical_url|_seopress_robots_canonical|_genesis_canonical_uri)$/,
  image:
    /^(_yoast_wpseo_opengraph-image|rank_math_facebook_image|_seopress_social_fb_img|_social_image_url)$/,
  // Despite its name, SEOPress's `_seopress_robots_index` is "yes" when the post must not be indexed.
  noindex:
    /^(_yoast_wpseo_meta-robots-noindex|rank_math_robots|_seopress_robots_index|_aioseop_noindex|_genesis_noindex|jetpack_seo_noindex)$/,
};
const VARIABLE =
  /%%(\w+)(?:\([^)]*\))?%%|%([a-z_]{3,})(?:\([^)]*\))?%|#(post_title|site_title|separator_sa|tagline)\b/g;

/** The values for the variables in an SEO title or description, such as `%%sitename%%`. */
export interface SeoSubject {
  readonly title: string;
  readonly excerpt: string;
  readonly category: string;
  readonly siteTitle: string;
  readonly tagline: string;
}

export function isSeoKey(key: string): boolean {
  return Object.values(KEYS).some((pattern) => pattern.test(key));
}

function filledIn(template: string, subject: SeoSubject): string {
  const values: readonly [RegExp, string][] = [
    [/^((post_|term_|seo_)?title|term)$/, subject.title],
    [/^(sitename|site_?title)$/, subject.siteTitle],
    [/^(sitedesc|tagline)$/, subject.tagline],
    [/^sep/, "–"],
    [/excerpt/, subject.excerpt],
    [/category$/, subject.category],
  ];
  const filled = plainText(template).replace(VARIABLE, (_, ...names: (string | undefined)[]) => {
    const name = names.slice(0, 3).find(Boolean) as string;
    return values.find(([pattern]) => pattern.test(name))?.[1] ?? "";
  });
  // Remove the separators that empty variables leave behind.
  return filled
    .replace(/\s+/g, " ")
    .replace(/–( ?–)+/g, "–")
    .replace(/^[ –]+|[ –]+$/g, "");
}

/** Builds the `seo` front matter from SEO plugins' meta. `link` converts an old URL to the new site's. */
export function seoBlock(
  meta: Meta,
  subject: SeoSubject,
  link: (url: string) => string,
): Record<string, unknown> {
  const read = (pattern: RegExp): string =>
    meta.find(([key, value]) => pattern.test(key) && value.trim())?.[1].trim() ?? "";
  const address = (pattern: RegExp): string =>
    /^(https?:)?\//.test(read(pattern)) ? link(read(pattern)) : "";
  const saysNoindex = ([key, value]: Meta[number]): boolean =>
    KEYS.noindex.test(key) &&
    [unserialize(value)].flat().some((each) => /^(1|yes|on|true|noindex)$/.test(String(each)));
  const block = {
    title: filledIn(read(KEYS.title), subject),
    description: filledIn(read(KEYS.description), subject),
    image: address(KEYS.image),
    canonical: address(KEYS.canonical),
    noindex: meta.some(saysNoindex),
  };
  return Object.fromEntries(Object.entries(block).filter(([, value]) => value));
}
