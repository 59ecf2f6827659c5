import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { cli, readTree, scratchFolder, TestSite } from "../helpers/site.ts";
import { FIXTURES, ourPath, RECORDED_SITES } from "../helpers/wordpress.ts";
import { attachment, imported, item, tag, wxr } from "../helpers/wxr.ts";

const allText = (site) => JSON.stringify(readTree(site.root));
const postsOf = async (site) =>
  Object.fromEntries((await site.load()).posts.map((post) => [post.slug, post]));

test.each(RECORDED_SITES)(
  "the export of $name builds with every published post at its old URL, and no other post",
  async (recorded) => {
    const text = fs.readFileSync(`${FIXTURES}/exports/${recorded.name}.xml`, "utf8");
    expect(text).toContain("@example.com");
    const site = await imported(text);
    expect([site.outcome.lost, site.outcome.diagnostics]).toEqual([[], []]);
    const { posts } = await (await site.build()).load();
    const byUrl = new Map(posts.map((post) => [post.url && decodeURI(post.url), post]));
    const postRoutes = recorded.routes.filter(({ post }) => post);
    expect(postRoutes).not.toEqual([]);
    for (const route of postRoutes) {
      const { title, date, type } = recorded.posts.find(({ key }) => key === route.post);
      const post = byUrl.get(ourPath(route.path));
      expect([post?.title, post?.type, String(post?.date).slice(0, 19)], route.path).toEqual([
        title,
        type,
        date.replace(" ", "T"),
      ]);
    }
    expect(posts).toHaveLength(recorded.posts.filter(({ status }) => status === "publish").length);
    expect(site.source("site.config.ts")).toContain(`permalink: "${recorded.settings.permalink_structure}"`);
    expect(JSON.stringify(readTree(site.path("content")))).not.toMatch(/permalink:|@example\.com/);
    await site.load({ drafts: true, future: true });
  },
);

test("the command prints a report, and rejects a file that is not an export", () => {
  const work = new TestSite(scratchFolder()).write({
    "feed.xml": "<rss><channel><item><title>A</title></item></channel></rss>",
    "notes.txt": "Hi",
  });
  for (const name of ["feed.xml", "notes.txt", "missing.xml"]) {
    expect(cli(work.root, ["import", name, "--into", "site"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`${name}: error`),
    });
  }
  expect(fs.existsSync(work.path("site"))).toBe(false);
  const { status, stdout } = cli(work.root, [
    "import",
    `${FIXTURES}/exports/shop.xml`,
    "--into",
    "site",
    "--private",
    "acme_offer",
  ]);
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /will be published:\n- post: 6 items.*no pages:\n- acme_offer.*\n- acme_order.*23 of 23 URLs kept/s,
  );
  expect(cli(work.root, ["build", "site"]).status).toBe(0);
});

