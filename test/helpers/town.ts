// A small bilingual site for tests of changes, and a way to read what it publishes without using the code under test.
import { config, md, readTree } from "./site.ts";

/** Each page prints what it means as JSON. Related posts and terms appear as their URLs. */
const PROBE = `<% const item = it.post ?? it.term; const url = (each) => each?.url -%>
<%~ JSON.stringify(item ? {
  isPost: Boolean(it.post), title: item.title, source: item.source, parent: url(item.parent), price: item.fields.price,
  terms: it.post && Object.values(item.terms).flat().map(url), see: url(item.fields.see),
  translations: it.post && item.translations.map(url),
  links: [...item.content.matchAll(/href=.([^ >]*).>/g)].map((match) => match[1]),
} : {}) %>`;

export const TOWN = {
  "site.config.ts": config({
    permalink: "/%category%/%postname%/",
    languages: { en: {}, de: {} },
    postTypes: {
      uni: { hasArchive: true, taxonomies: ["category"] },
      study: {
        parent: "uni",
        permalink: "/study/%uni%/%postname%/",
        taxonomies: ["category"],
        inherit: ["category"],
        fields: { price: "number", see: "reference" },
      },
    },
  }),
  "templates/index.eta": PROBE,
  "content/terms/town.md": md({ taxonomy: "category", title: "Town" }, "The town."),
  "content/terms/town.de.md": md({ title: "Stadt", slug: "stadt" }, "Die Stadt."),
  "content/terms/library.md": md({ taxonomy: "category", title: "Library", parent: "town" }),
  "content/unis/ebb/index.md": md({ title: "Ebb", categories: ["Town"] }, "See [Tide](../../posts/tide.md)."),
  "content/unis/ebb/index.de.md": md({ title: "Ebbe", slug: "ebbe" }, "Text."),
  "content/unis/ebb/studies/law.md": md({ title: "Law", price: 1, see: "tide" }, "At [Ebb](../index.md)."),
  "content/unis/ebb/studies/law.de.md": md({ title: "Recht" }, "Recht."),
  "content/unis/neap.md": md({ title: "Neap", categories: ["Sea > Coast"] }),
  "content/studies/art.md": md({ title: "Art", parent: "neap", price: 2, see: "law" }),
  "content/posts/tide.md": md(
    { title: "Tide", date: "2020-01-01", categories: ["Town > Harbour"] },
    "[About](/about/)",
  ),
  "content/posts/tide.de.md": md({ title: "Flut" }, "Flut."),
  "content/posts/books.md": md({
    title: "Books",
    date: "2020-02-01",
    categories: ["Library", "Sea"],
    tags: ["old"],
  }),
  "content/about.md": md({ title: "About" }),
  "content/about/team.md": md({ title: "Team" }, "[Art](../studies/art.md)"),
};

/** Builds the site as its host would, and returns its pages' meanings and its redirects, each by URL. */
export async function publish(site) {
  await site.build({ frozen: true });
  const pages = new Map();
  const redirects = new Map();
  for (const [name, text] of Object.entries(readTree(site.out, "utf8"))) {
    if (!name.endsWith("index.html")) continue;
    const url = `/${name.replace(/index\.html$/, "")}`;
    const target = /http-equiv="refresh" content="0; ?url=([^"]*)"/.exec(text)?.[1];
    if (target) redirects.set(url, target);
    else pages.set(url, JSON.parse(text));
  }
  /** The page that a reader of this URL arrives at, if any. */
  const follow = (url) => (pages.has(url) ? url : redirects.get(url));
  return { pages, redirects, follow };
}
