import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { editorOf } from "../helpers/editor.ts";
import { built, config, md, rendered, site } from "../helpers/site.ts";

const SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"></svg>';
const MOON = `# Moon

It ==pulls==.[^1] ^pull

## Full

Round. See [[#New]]. %%private%%

### Bright

- one
- two ^Two

## New

![](m.svg)

[^1]: A little.`;
const VAULT = {
  "content/Sky/Moon.md": md({ aliases: ["Why tides?", "Luna", "/old-moon/"] }, MOON),
  "content/Hush.md": md({ draft: true }, "Secret words"),
  "content/Files/m.svg": SVG,
  "content/Files/d.pdf": "%PDF",
  "content/Files/s.mp3": "ID3",
  "content/Files/v.mp4": "ftyp",
};
const PLAIN = { "templates/page.eta": "<%~ it.post.content %>" };
const obsidian = (options = {}) => config({ markdown: { obsidian: true }, ...options });
const squeezed = (html) => html.replace(/\s*\n\s*/g, "").replaceAll('=""', "");
const codes = ({ warnings }) => warnings.map(({ code }) => code);

/** Builds each case as a page of one site, and expects its HTML to hold or to match what the case says. */
async function expectPages(markdown, cases) {
  const pages = Object.fromEntries(cases.map(([body], index) => [`content/case-${index}.md`, body]));
  const result = await built({ "site.config.ts": config({ markdown }), ...PLAIN, ...VAULT, ...pages });
  for (const [index, [body, html]] of cases.entries())
    expect.soft(squeezed(result.page(`/case-${index}/`)), body).toMatch(html);
  expect(result.warnings).toEqual([]);
  return result;
}

const WITH_WIKI_LINKS = [
  ["[[Why tides?]] [[luna]]", '<a href="/moon/">Why tides?</a> <a href="/moon/">luna</a>'],
  ["![[m.svg|A moon|30]]", '<img src="/Files/m.svg" alt="A moon" width="30"'],
  ["| a |\n|---|\n| ![[m.svg\\|A moon\\|30x20]] |", 'alt="A moon" width="30" height="20"'],
  ["[[d.pdf#page=2]]", 'href="/Files/d.pdf#page=2"'],
  ["![](m.svg) [x](Moon.md)", /src="\/Files\/m\.svg".*href="\/moon\/"/],
  ["[[Moon|the `<m>` tag]]", '<a href="/moon/">the <code>&lt;m&gt;</code> tag</a>'],
  ["[[Moon#`Full`]] `[[Moon]]`", '#full">Moon › <code>Full</code></a> <code>[[Moon]]</code>'],
];