describe("imperfect exports", () => {
  test("a damaged export still imports and builds, and the report lists the damage", async () => {
    const first = wxr([
      item({ id: 1, slug: "ctl", title: "A\u0001 &amp; <em>B</em>", body: "x\u000by" }),
      item({ id: 1, slug: "same-id", parent: 999, date: "0000-00-00 00:00:00", terms: [["year", "Old"]] }),
      item({
        slug: "%d1%87%d0%b0%d0%b9",
        meta: [
          ["n", "1"],
          ["n", "2"],
          ["n", "1"],
        ],
      }),
      item({ slug: "odd", status: "wc-odd" }),
      item({ slug: "no-link", link: "" }),
      item({ id: 5, slug: "query", link: "/?p=5" }),
      item({ id: 6, type: "page", slug: "loop-a", parent: 7 }),
      item({ id: 7, type: "page", slug: "loop-b", parent: 6 }),
      item({ type: "page", slug: "index", title: "" }),
      item({ type: "page", slug: "twin", link: "/ctl/" }),
      item({ type: "Category", slug: "con", link: "/things/con/" }),
      item({ slug: "deep", body: "<div>".repeat(5000) }),
    ]);
    const repeat = first.slice(first.indexOf("<item>"), first.indexOf("</item>") + 7);
    const second =
      `PHP Notice: junk\n${wxr([repeat, item({ slug: "caf", title: "Café" }), "<item><title>cut"])}`.replace(
        "</channel></rss>",
        "",
      );
    const site = await imported([first, Buffer.from(second, "latin1")]);
    const posts = await postsOf(await site.build());
    expect([posts.ctl.title, posts.caf.title, posts.чай.fields.n, posts.odd]).toEqual([
      "A & B",
      "Café",
      [1, 2],
      undefined,
    ]);
    expect(
      ["/ctl/", "/same-id/", "/чай/", "/no-link/", "/query/", "/index/", "/loop-a/"].filter(
        (path) => !site.has(path),
      ),
    ).toEqual([]);
    expect(site.page("/ctl/")).toContain("<p>xy</p>");
    expect(site.outcome.lost).toEqual(["/ctl/", "/things/con/"]);
    expect(site.outcome.diagnostics.map(({ code }) => code)).toEqual(["encoding", "export-cut"]);
    for (const reason of [
      "Repeats",
      "not in the export",
      "is unknown",
      "only a query",
      "a loop",
      "nested without end",
      "Category to category_type",
    ]) {
      expect(site.report).toContain(reason);
    }
  });

  test("a WXR 1.0 export with a sub-path and other namespace prefixes keeps its terms", async () => {
    const category = (slug, name, parent) =>
      `<w:category><w:category_nicename>${slug}</w:category_nicename><w:category_parent>${parent}</w:category_parent><w:cat_name>${name}</w:cat_name></w:category>`;
    const terms =
      '<category>Small Bays</category><category domain="category" nicename="bays">Small Bays</category><category domain="tag">Salt</category>';
    const text = wxr(
      [
        category("sea", "The Sea", ""),
        category("bays", "Small Bays", "The Sea"),
        item({ slug: "a", link: "/blog/2024/a/", more: terms }),
      ],
      "https://old.example/blog",
    );
    const site = await imported(
      text.replace("<rss>", '<rss xmlns:w="https://wordpress.org/export/1.0/">').replaceAll("wp:", "w:"),
    );
    const { a } = await postsOf(site);
    expect([a.url, a.terms.category.map(({ url }) => url), a.terms.tag.join()]).toEqual([
      "/blog/2024/a/",
      ["/blog/category/sea/bays/"],
      "Salt",
    ]);
  });
});

