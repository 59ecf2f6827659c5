import { readFileSync } from "node:fs";
import { fail, type Problems, SiteError } from "../diagnostics/diagnostic.js";
import { type Cache, cacheKey, digest } from "../files/cache.js";
import { textOf } from "../html/text.js";
import type { PostNode } from "../model/post.js";
import type { SiteModel } from "../model/site.js";
import type { Post } from "../model/types.js";
import type { Views } from "../model/views.js";
import { failToLoad } from "../native.js";
import type { GeneratedRoute } from "../routes/route.js";

export const SEARCH_FOLDER = "/pagefind/";

type SearchRecord = import("pagefind").CustomRecord;
/** Each file's path and its bytes in Base64. */
type IndexFiles = [path: string, content: string][];

/** Built from posts and not from pages, so that it works with any templates and never matches a menu. */
function recordOf(post: PostNode, view: Post, site: SiteModel): SearchRecord {
  const shownFields = Object.values(post.definition.fields).filter(({ name }) => !name.startsWith("_"));
  const fields = shownFields.flatMap(({ name, type }) => {
    const values = [view.fields[name] ?? []].flat().map(String);
    if (type === "markdown") return values.map(textOf);
    return type === "string" || type === "select" ? values : [];
  });
  return {
    // The browser's half of Pagefind adds the base path.
    url: (post.url ?? "").slice(site.config.base.length),
    content: [`${post.title}.`, textOf(view.content), post.entry.excerpt ?? "", ...fields].join(" "),
    language: site.config.language,
    meta: { title: post.title, type: post.definition.labels.singular },
    filters: { type: [post.definition.label] },
  };
}

/** Pagefind refuses half of a character, which an escape in front matter can make. */
function wellFormed(record: SearchRecord, post: PostNode, problems: Problems): SearchRecord {
  const json = JSON.stringify(record);
  if (!/\\ud[89a-f]/.test(json)) return record;
  if (!record.content.isWellFormed()) {
    const { source } = post.entry;
    const message = "This has half of a character, which shows as \uFFFD.";
    const hint = "Type the character itself in place of its \\u escape.";
    problems.warn({
      code: "broken-character",
      ...source.placeAt(source.text.search(/\\ud[89a-f]/i)),
      message,
      hint,
    });
  }
  return JSON.parse(json, (_, value: unknown) => (typeof value === "string" ? value.toWellFormed() : value));
}

async function runPagefind(records: readonly SearchRecord[]): Promise<IndexFiles> {
  const pagefind = await import("pagefind");
  const check = <T extends { errors: string[] }>(result: T): T => {
    if (result.errors.length === 0) return result;
    return fail({
      code: "search",
      message: `Pagefind failed: ${result.errors.join("; ")}`,
      hint: "Set search: false to build without it.",
    });
  };
  try {
    const { index } = check(await pagefind.createIndex());
    if (!index) return [];
    for (const record of records) check(await index.addCustomRecord(record));
    const { files } = check(await index.getFiles());
    return files.map(({ path, content }) => [
      path.replaceAll("\\", "/"),
      Buffer.from(content).toString("base64"),
    ]);
  } catch (error) {
    if (error instanceof SiteError) throw error;
    return failToLoad("Pagefind", "makes the search index", error, "Or set search: false.");
  } finally {
    await pagefind.close();
  }
}

/** Pagefind has one background process, which each run ends, so runs take turns. */
let lastRun: Promise<unknown> = Promise.resolve();

export async function searchIndexRoutes(
  site: SiteModel,
  views: Views,
  cache: Cache,
  problems: Problems,
): Promise<GeneratedRoute[]> {
  const posts = site.posts.filter(
    (post) => post.path !== undefined && post !== site.notFoundPage && !post.definition.excludeFromSearch,
  );
  const records = posts.map((post) => wellFormed(recordOf(post, views.post(post), site), post, problems));
  const manifest = readFileSync(new URL("../package.json", import.meta.resolve("pagefind")), "utf8");
  const key = cacheKey(manifest, ...records.map((record) => digest(JSON.stringify(record))));

  let files: IndexFiles | undefined = JSON.parse(cache.read(key)?.toString() ?? "null") ?? undefined;
  if (!files) {
    const run = lastRun.then(() => runPagefind(records));
    lastRun = run.catch(() => {});
    files = await run;
    cache.write(key, Buffer.from(JSON.stringify(files)));
  }
  cache.prune();
  return files.map(([path, content]) => ({
    kind: "search-index",
    path: SEARCH_FOLDER + path,
    generate: () => Buffer.from(content, "base64"),
  }));
}
