import { expect } from "vitest";
import { importSite } from "../../src/wordpress/import.ts";
import { scratchFolder, TestSite } from "./site.ts";

export const tag = (name, text) => (text === undefined ? "" : `<${name}><![CDATA[${text}]]></${name}>`);

let lastId = 1000;

/** One `<item>`. Its link is under `origin` unless it is given whole. */
export function item({
  id = ++lastId,
  type = "post",
  slug = `p${id}`,
  link = `/${slug}/`,
  meta = [],
  terms = [],
  more = "",
  ...rest
}) {
  const {
    title = slug,
    status = "publish",
    date = "2024-03-05 10:00:00",
    body,
    parent,
    creator = "ann",
  } = rest;
  return `<item>${tag("title", title)}${tag("link", link.startsWith("/") ? `https://old.example${link}` : link)}
    ${tag("dc:creator", creator)}${tag("content:encoded", body)}${tag("wp:post_id", id)}${tag("wp:post_date", date)}
    ${tag("guid", rest.guid)}${tag("excerpt:encoded", rest.excerpt)}${tag("wp:menu_order", rest.order)}
    ${tag("wp:post_name", slug)}${tag("wp:status", status)}${tag("wp:post_parent", parent)}${tag("wp:post_type", type)}
    ${terms.map(([domain, name]) => `<category domain="${domain}" nicename="${name.toLowerCase()}">${name}</category>`).join("")}
    ${meta.map(([key, value]) => `<wp:postmeta>${tag("wp:meta_key", key)}${tag("wp:meta_value", value)}</wp:postmeta>`).join("")}
    ${more}</item>`;
}

export function attachment(id, url, rest = {}) {
  return item({
    id,
    type: "attachment",
    status: "inherit",
    ...rest,
    more: tag("wp:attachment_url", url) + (rest.more ?? ""),
  });
}

/** An export that, like many real ones, declares no namespaces. */
export function wxr(parts, link = "https://old.example") {
  return `<?xml version="1.0"?>\n<rss><channel><title>Old</title><link>${link}</link>
    <wp:wxr_version>1.2</wp:wxr_version>${parts.join("\n")}</channel></rss>`;
}

/** Imports one export or several into a new site. */
export async function imported(exports, options = {}) {
  const work = new TestSite(scratchFolder());
  const files = [exports]
    .flat()
    .map((text, index) => work.write({ [`${index}.xml`]: text }).path(`${index}.xml`));
  const site = new TestSite(work.path("site"));
  site.again = (more) => importSite(files, { into: site.root, ...options, ...more });
  /** Brings the site in step with a later export. */
  site.update = async (text, more) => {
    work.write({ "0.xml": text });
    site.outcome = await site.again({ update: true, ...more });
    site.report = site.source("import-report.md");
    return site;
  };
  site.outcome = await site.again();
  site.report = site.source("import-report.md");
  return site;
}

/** Imports an export, checks that it gives no problems and loses no URL, and builds the site. */
export async function builtFrom(text, options) {
  const site = await imported(text, options);
  expect([site.outcome.diagnostics, site.outcome.lost]).toEqual([[], []]);
  return site.build();
}

/** What PHP's `serialize` makes of a value. */
export function php(value) {
  if (typeof value === "string") return `s:${Buffer.byteLength(value)}:"${value}";`;
  if (typeof value !== "object") return `${typeof value === "number" ? "i" : "b"}:${Number(value)};`;
  const entries = Object.entries(value).map(
    ([key, each]) => php(/^\d+$/.test(key) ? Number(key) : key) + php(each),
  );
  return `a:${entries.length}:{${entries.join("")}}`;
}

export function term(taxonomy, slug, { id, name = slug, description, parent, meta = [] } = {}) {
  const pairs = meta.map(
    ([key, value]) => `<wp:termmeta>${tag("wp:meta_key", key)}${tag("wp:meta_value", value)}</wp:termmeta>`,
  );
  const parts = { id, taxonomy, slug, name, description, parent };
  return `<wp:term>${Object.entries(parts)
    .map(([key, value]) => tag(`wp:term_${key}`, value))
    .join("")}${pairs.join("")}</wp:term>`;
}