describe("the inferred config", () => {
  test("has permalink structures that span types, and only a post that does not fit gets a permalink", async () => {
    const site = await imported(
      wxr([
        ...["ann", "bo"].flatMap((author, index) => [
          item({ id: index + 1, type: "writer", slug: author, link: `/by/${author}/` }),
          item({
            type: "book",
            slug: `${author}s`,
            parent: index + 1,
            link: `/by/${author}/books/${author}s/`,
          }),
        ]),
        item({ type: "book", slug: "odd", parent: 1, link: "/elsewhere/odd/" }),
        item({ id: 8, slug: "a", link: "/8-a.html" }),
        item({ id: 9, slug: "b", link: "/9-b.html" }),
      ]),
    );
    expect(site.source("site.config.ts")).toContain(
      'book: { parent: "writer", permalink: "/by/%writer%/books/%postname%/" }',
    );
    expect(site.source("site.config.ts")).toContain('permalink: "/%post_id%-%postname%.html"');
    expect(allText(site).match(/\\npermalink: [^\\]+/g)).toEqual(["\\npermalink: /elsewhere/odd/"]);
    expect(site.outcome.lost).toEqual([]);
  });

  test("takes archive bases and the page size from links, and moves an archive whose URL a page has", async () => {
    const links =
      '<a href="/topics/sea/">a</a> <a href="https://www.old.example/fleet/">Boats</a> <a href="/page/2/">b</a>';
    const site = await imported(
      wxr([
        item({
          slug: "a",
          body: links,
          terms: [
            ["category", "Sea"],
            ["post_tag", "Salt"],
          ],
        }),
        item({ slug: "2024" }),
        item({ type: "page", slug: "salt", link: "/tag/salt/" }),
        item({ type: "boat", slug: "skiff", link: "/boat/skiff/" }),
      ]),
    );
    await site.build({ strict: true });
    expect(
      ["/topics/sea/", "/fleet/", "/page/2/", "/tag/salt-archive/"].filter((path) => !site.has(path)),
    ).toEqual([]);
    expect(site.report).toContain('"category" are under /topics/, as links show');
  });

  test("gets field types from values and from ACF, with serialized PHP decoded", async () => {
    const definition = (slug, type) =>
      item({
        type: "acf-field",
        slug,
        title: `The ${type}`,
        body: `a:1:{s:4:"type";s:${type.length}:"${type}";}`,
      });
    const meta = Object.entries({
      price: "19.90",
      code: "007",
      due: "20240301",
      _due: "field_d",
      friends: 'a:1:{i:0;s:1:"2";}',
      _friends: "field_r",
      open: "1",
      _open: "field_b",
      mail: "desk@old.example",
      status: "sold",
      box: 'a:2:{s:3:"url";s:99:"https://x.example/é";s:4:"says";s:7:"a";i:1;";}',
      _edit_lock: "1:1",
      _sku: "X1",
    });
    const site = await imported(
      wxr([
        item({ slug: "a", meta }),
        item({ id: 2, slug: "b" }),
        definition("field_r", "relationship"),
        definition("field_b", "true_false"),
      ]),
    );
    const { a, b } = await postsOf(site);
    expect({ ...a.fields }).toEqual({
      price: 19.9,
      code: "007",
      due: new Date("2024-03-01"),
      friends: [b],
      open: true,
      mail: "desk@old.example",
      status: "sold",
      box: { url: "https://x.example/é", says: 'a";i:1;' },
      _sku: "X1",
    });
    expect(site.source("site.config.ts")).toContain('open: { type: "boolean", label: "The true_false" }');
  });
});

describe("a body", () => {
  const context = [
    item({ id: 2, type: "page", slug: "about" }),
    attachment(3, "https://old.example/wp-content/uploads/2024/03/a%20b.jpg", {
      more: tag("excerpt:encoded", "Cap"),
    }),
    item({ id: 4, type: "wp_block", body: "<!-- wp:paragraph --><p>Reused</p><!-- /wp:paragraph -->" }),
  ];
  const block = (html) => `<!-- wp:any -->${html}<!-- /wp:any -->`;

  test.each([
    ["One\ntwo\n\n<b>Three </b>four", "One\\\ntwo\n\n**Three** four"],
    [
      "1. not a list * or _this_ [nor](that) &lt;b&gt;",
      "1\\. not a list \\* or \\_this\\_ \\[nor]\\(that) \\<b>",
    ],
    ["<ul>\n<li>a\n<ol><li>b</li></ol></li>\n</ul>\nAfter", "- a\n  1. b\n\nAfter"],
    ["<blockquote>a\n\nb</blockquote>", "> a\n>\n> b"],
    ["<pre>  a &lt; b\n\n\n```[gallery]</pre>", "````\n  a < b\n\n\n```[gallery]\n````"],
    ['[code lang="php"]\nif ($a < 1) {\n\n}\n[/code]', "```php\nif ($a < 1) {\n\n}\n```"],
    [
      'H<sub>2</sub>O <a href="https://e.org/" target="_blank">a *</a>',
      'H<sub>2</sub>O <a href="https://e.org/" target="_blank">a \\*</a>',
    ],
    ['<p style="color:red">a\n\nb</p>', '<p style="color:red">a</p>\n\n<p style="color:red">b</p>'],
    [
      "<table><tr><td colspan=2>a</td></tr></table>",
      '<table>\n<tbody>\n<tr><td colspan="2">a</td></tr></tbody></table>',
    ],
    [
      '<a href="/?page_id=2#x">a</a> <a href="http://old.example/about">b</a> https://e.org/a_b',
      "[a](../pages/about.md#x) [b](../pages/about.md) https://e.org/a_b",
    ],
    ["a<!--more-->b\n<!--nextpage-->\nc", "a\n\n<!--more-->\n\nb\n\n<!--nextpage-->\n\nc"],
    [
      '[gallery ids="3,99" size="large"]',
      '[gallery images="/wp-content/uploads/2024/03/a%20b.jpg" captions="Cap"]',
    ],
    [
      "https://youtu.be/a_b\n\n[audio https://e.org/a.mp3]",
      '[embed]https://youtu.be/a_b[/embed]\n\n[audio src="https://e.org/a.mp3"]',
    ],
    ['[my_box a="b_c"]<em>in</em>[/my_box] [sic]', '[my_box a="b_c"]*in*[/my_box] \\[sic]'],
    [
      "[php]if ($a<$b) echo '?a&copy=2';[/php] <code>[code]x[/code]</code>",
      "```php\nif ($a<$b) echo '?a&copy=2';\n```\n\n`[code]x[/code]`",
    ],
    ['[see <a href="/about/">this</a>]', "\\[see [this](../pages/about.md)]"],
    ['<!-- wp:acme/hero {"heading":"Hi"} /-->', "## Hi"],
    ['<!-- wp:acme/slider {"speed":3} /-->', '<!-- wp:acme/slider {"speed":3} /-->'],
    [block("<p>a\nb</p>"), "a b"],
    [
      block('<div class="wp-block-group"><h2 class="wp-block-heading" id="a">A</h2></div>'),
      '<div class="wp-block-group">\n\n## A\n\n</div>',
    ],
    [
      block(
        '<figure class="wp-block-image size-large"><img src="https://e.org/a.png" alt="A"><figcaption>C</figcaption></figure>',
      ),
      "[caption]![A](https://e.org/a.png) C[/caption]",
    ],
    ['<!-- wp:block {"ref":4} /--><!-- wp:latest-posts /-->', "Reused"],
  ])("%j is converted to the expected Markdown", async (body, markdown) => {
    const site = await imported(wxr([item({ slug: "a", body }), ...context]));
    expect(site.source("content/posts/a.md").split("\n---\n\n")[1]).toBe(`${markdown}\n`);
  });
});

