import { describe, expect, test } from "vitest";
import { ALLOWED_ATTRIBUTES, ALLOWED_TAGS } from "../../src/render/markdown/allowed.ts";
import { domOf, elementsOf } from "../helpers/dom.ts";
import { built, config, md, rendered } from "../helpers/site.ts";

const asHtml = async (html, options = {}, files = {}) => {
  const result = await built({
    "site.config.ts": config(options),
    "templates/page.eta": "<%~ it.post.content %>",
    "content/a.html": md({ title: "A" }, html),
    ...files,
  });
  return { html: result.page("/a/").trim(), warnings: result.warnings, site: result };
};

describe("safe HTML", () => {
  test("keeps every allowed attribute, with a value and without", async () => {
    const names = [...ALLOWED_ATTRIBUTES, "data-a", "aria-label"];
    // An empty class or srcset means nothing, and is dropped.
    const bare = names.filter((name) => name !== "class" && name !== "srcset");
    const written = [...bare, ...names.map((name) => `${name}="#top"`)]
      .map((each) => `<span ${each}>a</span>`)
      .join("");
    const { html, warnings } = await asHtml(written);
    expect([domOf(html), warnings]).toEqual([domOf(written), []]);
  });

  test("keeps every allowed tag", async () => {
    const void_ = /^(area|br|col|hr|img|input|source|track|wbr)$/;
    const inContext = (name) => {
      const attributes = { iframe: ' src="https://example.org/"', image: "" }[name] ?? ' id="x"';
      const element = void_.test(name) ? `<${name}>` : `<${name}${attributes}></${name}>`;
      return name === "image" ? `<svg>${element}</svg>` : element;
    };
    const written = [...ALLOWED_TAGS].map(inContext).join("\n");
    expect(await asHtml(written)).toMatchObject({ html: written, warnings: [] });
  });

  test.each([
    '<iframe src="https://example.org/" sandbox></iframe><a href="#top" download>a</a><div hidden>b</div>',
    '<form><textarea rows="3">a &amp; &lt;b&gt; <i>c</i></textarea><select><option value="">None</option></select></form>',
    '<math><semantics><mi mathvariant="bold">x</mi><annotation encoding="TeX">\\bf x</annotation></semantics></math>',
    '<svg viewBox="0 0 1 1"><title>A &amp; B</title><defs><path id="p" d="M0 0"/></defs><use href="#p"/></svg>after',
    "<dialog>a</dialog><datalist><option>b</option></datalist>",
  ])("keeps %s", async (written) => {
    const { html, warnings } = await asHtml(written);
    expect([domOf(html), warnings]).toEqual([domOf(written), []]);
  });

  test.each([
    "<svg><textarea><img src=x onerror=alert(1)></textarea></svg>",
    "<math><textarea><img src=x onerror=alert(1)></textarea></math>",
    "<textarea/><img src=x onerror=alert(1)></textarea>",
    "<select><textarea></select><img src=x onerror=alert(1)></textarea>",
    "<svg><title><img src=x onerror=alert(1)></title></svg>",
    '<svg><a xlink:href="javascript:alert(1)">a</a><use href="data:image/svg+xml,alert(1)"/></svg>',
    '<form><button formaction="javascript:alert(1)">a</button></form>',
    '<math><annotation-xml encoding="text/html"><img src=x onerror=alert(1)></annotation-xml></math>',
  ])("lets no code through %s", async (written) => {
    const attributes = elementsOf((await asHtml(written)).html).map((element) => element.attributes);
    expect(attributes.length).toBeGreaterThan(0);
    expect(JSON.stringify(attributes)).not.toContain("alert");
  });

  test("drops the hidden text of a removed element, and ends comments as a browser does", async () => {
    const { html } = await asHtml("<svg><metadata>hush</metadata></svg><!-->a<!-- hush --!>b");
    expect(html).toBe("<svg></svg>ab");
  });
});

