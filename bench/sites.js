// The benchmark's sites. Each generator builds an equivalent blog: a page for each post, paged home and term archives
// with excerpts, a feed and a sitemap.
import fs from "node:fs";
import path from "node:path";
import { blogUrl, categoryOf, makePost, markdownOf, TAGS } from "./posts.js";

export function writeFiles(root, files) {
  for (const [name, text] of files) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), text);
  }
  return root;
}

const page = (title, body) =>
  `<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8"><title>${title}</title></head>\n<body><header><a href="/">Bench</a></header><main><h1>${title}</h1>\n${body}</main></body></html>\n`;

const TYPECASE_TEMPLATES = {
  "templates/frame.eta": page("<%= it.route.title %>", "<%~ it.body %>"),
  "templates/single.eta": `<% layout("frame") %><time><%= it.formatDate(it.post.date, "iso") %></time>
<%~ it.post.content %><% for (const tag of it.post.terms.tag) { %><a href="<%= tag.url %>"><%= tag.name %></a> <% } %>`,
  "templates/index.eta": `<% layout("frame") %><% for (const post of it.posts) { %><article><h2><a href="<%= post.url %>"><%= post.title %></a></h2><p><%= post.excerpt %></p></article>
<% } %><% if (it.pagination.next) { %><a href="<%= it.pagination.next %>">Older</a><% } %>`,
};

function typecaseConfig(more) {
  const taxonomies = { category: { rewrite: { feeds: false } }, tag: { rewrite: { feeds: false } } };
  const config = {
    title: "Bench",
    url: "https://example.com/",
    permalink: "/%category%/%postname%/",
    dateArchives: false,
    taxonomies,
    ...more,
  };
  return [
    "site.config.ts",
    `import { defineConfig } from "typecase";\n\nexport default defineConfig(${JSON.stringify(config, null, 2)});\n`,
  ];
}

function* posts(folder, count, options) {
  for (let index = 0; index < count; index++) {
    const post = makePost(index, count, options);
    yield [`${folder(post)}/${post.slug}.md`, markdownOf(post)];
  }
}

/** A remark plugin that only changes the tree. */
const REMARK_PLUGIN = `() => function visit(node) {
  if (node.type === "link" && node.url.startsWith("https:")) node.title = "Elsewhere";
  for (const child of node.children ?? []) visit(child);
}`;

export function* typecaseBlog(count, { withCode, builtInTheme, withRemarkPlugin, ...options } = {}) {
  const [name, text] = typecaseConfig({
    ...options,
    ...(withRemarkPlugin && { markdown: { plugins: ["PLUGIN"] } }),
  });
  yield [name, text.replace('"PLUGIN"', REMARK_PLUGIN)];
  if (!builtInTheme) yield* Object.entries(TYPECASE_TEMPLATES);
  yield* posts(({ category }) => `content/posts/${category}`, count, { withCode });
}

/**
 * A blog with the built-in theme, two languages, search, typography, photos and a plugin. Half its files are
 * translations.
 */
export function* typecaseEverything(count, photos) {
  const options = {
    languages: { en: {}, de: {} },
    search: true,
    markdown: { typography: true },
    plugins: "PLUGINS",
  };
  const [name, text] = typecaseConfig(options);
  const plugin = `[{
    name: "reading-time",
    content: (html) => "<p>" + Math.ceil(html.length / 1200) + " min</p>" + html,
    routes: ({ site }) => [{ path: "/titles.json", render: () => JSON.stringify(site.posts.map((post) => post.title)) }],
  }]`;
  yield [name, text.replace('"PLUGINS"', plugin)];
  for (const [index, photo] of photos.entries()) yield [`content/photos/${index}.jpg`, photo];
  for (let index = 0; index < count / 2; index++) {
    const post = makePost(index, count / 2);
    const file = `content/posts/${post.category}/${post.slug}`;
    yield [`${file}.md`, markdownOf(post, `image: ../../photos/${index % photos.length}.jpg\n`)];
    yield [`${file}.de.md`, `---\ntitle: ${post.title}\n---\n\n${post.body}`];
  }
}

export function* typecaseGallery(photos) {
  yield typecaseConfig();
  yield* Object.entries(TYPECASE_TEMPLATES);
  for (const [index, photo] of photos.entries()) {
    yield [`content/posts/photo-${index}/index.md`, "![A photo](photo.jpg)\n"];
    yield [`content/posts/photo-${index}/photo.jpg`, photo];
  }
}

/** A Hugo gallery that resizes each photo as Typecase does: five widths, as WebP of the same quality. */
export function* hugoGallery(photos) {
  yield* hugoBlog(0);
  const copy = '{{ with $photo.Resize (printf "%dx webp q80" .) }}<img src="{{ .RelPermalink }}">{{ end }}';
  const copies = `{{ $photo := .Resources.Get "photo.jpg" }}{{ range slice 400 800 1200 1600 2000 }}${copy}{{ end }}`;
  yield ["layouts/_default/single.html", `{{ define "main" }}${copies}{{ end }}`];
  for (const [index, photo] of photos.entries()) {
    yield [`content/photo-${index}/index.md`, "---\ntitle: A photo\n---\n"];
    yield [`content/photo-${index}/photo.jpg`, photo];
  }
}