test("nothing private is published, and no password or address is written", async () => {
  const comment = (id, approved, content) =>
    `<wp:comment>${Object.entries({
      id,
      approved,
      content,
      author: "Wren",
      author_email: "wren@mail.example",
      author_IP: "203.0.113.9",
    })
      .map(([name, value]) => tag(`wp:comment_${name}`, value))
      .join("")}</wp:comment>`;
  const site = await imported(
    wxr([
      `<wp:author>${tag("wp:author_login", "ann@mail.example")}${tag("wp:author_email", "ann@mail.example")}${tag("wp:author_display_name", "Ann Lee")}</wp:author>`,
      item({
        slug: "open",
        creator: "ann@mail.example",
        meta: [
          ["zoom_password", "opensesame"],
          ["notify", "wren@mail.example"],
        ],
        more: comment(1, 1, "Nice <script>x</script>post, if x<y and z>1") + comment(2, 0, "hush"),
      }),
      item({ id: 2, type: "page", slug: "hush-locked", more: tag("wp:post_password", "opensesame") }),
      item({ type: "page", slug: "child", link: "/locked/child/", parent: 2 }),
      ...["draft", "pending", "private", "trash"].map((status) => item({ slug: `hush-${status}`, status })),
      item({ type: "shop_order", slug: "hush", meta: [["_billing_email", "buyer@mail.example"]] }),
      item({ type: "feedback", slug: "hush", body: "From someone@mail.example at 198.51.100.7" }),
      item({ type: "slide", slug: "hush", link: "/?slide=hush" }),
      item({ type: "memo", slug: "hush", link: "/memo/hush/" }),
      item({ type: "work_order", slug: "shown", link: "/work/shown/" }),
    ]),
    { private: ["memo"], public: ["work_order"] },
  );
  const hidden = Object.entries(readTree(site.path("content"))).filter(([, text]) => text.includes("hush"));
  // The locked page, four unpublished posts and four posts of private types.
  expect(hidden).toHaveLength(9);
  expect(allText(site)).not.toMatch(/mail\.example|opensesame|203\.0\.113|198\.51/);
  await site.build();
  expect(JSON.stringify(site.output())).not.toContain("hush");
  expect(site.page("/open/")).toMatch(/Ann Lee.*Wren.*Nice post, if x&lt;y and z&gt;1/s);
  expect([site.has("/locked/child/"), site.has("/work/shown/")]).toEqual([true, true]);
  await expect(site.again({ private: ["mmeo"] })).rejects.toThrow(/no type "mmeo"/);
});

