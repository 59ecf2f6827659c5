import { isRecord, valueAt } from "../../support/collections.js";
import type { DownloadOptions } from "../download.js";
import { Languages } from "../infer/languages.js";
import { baseStatus, type TypeVisibility } from "../infer/posts.js";
import { INTERNAL_TYPES, PRIVATE_TYPES } from "../internal-names.js";
import { Notes } from "../notes.js";
import { type Survey, wholeItems } from "../survey.js";
import { plainText, type WxrItem } from "../wxr.js";
import { Api } from "./api.js";
import { archiveOf, pageSizeOf } from "./archives.js";
import { SiteClient } from "./client.js";
import { Crawl } from "./crawl.js";
import type { LiveSite } from "./findings.js";
import { Page } from "./page.js";
import { isServed, PostVisits } from "./posts.js";
import { readSitemap } from "./sitemap.js";
import { termPaths } from "./terms.js";

export interface VisitOptions extends TypeVisibility, Pick<DownloadOptions, "timeout" | "retryDelay"> {
  readonly onProgress?: (progress: { step: "visiting"; done: number; total: number }) => void;
}

async function startCrawl(address: string, survey: Survey, options: VisitOptions): Promise<Crawl> {
  const client = new SiteClient(address, options);
  const reply = (await client.get(client.site.url.href)) ?? client.giveUp();
  if (reply.status >= 300 && reply.status < 400) client.giveUp(`it sends visitors to ${reply.url}`);
  if (reply.status !== 200) client.giveUp(`HTTP ${reply.status}`);
  const home = new Page(reply, client.site);
  return new Crawl(survey, client, await Api.of(client, home), home, await readSitemap(client));
}

async function visitPosts(
  types: readonly string[],
  crawl: Crawl,
  { onProgress }: VisitOptions,
): Promise<PostVisits> {
  const visits = new PostVisits(crawl);
  const isVisited = (item: WxrItem): boolean =>
    types.includes(item.type) && baseStatus(item) === "publish" && !item.hasPassword;
  const total = [...crawl.survey.items.values()].filter(isVisited).length;
  await crawl.client.each(wholeItems(crawl.survey), async ([outline, whole]) => {
    if (!isVisited(outline)) return;
    await visits.visit(outline, whole);
    onProgress?.({ step: "visiting", done: visits.servedPosts.size, total });
  });
  // If the site serves none of the posts, the import would make them all private. Fail instead.
  if (total >= 3 && [...visits.servedPosts.values()].every(({ withheld }) => withheld))
    crawl.client.giveUp("it shows none of the export's posts to a visitor");
  return visits;
}

async function pageSizes(
  types: readonly string[],
  crawl: Crawl,
  languages: Languages,
): Promise<Map<string, number>> {
  const sizes = new Map<string, number>();
  for (const type of types) {
    const listed = crawl.published(type).filter((item) => languages.ofPost(item) === languages.all[0]);
    const size = await pageSizeOf(type, listed, crawl);
    if (size) sizes.set(type, size);
  }
  return sizes;
}

async function attributeLabels({ api, survey }: Crawl): Promise<Map<string, string>> {
  const hasAttributes = [...survey.terms.keys()].some((name) => name.startsWith("pa_"));
  const attributes = hasAttributes
    ? await api.all("wc/store/v1/products/attributes", "name,taxonomy", 1)
    : [];
  const named = attributes.filter(({ name }) => typeof name === "string" && name !== "");
  return new Map(named.map(({ taxonomy, name }) => [String(taxonomy), plainText(String(name))]));
}

/** Crawls the live site for what the export does not record. Throws a `SiteError` if it cannot be read. */
export async function visitSite(address: string, survey: Survey, options: VisitOptions): Promise<LiveSite> {
  const crawl = await startCrawl(address, survey, options);
  const { api, home, sitemap } = crawl;
  const publicTypes = new Map<string, boolean>();
  const custom = [...survey.byType.keys()].filter(
    (type) => !INTERNAL_TYPES.test(type) && !/^(post|page)$/.test(type),
  );
  for (const type of custom.filter((name) => !options.private?.includes(name))) {
    const served = await isServed(type, crawl);
    if (served !== undefined) publicTypes.set(type, served);
  }
  const shown = custom.filter(
    (type) => !options.private?.includes(type) && (publicTypes.get(type) ?? !PRIVATE_TYPES.test(type)),
  );
  const types = ["post", "page", ...shown].filter((type) => !options.private?.includes(type));
  const { servedPosts, seenFields, lists } = await visitPosts(types, crawl, options);

  const typeArchives = new Map<string, string | false>();
  for (const type of shown) {
    const archive = await archiveOf(type, crawl);
    if (archive !== undefined) typeArchives.set(type, archive);
  }
  const archivePaths = [...typeArchives.values()];
  const isPostsPage = ([item, classes]: [WxrItem, readonly string[]]): boolean =>
    !classes.includes("post-type-archive") && !archivePaths.includes(survey.site.pageOf(item.link) ?? "");
  const inApi =
    api.index.show_on_front === "page" ? survey.byId.get(String(api.index.page_for_posts)) : undefined;
  const languages = new Languages(survey, new Notes());
  const isDefault = ([item]: [WxrItem, unknown]): boolean => languages.ofPost(item) === languages.all[0];
  const postsPage = inApi ?? [...lists].filter(isDefault).find(isPostsPage)?.[0];
  const [product] = shown.includes("product") ? await api.all("wc/store/v1/products", "prices", 1) : [];
  const currency = isRecord(product) ? valueAt(product, ["prices", "currency_code"]) : undefined;
  return {
    publicTypes,
    servedPosts,
    seenFields,
    termPaths: await termPaths(types, crawl),
    typeArchives,
    pageSizes: await pageSizes(["post", ...shown.filter((type) => typeArchives.get(type))], crawl, languages),
    postsPage,
    knowsPostsPage: postsPage !== undefined || home.classes.length > 0,
    currency: typeof currency === "string" ? currency : undefined,
    attributeLabels: await attributeLabels(crawl),
    timezone: String(api.index.timezone_string ?? "") || undefined,
    sitemap: sitemap.size > 0 ? [...crawl.sitemapPaths] : undefined,
  };
}