/** A blog of one-line posts, which measures the cost of the number of posts rather than of their text. */
export function* typecaseShortBlog(count) {
  yield typecaseConfig();
  yield* Object.entries(TYPECASE_TEMPLATES);
  for (let index = 0; index < count; index++) {
    const date = new Date(Date.UTC(2010, 0, 1) + index * 60_000).toISOString();
    const post = {
      title: `Note ${index}`,
      date,
      category: categoryOf(index),
      tags: [`tag-${index % TAGS}`],
      body: `Note ${index}.\n`,
    };
    yield [`content/posts/${index % 1000}/post-${index}.md`, markdownOf(post)];
  }
}

/** A blog of `count` files: a fifth are originals, each with four translations that have only a title and a body. */
export function* typecaseTranslatedBlog(count) {
  const others = ["de", "fr", "ja", "ar"];
  const originals = count / (others.length + 1);
  yield typecaseConfig({ languages: Object.fromEntries(["en", ...others].map((code) => [code, {}])) });
  yield* Object.entries(TYPECASE_TEMPLATES);
  yield* posts(({ category }) => `content/posts/${category}`, originals);
  for (const code of others) {
    for (let index = 0; index < originals; index++) {
      const { category, slug, title, body } = makePost(index, originals, {
        urlOf: (other) => `/${code}${blogUrl(other)}`,
      });
      yield [`content/posts/${category}/${slug}.${code}.md`, `---\ntitle: ${title}\n---\n\n${body}`];
    }
  }
}

/** The plain blog, with all of its posts in one CSV file. */
export function* typecaseTableBlog(count) {
  yield typecaseConfig({ postTypes: { post: { from: "data/posts.csv" } } });
  yield* Object.entries(TYPECASE_TEMPLATES);
  const rows = Array.from({ length: count }, (_, index) => {
    const { slug, title, date, category, tags, body } = makePost(index, count);
    return `${slug},${title},${date},${category},"${tags}","${body}"\n`;
  });
  yield ["data/posts.csv", `slug,title,date,categories,tags,content\n${rows.join("")}`];
}

/** The plain blog, with all of its posts in one JSON file that a plugin loads. */
export function* typecasePluginBlog(count) {
  const [name, text] = typecaseConfig({ plugins: "PLUGINS" });
  const plugin =
    '[{ name: "posts", load: ({ root }) => JSON.parse(readFileSync(root + "/posts.json", "utf8")) }]';
  yield [name, `import { readFileSync } from "node:fs";\n${text.replace('"PLUGINS"', plugin)}`];
  yield* Object.entries(TYPECASE_TEMPLATES);
  const rows = Array.from({ length: count }, (_, index) => {
    const { slug, title, date, category, tags, body } = makePost(index, count);
    return { type: "post", slug, title, date, categories: [category], tags, content: body };
  });
  yield ["posts.json", JSON.stringify(rows)];
}

/** The blog's texts arranged as authors, each with 9 books of 10 chapters. Every page runs two queries. */
export function* typecaseLibrary(count) {
  const parentOf = (index) =>
    index % 100 < 10 ? index - (index % 100) : index - (index % 100) + 1 + (index % 9);
  const typeOf = (index) => (index % 100 === 0 ? "authors" : index % 100 < 10 ? "books" : "chapters");
  const urlOf = (index) =>
    `${typeOf(index) === "authors" ? "/authors/" : urlOf(parentOf(index))}post-${index}/`;
  const taxonomies = ["category", "tag"];
  yield typecaseConfig({
    homeTypes: ["authors", "books", "chapters"],
    postTypes: {
      authors: { taxonomies },
      books: { taxonomies, parent: "authors", permalink: "/authors/%authors%/%postname%/" },
      chapters: { taxonomies, parent: "books", permalink: "/authors/%authors%/%books%/%postname%/" },
    },
  });
  yield* Object.entries(TYPECASE_TEMPLATES);
  const aside = `<% const alike = it.post ? it.query({ terms: { tag: it.post.terms.tag }, exclude: it.post, limit: 5 }) : [] %>
<aside><% for (const post of [...it.query({ type: "books", limit: 5 }), ...alike]) { %><a href="<%= post.url %>"><%= post.title %></a><% } %></aside>`;
  yield ["templates/frame.eta", page("<%= it.route.title %>", `<%~ it.body %>${aside}`)];
  for (let index = 0; index < count; index++) {
    const post = makePost(index, count, { urlOf });
    const parent = typeOf(index) === "authors" ? "" : `parent: post-${parentOf(index)}\n`;
    yield [`content/${typeOf(index)}/${post.slug}.md`, markdownOf(post, parent)];
  }
}