test("members-only text is kept in the files, but not published", async () => {
  const hidden =
    '<!-- wp:group {"metadata":{"blockVisibility":false}} --><!-- wp:group --><!-- /wp:group -->hush<!-- /wp:group -->';
  const site = await imported(
    wxr([
      item({
        slug: "a",
        body: `${hidden}<p>Free [private]hush[/private]</p><!-- wp:jetpack/paywall /--><p>hush</p>`,
      }),
      item({ slug: "hush", meta: [["_jetpack_newsletter_access", "paid_subscribers"]] }),
      item({
        slug: "b",
        meta: [
          ["door", "opensesame"],
          ["_door", "field_p"],
          ["secret_ingredient", "salt"],
        ],
      }),
      item({ type: "acf-field", slug: "field_p", body: 'a:1:{s:4:"type";s:8:"password";}' }),
    ]),
  );
  await site.build();
  expect(JSON.stringify(site.output())).not.toContain("hush");
  expect(site.page("/a/")).toContain("<p>Free</p>");
  expect(site.source("content/posts/b.md")).toContain("secret_ingredient: salt");
  expect(site.source("content/posts/a.md").match(/hush/g)).toHaveLength(3);
  expect(allText(site)).not.toContain("opensesame");
});

test("a link with a query keeps its path, and one item's external link does not make that host the site's", async () => {
  const site = await imported(
    wxr([
      item({ slug: "a", link: "/2024/a/?lang=de", body: '<a href="https://shop.example/other">x</a>' }),
      item({ slug: "away", link: "https://shop.example/" }),
      item({ type: "shop_item", slug: "b", link: "/shop/b/?lang=de" }),
    ]),
  );
  await site.build();
  expect(site.page("/2024/a/")).toContain('href="https://shop.example/other"');
  expect([site.has("/shop/b/"), site.has("/2024/away/"), site.outcome.urls]).toEqual([true, true, 2]);
});

test("nothing in an export becomes code, or a path outside the target", async () => {
  const code = '"}); globalThis.wasRun = true; //`\\';
  const text = wxr([
    item({
      type: code,
      slug: "../../out",
      link: "/a/%2e%2e%2f%2e%2e%2fout/",
      meta: [
        [code, "1"],
        ["__proto__", "1"],
        ["_wp_old_slug", "../.."],
      ],
    }),
    item({
      type: "../up",
      slug: "a",
      terms: [["../tax", "../../t"]],
      meta: [["_wp_page_template", "../../x.php"]],
    }),
    attachment(3, "https://old.example/wp-content/uploads/..%2f..%2f..%2fout.jpg"),
  ]);
  const site = await imported(text.replace("<title>Old", `<title>${code}`));
  expect((await (await site.build()).load()).title).toBe(code);
  expect([globalThis.wasRun, fs.readdirSync(site.path(".."))]).toEqual([undefined, ["0.xml", "site"]]);
  // The attachment's path climbs out of the site, so it must not be a file for --download to fetch.
  expect(site.outcome.media.named).toBe(0);
});

test("an import never overwrites a file", async () => {
  const site = await imported(wxr([item({ slug: "a" }), item({ slug: "b" })]));
  site.write({ "content/posts/a.md": "Edited", "content/posts/b.md": null });
  await site.again();
  expect([site.source("content/posts/a.md"), site.source("content/posts/b.md")]).toEqual([
    "Edited",
    expect.stringContaining("title: b"),
  ]);
  const other = new TestSite(scratchFolder()).write({ "site.config.ts": "export default {};" });
  await expect(site.again({ into: other.root })).rejects.toThrow(/overwrites nothing/);
  expect(readTree(other.root)).toEqual({ "site.config.ts": "export default {};" });
});
