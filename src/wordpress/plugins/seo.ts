import type { Notes } from "../notes.js";
import { unserialize } from "../php.js";
import type { Meta } from "../wxr.js";
import { fillVariables, type SeoSubject } from "./seo-variables.js";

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

export function isSeoKey(key: string): boolean {
  return Object.values(KEYS).some((pattern) => pattern.test(key));
}

/** The id of the term that an SEO plugin marks as a post's primary one. The plugin puts that term in the post's URL. */
export function primaryTermId(meta: Meta, taxonomy: string): string | undefined {
  const keys = ["_yoast_wpseo_primary_", "rank_math_primary_", "_primary_term_"].map(
    (start) => start + taxonomy,
  );
  if (taxonomy === "category" || taxonomy === "product_cat") keys.push("_seopress_robots_primary_cat");
  return meta.find(([key, value]) => keys.includes(key) && Number(value) > 0)?.[1].trim();
}

/** Builds the `seo` front matter from SEO plugins' meta. `link` converts an old URL to the new site's. */
export function seoBlock(
  subject: SeoSubject,
  { file, notes, link }: { file: string; notes: Notes; link: (url: string) => string },
): Record<string, unknown> {
  const { meta } = subject;
  const read = (pattern: RegExp): string =>
    meta.find(([key, value]) => pattern.test(key) && value.trim())?.[1].trim() ?? "";
  const address = (pattern: RegExp): string =>
    /^(https?:)?\//.test(read(pattern)) ? link(read(pattern)) : "";
  const saysNoindex = ([key, value]: Meta[number]): boolean =>
    KEYS.noindex.test(key) &&
    [unserialize(value)].flat().some((each) => /^(1|yes|on|true|noindex)$/.test(String(each)));
  const filled = (key: "title" | "description"): string => {
    const { text, unfilled, isDated } = fillVariables(read(KEYS[key]), subject);
    if (unfilled.length > 0) notes.addTask("seo", `${file} (${unfilled.join(" ")} in the ${key})`);
    if (isDated)
      notes.change("An SEO text showed the current date, and now has the date of the export", file);
    return text;
  };
  const block = {
    title: filled("title"),
    description: filled("description"),
    image: address(KEYS.image),
    canonical: address(KEYS.canonical),
    noindex: meta.some(saysNoindex),
  };
  return Object.fromEntries(Object.entries(block).filter(([, value]) => value));
}