export function* hugoBlog(count, { withCode, search } = {}) {
  // Pagefind then indexes only the posts, as Typecase does.
  const content = search ? "<div data-pagefind-body>{{ .Content }}</div>" : "{{ .Content }}";
  const list = `{{ define "main" }}{{ $pages := .Pages }}{{ if .IsHome }}{{ $pages = site.RegularPages }}{{ end }}{{ $pager := .Paginate $pages }}
{{- range $pager.Pages }}<article><h2><a href="{{ .RelPermalink }}">{{ .Title }}</a></h2><p>{{ .Summary }}</p></article>
{{ end }}{{ with $pager.Next }}<a href="{{ .URL }}">Older</a>{{ end }}{{ end }}`;
  yield* Object.entries({
    "config.toml": `baseURL = "https://example.com/"
title = "Bench"
summaryLength = 55
rssLimit = 10
disableKinds = ["section", "taxonomy"]
disableAliases = true
ignoreErrors = ["error-disable-taxonomy"]
[outputs]
home = ["HTML", "RSS"]
term = ["HTML"]
[markup.highlight]
noClasses = false
`,
    "layouts/_default/baseof.html": page("{{ .Title }}", '{{ block "main" . }}{{ end }}'),
    "layouts/_default/single.html": `{{ define "main" }}<time>{{ .Date.Format "2006-01-02" }}</time>
${content}{{ range .Params.tags }}<a href="/tags/{{ . }}/">{{ . }}</a> {{ end }}{{ end }}`,
    "layouts/_default/list.html": list,
  });
  yield* posts(({ category }) => `content/${category}`, count, { withCode });
}

export function* eleventyBlog(count) {
  yield* Object.entries({
    "eleventy.config.cjs": fs.readFileSync(new URL("eleventy.config.cjs", import.meta.url), "utf8"),
    "_includes/frame.njk": page("{{ title }}", "{{ content | safe }}"),
    "_includes/single.njk": `---\nlayout: frame.njk\n---\n<time>{{ page.date.toISOString().slice(0, 10) }}</time>
{{ content | safe }}{% for tag in tags %}<a href="/tag/{{ tag }}/">{{ tag }}</a> {% endfor %}`,
    "posts/posts.11tydata.cjs":
      'module.exports = { layout: "single.njk", permalink: ({ page }) => page.filePathStem.slice(6) + "/" };',
    "lists.njk": `---\npagination: { data: collections.lists, size: 1, alias: list }\npermalink: "{{ list.url }}"\n---\n${page(
      "{{ list.title }}",
      `{% for post in list.posts %}<article><h2><a href="{{ post.url }}">{{ post.data.title }}</a></h2><p>{{ post | excerpt }}</p></article>
{% endfor %}{% if list.next %}<a href="{{ list.next }}">Older</a>{% endif %}`,
    )}`,
    "feed.njk": `---\npermalink: /feed/index.xml\n---\n<rss version="2.0"><channel>{% for post in collections.lists[0].posts %}<item><title>{{ post.data.title }}</title><link>https://example.com{{ post.url }}</link><description>{{ post.content }}</description></item>{% endfor %}</channel></rss>`,
    "sitemap.njk": `---\npermalink: /sitemap.xml\n---\n<urlset>{% for post in collections.all %}<url><loc>https://example.com{{ post.url }}</loc></url>{% endfor %}</urlset>`,
  });
  yield* posts(({ category }) => `posts/${category}`, count);
}

/** A WordPress export of the blog's posts, with block bodies. */
export function writeExport(file, count, toHtml) {
  const handle = fs.openSync(file, "w");
  fs.writeSync(
    handle,
    "<rss><channel><title>Bench</title><link>https://example.com</link><wp:wxr_version>1.2</wp:wxr_version>\n",
  );
  for (let index = 0; index < count; index++) {
    const { slug, title, date, category, tags, body } = makePost(index, count);
    const local = date.slice(0, 19).replace("T", " ");
    const terms = [["category", category], ...tags.map((tag) => ["post_tag", tag])];
    fs.writeSync(
      handle,
      `<item><title>${title}</title><link>https://example.com/${category}/${slug}/</link><dc:creator>ann</dc:creator>
<content:encoded><![CDATA[${toHtml(body).replace(/<p>.*<\/p>/g, "<!-- wp:paragraph -->$&<!-- /wp:paragraph -->")}]]></content:encoded>
<wp:post_id>${index + 1}</wp:post_id><wp:post_date>${local}</wp:post_date><wp:post_date_gmt>${local}</wp:post_date_gmt>
<wp:post_name>${slug}</wp:post_name><wp:status>publish</wp:status><wp:post_type>post</wp:post_type>
${terms.map(([domain, name]) => `<category domain="${domain}" nicename="${name}">${name}</category>`).join("")}
<wp:postmeta><wp:meta_key>minutes</wp:meta_key><wp:meta_value>${index % 60}</wp:meta_value></wp:postmeta></item>\n`,
    );
  }
  fs.writeSync(handle, "</channel></rss>\n");
  fs.closeSync(handle);
}