describe("a URL in HTML", () => {
  const options = { url: "https://example.com/x/", markdown: { html: "trusted" } };
  const PLACES = [
    '<div style="color: red;background:url(@)"></div>',
    `<h2 style="background: URL( '@' )">A</h2>`,
    `<img src="https://example.org/i.png" style="background: image-set('@' 1x)">`,
    '<table><tr><td align="left" background="@"></td></tr></table>',
    '<style>/* url(no.txt) */ p{background:url("@")}</style>',
    '<style>@import "@";</style>',
    '<form action="@"></form>',
    '<input type="image" src="@">',
    '<blockquote cite="@"></blockquote>',
    '<svg><image href="@"/></svg>',
    '<svg><use xlink:href="@"/></svg>',
    '<link rel="preload" imagesrcset="@ 2x">',
    '<meta http-equiv="refresh" content="5; url=@">',
    `<iframe srcdoc="<a href='@'></a>"></iframe>`,
    '<!--><a href="@"></a>',
    '<!-- a --!><a href="@"></a>',
    '<svg><title/><a href="@"></a></svg>',
  ];

  test.each(PLACES)("gets the base path, is published and is checked in %s", async (place) => {
    const files = {
      "content/b/f.txt": "f",
      "content/posts/p.html": md({}, place.replace(/@(?!import)/, "/b/f.txt")),
    };
    const at = (url) => place.replace(/@(?!import)/, url);
    const { html, warnings, site } = await asHtml(`${at("b/f.txt")}\n${at("/gone.txt")}`, options, files);
    expect(html).toMatch(/\/x\/b\/f\.txt.*\/x\/gone\.txt/s);
    expect(site.page("/b/f.txt")).toBe("f");
    expect(site.page("/feed/index.xml")).toContain("https://example.com/x/b/f.txt");
    expect(warnings).toMatchObject([{ code: "dead-link", file: "content/a.html", line: 5 }]);
  });

  test("is not checked as the target of a POST form, and does not get the base path twice", async () => {
    const { html, warnings } = await asHtml(
      '<form method="post" action="/send"><button formaction="/x/other"></button></form><q cite="Ann Lee" style="background:url(/x/bg.png);fill:url(#a)"></q>',
      options,
      { "static/bg.png": "" },
    );
    expect(elementsOf(html).map(({ attributes }) => attributes)).toEqual([
      { method: "post", action: "/x/send" },
      { formaction: "/x/other" },
      { cite: "Ann Lee", style: "background:url(/x/bg.png);fill:url(#a)" },
    ]);
    expect(warnings).toEqual([]);
  });
});