describe.each(["satteri", "remark"])("with %s", (engine) => {
  test("wiki links alone leave Obsidian's other syntax as it was", async () => {
    const result = await expectPages({ engine, wikilinks: true, alerts: true }, [
      ...WITH_WIKI_LINKS,
      ["==a== %%b%% ^c", "<p>==a== %%b%% ^c</p>"],
      ["![[Moon#^pull]] ![[s.mp3]]", '<p><a href="/moon/">Moon</a> <a href="/Files/s.mp3">s.mp3</a></p>'],
      ["> [!faq]- Why?\n> So.", '<div class="markdown-alert markdown-alert-important" role="note">'],
    ]);
    expect([result.has("/Luna/"), result.has("/old-moon/")]).toEqual([true, true]);
  });

  test("obsidian reads Obsidian's syntax", async () => {
    const result = await expectPages({ engine, obsidian: true }, [
      ...WITH_WIKI_LINKS,
      ["==a *b*== and **==c==**", "<mark>a <em>b</em></mark> and <strong><mark>c</mark></strong>"],
      ["a == b == c, x === y, `==d==` \\==e==", "<p>a == b == c, x === y, <code>==d==</code> ==e==</p>"],
      ["==a *b== c*\n\nd==", "<p>==a <em>b== c</em></p><p>d==</p>"],
      ["<https://a.example/?b==c==>", ">https://a.example/?b==c==</a>"],
      ["a %%[[Dead]] it`s%% b `%%c%%`", "<p>a b <code>%%c%%</code></p>"],
      ["- a\n%%\nb\n\nc\n%%\n- d\n\n%% to the end\n\ne", /^<ul><li>a<\/li><li>d<\/li><\/ul>$/],
      ["```\n%% a\n```\n\n100%% b", /%% a.*100%% b/],
      ["Text ^k1\n\n[[#^K1|up]]", '<p id="^k1">Text</p><p><a href="#%5Ek1">up</a></p>'],
      ["2^3\n\na \\^b\n\n`c ^d`", "<p>2^3</p><p>a ^b</p><p><code>c ^d</code></p>"],
      ["- a ^x\n  - b\n    ^y", '<ul><li id="^x">a<ul><li id="^y">b</li>'],
      ["- a\n\n^list\n\n> b\n^quote", /^<ul id="\^list">.*<\/ul><blockquote id="\^quote"><p>b<\/p>/],
      ["| a |\n|---|\n| b |\n^t", /<table id="\^t">.*<td>b<\/td><\/tr><\/tbody>/],
      ["```\na\n```\n^code", '<div id="^code"><pre><code>a</code></pre></div>'],
      ["## Head ^h", '<h2 id="head">Head<span id="^h"></span></h2>'],
      ["[[Moon#^pull]]", '<a href="/moon/#%5Epull">Moon</a>'],
      [
        "> [!faq]- Why?\n> So.",
        /^<details class="[^"]*"><summary [^>]*>Why\?<\/summary><p>So.<\/p><\/details>/,
      ],
      ["> [!my-kind|wide]+\n> So.", /<details class="[^"]*" open><summary [^>]*>My-kind</],
      ["## A b\n\n[c](#A%20b) [d](Moon.md#Full)", '<a href="#a-b">c</a> <a href="/moon/#full">d</a>'],
      ["![[s.mp3]]", '<audio src="/Files/s.mp3" controls'],
      ["![[v.mp4|320]]", /<video src="\/Files\/v\.mp4" controls[^>]* width="320"/],
      ["![[d.pdf#height=400]]", /<object [^>]*data="\/Files\/d\.pdf#height=400"[^>]* height="400"><a /],
      ["![A moon|30](m.svg)", 'alt="A moon" width="30"'],
      [
        "![[Moon]]",
        /^<div class="embedded-note"><p id="\^pull">It <mark>.*m\.svg.*A little.*Moon<\/a><\/p><\/div>$/,
      ],
      ["![[Moon#Full]]", /Round\. See <a href="\/moon\/#new">New<\/a>\.<\/p><h3.*<\/ul><p class="embedded/],
      ["![[Moon#New]]", /m\.svg[^>]*><\/p><p class="embedded/],
      ["![[Luna#^two]]", '<div class="embedded-note"><ul><li id="^two">two</li></ul><p class'],
      ["*a ![[Moon#^two]] b*", /^<p><em>a <\/em><\/p><div .*<\/div><p><em> b<\/em><\/p>$/],
      ["3. a\n4. b ^b\n\n![[#^b]]", '<ol start="4"><li id="^b--2">b</li></ol>'],
      ["## On ![[Moon]]", '<h2 id="on-moon">On <a href="/moon/">Moon</a></h2>'],
      ["a ^x\n\n![[#^x]]", /^<p id="\^x">a<\/p><div class="embedded-note"><p id="\^x--2">a<\/p>/],
      [
        "b[^1]\n\n![[Moon]]\n\n[^1]: Own.",
        /href="#user-content-fn-1--2".*id="user-content-fn-1--2"><p>A little/,
      ],
    ]);
    expect([result.has("/Luna/"), result.has("/old-moon/")]).toEqual([false, true]);
    expect(JSON.stringify(result.output())).not.toMatch(/private|x-note/);
  });
});

test("an alias that cannot be a path is an error without wiki links", async () => {
  const errors = await site({ "content/a.md": md({ aliases: ["Why tides?"] }) }).errors();
  expect(errors).toMatchObject([{ message: expect.stringContaining("is not a path") }]);
});

test("a comment is no part of a title", async () => {
  const result = await built({ "site.config.ts": obsidian(), "content/a.md": "%%x%%\n# Tides %%private%%" });
  expect(result.page("/a/")).toContain("<title>Tides");
  expect(JSON.stringify(result.output())).not.toContain("private");
});

test("unpublished notes are never embedded, and a missing part leaves a link", async () => {
  const files = {
    ...VAULT,
    "content/Hush/Child.md": "Secret child",
    "content/Later.md": md({ date: "2999-01-01" }, "Secret plan"),
    "content/Locked.md": md({ password: "x" }, "Secret lock"),
  };
  const body = "![[Hush]] ![[Child]] ![[Later]] ![[Locked]] ![[Moon#Half]]";
  const { html, site: result } = await rendered(body, obsidian({ search: true, api: true }), files);
  expect(html).toMatch(/(class="missing-link".*){4}<a href="\/moon\/#half">/);
  expect(codes(result).filter((code) => code === "unpublished-link")).toHaveLength(4);
  expect(codes(result)).toContain("dead-fragment");
  expect(JSON.stringify(result.output())).not.toContain("Secret");
});

test("notes that embed each other are each shown once", async () => {
  const { html, site: result } = await rendered("Aa ![[b]]", obsidian(), {
    "content/b.md": "Bb ![[a]] ![[b]]",
  });
  expect(html.match(/Aa|Bb/g)).toEqual(["Aa", "Bb"]);
  expect(result.page("/b/").match(/Aa|Bb/g)).toEqual(["Bb", "Aa"]);
  expect(result.warnings).toEqual([]);
});

test("notes that double at each level stop at the limit", async () => {
  const levels = Array.from({ length: 12 }, (_, n) => [
    `content/n${n}.md`,
    `x ![[n${n + 1}]] ![[n${n + 1}]]`,
  ]);
  const files = { ...Object.fromEntries(levels), "content/n12.md": "End" };
  const { html, site: result } = await rendered("![[n0]]", obsidian(), files);
  expect(html.match(/class="embedded-note"/g)).toHaveLength(2000);
  expect(new Set(codes(result))).toEqual(new Set(["limit"]));
});

test("an embedded note is in excerpts, feeds, the API and search, under a sub-path, and is filtered once", async () => {
  const plugin = 'plugins: [{ name: "end", content: (html) => html + "<p>Fin</p>" }], "title"';
  const result = await built({
    "site.config.ts": obsidian({ url: "https://example.com/sub/", api: true, search: true }).replace(
      '"title"',
      plugin,
    ),
    ...VAULT,
    "content/posts/tides.md": md({ date: "2024-03-01" }, "Because\n\n![[Moon#New]]\n\n![[Moon#^two]]"),
    "templates/single.eta": "<%= it.post.excerpt %>|<%= it.post.toc.length %>|<%~ it.post.content %>",
  });
  expect(result.page("/tides/")).toMatch(/^Because New two Fin\|0\|.*src="\/sub\/Files\/m\.svg"/s);
  expect(result.page("/tides/").match(/<p>Fin/g)).toHaveLength(1);
  const files = Object.entries(result.output());
  const textOf = (pattern) => files.flatMap(([name, text]) => (pattern.test(name) ? text : [])).join();
  expect(textOf(/feed/)).toContain("https://example.com/sub/Files/m.svg");
  const indexed = files.flatMap(([name, bytes]) =>
    name.endsWith(".pf_fragment") ? String(gunzipSync(Buffer.from(bytes, "latin1"))) : [],
  );
  expect(indexed.find((page) => page.includes("Because"))).toMatch(/New\W+Moon.*two/);
  expect(textOf(/posts.*\.json$/)).toContain("Because New two");
});

test("a warm build shows an embedded note's edit, and drops the note when it becomes a draft", async () => {
  const { site: result } = await rendered("![[b]]", obsidian(), { "content/b.md": "First" });
  await result.build();
  await result.write({ "content/b.md": "Second" }).build();
  expect(result.page("/a/")).toContain("Second");
  await result.write({ "content/b.md": md({ draft: true }, "Second") }).build();
  expect(result.page("/a/")).not.toContain("Second");
});

test("embeds and links keep their targets after a move", async () => {
  const body = "![[Moon#^two]]\n\n[[Moon|a `b`]] ![](m.svg) [c](Moon.md)";
  const { site: result } = await rendered(body, obsidian(), VAULT);
  expect(result.cli("move", "content/Sky/Moon.md", "content/Orb.md")).toMatchObject({ status: 0 });
  expect(result.cli("move", "content/Files/m.svg", "content/Files/n.svg")).toMatchObject({ status: 0 });
  await result.build({ strict: true });
  expect(result.page("/a/")).toMatch(/two<\/li>.*a <code>b<\/code><\/a> <img src="\/Files\/n\.svg"/s);
});

test("Media counts an image that is named without its folder as used", async () => {
  const files = { "content/a.md": md({ title: "A" }, "![](m.svg)"), "content/Files/m.svg": SVG };
  const editor = await editorOf({ "site.config.ts": obsidian(), ...files });
  expect((await editor.call("media")).items).toMatchObject([{ uses: [{ title: "A" }] }]);
});

test("a text reports at most 200 dead wiki links, and namesakes are listed briefly", async () => {
  const twins = Array.from({ length: 12 }, (_, n) => [`content/t${n}.md`, md({ title: "Twin" })]);
  const dead = Array.from({ length: 300 }, (_, n) => `[[gone ${n}]]`).join("\n");
  const { warnings } = await rendered(`[[Twin]]\n${dead}`, obsidian(), Object.fromEntries(twins));
  expect(warnings).toHaveLength(200);
  expect(warnings[0].message).toMatch(/may mean t0\.md, .* or 4 more/);
});

test.each([
  [{ obsidian: true }, "The ==big== tide %%hush%% ^top", "The big tide"],
  [{ obsidian: true }, "On [[Moon|the moon]] and [[Moon#Full]] ![[m.svg]]", "On the moon and Moon › Full"],
  [{ obsidian: true }, "`==a==` `[[b]]` if x == y == 2^3", "==a== [[b]] if x == y == 2^3"],
  [{ attributes: true }, "Tides {#top .wide}", "Tides"],
  [{ attributes: true }, "The set {a, b}", "The set {a, b}"],
  [{}, "==Big== [[Moon]] ^top", "==Big== [[Moon]] ^top"],
])("with %j, the heading %s gives the title that it shows", async (markdown, heading, title) => {
  const result = await built({
    "site.config.ts": config({ markdown }),
    "content/Moon.md": "## Full",
    "content/m.svg": SVG,
    "content/a.md": `# ${heading}\n\nText`,
  });
  expect(result.page("/a/")).toContain(`<title>${title} – `);
  expect(result.page("/a/").match(/<h1/g)).toHaveLength(1);
});