describe.each(["satteri", "remark"])("with %s", (engine) => {
  const options = { markdown: { engine } };
  const print = (expression, body, more = {}) =>
    rendered(body, { ...options, ...more }, { "templates/page.eta": `<%~ ${expression} %>` }).then(
      ({ html }) => html,
    );

  test.each([
    ["<ruby>東京<rp>(</rp><rt>とうきょう</rt><rp>)</rp></ruby>へ", "東京へ"],
    ["<ruby>東<rt>とう<rb>京<rt>きょう</ruby>へ", "東京へ"],
    ["un<wbr>break<font>able</font>", "unbreakable"],
    ["a <svg/> b <svg><svg/><text>c</text></svg> d", "a b d"],
    ['a <span hidden>b</span> <input hidden> <i style="display: none">c</i> d', "a d"],
    ["<math><semantics><mi>x</mi><annotation>tex</annotation></semantics></math>", "x"],
    ["a[^1] b\n\n[^1]: c", "a b"],
    ["3~5 days, or 7~9", "3~5 days, or 7~9"],
  ])("the excerpt of %s is %s", async (body, text) => {
    for (const html of ["safe", "trusted"])
      expect(await print("it.post.excerpt", body, { markdown: { engine, html } })).toBe(text);
  });

  test("a heading's text has no footnote mark or reading, and its id stays as on GitHub", async () => {
    const toc = await print(
      "JSON.stringify(it.post.toc)",
      "## Tide[^1]\n\n## <ruby>海<rt>うみ</rt></ruby>\n\n[^1]: Note",
    );
    expect(JSON.parse(toc)).toMatchObject([{ text: "Tide", id: "tide1" }, { text: "海" }]);
  });

  test.each([
    ["H~2~O, 10%~20% or $3~$5, 今天~好~天", "H~2~O, 10%~20% or $3~$5, 今天~好~天"],
    ["~5 or 7~9", "~5 or 7~9"],
    ["*3*~*5*, (a)~(b), *7*~*9*", "<em>3</em>~<em>5</em>, (a)~(b), <em>7</em>~<em>9</em>"],
    ["(~gone~) a~~b~~c ~3~5~", "(<del>gone</del>) a<del>b</del>c <del>3~5</del>"],
    [
      "~a~ `b~c` <https://example.org/d~e>",
      '<del>a</del> <code>b~c</code> <a href="https://example.org/d~e">https://example.org/d~e</a>',
    ],
  ])("tildes in %s", async (body, html) => {
    expect((await rendered(body, options)).html).toBe(`<p>${html}</p>`);
  });

  test.each([
    ["## Setup {#install}", "attributes"],
    ["![a](https://example.org/a.png){: .wide}", "attributes"],
    ["$$\\{x\\} \\\\ a*b*c$$", "math"],
    ["Text\n\n$$\nE = mc^2\n$$", "math"],
    ["$$a*b*c$$", "math"],
    ['[a](https://example.org/){:target="_blank"}', "attributes"],
    ["> [!NOTE]\n> Mind.", "alerts"],
    ["![[boat.png]]", "wikilinks"],
  ])("%s is warned of once, with its option", async (body, option) => {
    const { warnings } = await rendered(`One.\n\n${body}`, options, { "content/b.md": body });
    expect(warnings).toMatchObject([
      { code: "other-dialect", file: "content/a.md", hint: expect.stringContaining(`${option}: true`) },
    ]);
    expect(warnings[0].line).toBeGreaterThan(5);
  });

  test("prices, code, brackets and MathJax formulas get no warning about another dialect", async () => {
    const body =
      "$5 or $6, $$ or $$$ [[a]] {#b} `$$x^2$$`\n\n    ## A {#b}\n\n<div>$$x^2$$</div>\n\n## Sets {a, b}\n\n## In {#each items}\n\nCheap ($$): see menu_2024. Fancy ($$$).";
    const files = {
      "content/b.md": "$$x^2$$",
      "templates/partials/head.eta": '<script src="mathjax.js"></script>',
    };
    expect((await rendered(body, options)).warnings).toEqual([]);
    expect((await rendered("", options, files)).warnings).toEqual([]);
  });

  test("each footnote mark leads to its own note, and a post's own page keeps its ids", async () => {
    const post = (name) =>
      md(
        { aside: `x[^1]\n\n[^1]: ${name} aside` },
        `## Top\n\n[up](#top) a[^1] b[^Müller]\n\n[^1]: ${name}\n[^Müller]: Mill`,
      );
    const result = await built({
      "site.config.ts": config({ ...options, postTypes: { post: { fields: { aside: "markdown" } } } }),
      "templates/index.eta":
        "<% for (const post of it.query()) { %><article><%~ post.content %></article><article><%~ post.fields.aside %></article><% } %>",
      "content/posts/a.md": post("Ann"),
      "content/posts/b.md": post("Bob"),
    });
    for (const path of ["/", "/a/", "/b/"]) {
      const articles = result.page(path).split("</article>").map(elementsOf);
      const idsIn = (elements) => elements.flatMap(({ attributes }) => attributes.id ?? []);
      expect(new Set(idsIn(articles.flat())).size).toBe(idsIn(articles.flat()).length);
      // The last piece is what follows the last </article>.
      expect(articles).toHaveLength(4 + 1);
      for (const elements of articles.slice(0, -1)) {
        const targets = elements.flatMap(({ attributes }) => attributes.href?.slice(1) ?? []);
        expect(targets.length).toBeGreaterThan(1);
        expect(idsIn(elements)).toEqual(expect.arrayContaining(targets));
      }
    }
    expect(result.page("/b/")).toMatch(/id="user-content-fn-1">\s*<p>Bob </);
    expect([result.warnings, result.cli("check").stderr]).toEqual([[], ""]);
  });

  test("a numbered list continues its numbers after a page break", async () => {
    const { site } = await rendered(
      "<ol><li>a<ul><li>b</li></ul></li><li>c</li>\n<!--nextpage-->\n<li>d</li></ol>",
      options,
    );
    expect(site.page("/a/2/")).toMatch(/^<ol start="3">\s*<li>d/);
  });

  test("a page break inside a shortcode or an element closes it, and opens it again", async () => {
    const { site } = await rendered(
      '[box]\nOne\n\n<!--nextpage-->\n\n<div class="b">\n\nTwo\n\n<!--nextpage-->\n\nThree\n\n</div>\n\n[/box]',
      options,
      {
        "templates/shortcodes/box.eta": '<aside id="a"><%~ it.content %></aside>',
        "templates/page.eta": "<%~ it.post.content %><%= it.query().includes(it.post) %>",
      },
    );
    expect(["/a/", "/a/2/", "/a/3/"].map((path) => site.page(path).replaceAll("\n", ""))).toEqual([
      '<aside id="a"><p>One</p></aside>true',
      '<aside><div class="b"><p>Two</p></div></aside>true',
      '<aside><div class="b"><p>Three</p></div></aside>true',
    ]);
  });
});

test.each([
  ["Thai", "ภาษาไทยไม่มีการเว้นวรรคระหว่างคำ"],
  ["Khmer", "ភាសាខ្មែរគឺជាភាសាកំណើតរបស់ជនជាតិខ្មែរ"],
])("an excerpt in %s has 55 words", async (_, sentence) => {
  const { html } = await rendered(
    sentence.repeat(100),
    {},
    { "templates/page.eta": "<%= it.post.excerpt %>" },
  );
  const words = [...new Intl.Segmenter("th", { granularity: "word" }).segment(html)].filter(
    ({ isWordLike }) => isWordLike,
  );
  expect([words.length, html.at(-1)]).toEqual([55, "…"]);
});

test.each([
  ["# [Tide](https://example.org/) &amp; _time_[^1]\n\n[^1]: a", "Tide & time"],
  ["# <ruby>海<rt>うみ</rt></ruby>", "海"],
  ["# `Vec<T>` and snake_case", "Vec<T> and snake_case"],
])("the title that %j gives is its text", async (body, title) => {
  expect((await (await built({ "content/a.md": body })).load()).posts[0].title).toBe(title);
});
