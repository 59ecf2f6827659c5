import { describe, expect, test } from "vitest";
import { domOf, elementsOf } from "../helpers/dom.ts";
import { config, md, rendered, site } from "../helpers/site.ts";

const ALL = {
  typography: true,
  math: true,
  alerts: true,
  wikilinks: true,
  attributes: true,
  definitionLists: true,
};
const NOTES = {
  "content/sea/Low water.md": md({ title: "The ebb", slug: "ebb" }, "## At dusk"),
  "content/files/map.txt": "",
  "content/hush.md": md({ title: "Secret title", draft: true }),
};

/** Converts a body with both engines, checks that they agree, and returns the result. */
async function converted(body, settings = {}) {
  const results = [];
  for (const engine of ["satteri", "remark"])
    results.push(
      await rendered(
        body,
        { url: "https://example.com/x/", ...settings, markdown: { engine, ...ALL } },
        NOTES,
      ),
    );
  expect(domOf(results[0].html)).toEqual(domOf(results[1].html));
  return results[0];
}

test.each([
  [`"It's 'so' *'90s*" -- 12" --- wait...`, '<p>“It’s ‘so’ <em>’90s</em>” – 12" — wait…</p>'],
  [
    '"`a"--`" \\"b\\" [c](/ "d") <https://example.org/a--b>',
    '<p>“<code>a"--</code>” "b" <a href="/x/" title="d">c</a> <a href="https://example.org/a--b">https://example.org/a--b</a></p>',
  ],
  ["\\$a$, `$b$` and $5 or $6", "<p>$a$, <code>$b$</code> and $5 or $6</p>"],
  [
    "| a | b |\n|-|-|\n| $5 | US$ |",
    "<table>\n<thead>\n<tr>\n<th>a</th>\n<th>b</th>\n</tr>\n</thead>\n<tbody>\n<tr>\n<td>$5</td>\n<td>US$</td>\n</tr>\n</tbody>\n</table>",
  ],
  ["[q][r]\n\n[r]: /?$top=1&$skip=2", '<p><a href="/x/?$top=1&amp;$skip=2">q</a></p>'],
  [
    "Tea\n: Hot, and\n  wrapped.\n: A meal.",
    "<dl>\n<dt>Tea</dt>\n<dd>Hot, and wrapped.</dd>\n<dd>A meal.</dd>\n</dl>",
  ],
  ["a\n\\: b\n\n> \\[!NOTE]", "<p>a\n: b</p>\n<blockquote>\n<p>[!NOTE]</p>\n</blockquote>"],
  [
    "> [!NOTE] **a\n> b**",
    '<div class="markdown-alert markdown-alert-note" role="note">\n<p class="markdown-alert-title"><strong>a</strong></p>\n<p><strong>b</strong></p>\n</div>',
  ],
  [
    "'20 years' 'T' in '99 a--b@example.org",
    '<p>‘20 years’ ‘T’ in ’99 <a href="mailto:a--b@example.org">a--b@example.org</a></p>',
  ],
  ["    $a$ [[b]]", "<pre><code>$a$ [[b]]\n</code></pre>"],
  ["$a*b*c$", "<p><math><mrow><mi>a</mi><mo>∗</mo><mi>b</mi><mo>∗</mo><mi>c</mi></mrow></math></p>"],
  [
    "> [!NOTE]\n> Mind.",
    '<div class="markdown-alert markdown-alert-note" role="note">\n<p class="markdown-alert-title">Note</p>\n<p>Mind.</p>\n</div>',
  ],
  [
    "> [!faq]- Why *so*?\n>\n> > Inner",
    '<div class="markdown-alert markdown-alert-important" role="note">\n<p class="markdown-alert-title">Why <em>so</em>?</p>\n<blockquote>\n<p>Inner</p>\n</blockquote>\n</div>',
  ],
  [
    "[[the ebb]] [[ebb#At dusk|then]] [[sea/low water.md]] [[map.txt]]",
    '<p><a href="/x/ebb/">the ebb</a> <a href="/x/ebb/#at-dusk">then</a> <a href="/x/ebb/">sea/low water</a> <a href="/x/files/map.txt">map.txt</a></p>',
  ],
  [
    "| a |\n|---|\n| [[ebb\\|b]] |",
    '<table>\n<thead>\n<tr>\n<th>a</th>\n</tr>\n</thead>\n<tbody>\n<tr>\n<td><a href="/x/ebb/">b</a></td>\n</tr>\n</tbody>\n</table>',
  ],
  ["## Set up {#go .wide}\n\n[[#go]]", '<h2 id="go" class="wide">Set up</h2>\n<p><a href="#go">go</a></p>'],
  [
    '[a](/){.b title="c d"} [e]{lang=fr} {f} \\{.g}\n{: .h}',
    '<p class="h"><a href="/x/" class="b" title="c d">a</a> <span lang="fr">e</span> {f} {.g}</p>',
  ],
  [
    "- a {.b}\n- c\n{.d}\n\n***\n\n> e\n\n{#f}",
    '<ul class="d">\n<li class="b">a</li>\n<li>c</li>\n</ul>\n<hr>\n<blockquote id="f">\n<p>e</p>\n</blockquote>',
  ],
  [
    "Ebb\n: Low\nwater\n\n*Flood*\n\n: High\n: Rising\n\nAfter: text",
    "<dl>\n<dt>Ebb</dt>\n<dd>Low\nwater</dd>\n<dt><em>Flood</em></dt>\n<dd>High</dd>\n<dd>Rising</dd>\n</dl>\n<p>After: text</p>",
  ],
  [
    '```text title="a <b>.txt" {2}\none\ntwo\n```',
    '<figure class="code"><figcaption>a &lt;b&gt;.txt</figcaption><pre><code class="language-text">one\n<mark class="line">two\n</mark></code></pre></figure>',
  ],
  [
    "- ```js{1}\n  /* a\n  b */\n  ```",
    '<ul>\n<li>\n<pre><code class="language-js"><mark class="line"><span class="token comment">/* a\n</span></mark><span class="token comment">b */</span>\n</code></pre>\n</li>\n</ul>',
  ],
])("%j", async (body, expected) => {
  const { html, warnings } = await converted(body);
  expect([domOf(html), warnings]).toEqual([domOf(expected), []]);
});

test.each([
  ["de", "„a ‚b‘ c’s“"],
  ["de-CH", "«a ‹b› c’s»"],
  ["fr", "«\u202fa ‹\u202fb\u202f› c’s\u202f»"],
  ["ja", "「a 『b』 c’s」"],
])("quotes in %s", async (language, text) => {
  expect((await converted(`"a 'b' c's"`, { language })).html).toBe(`<p>${text}</p>`);
});

test.each(["$$\\{x\\} \\\\ a*b*c$$", "> $$\n> x^2\n> $$", "```math\nx^2\n```"])(
  "%j is a displayed formula",
  async (body) => {
    const { html, warnings } = await converted(body);
    expect([elementsOf(html).find(({ name }) => name === "math").attributes.display, warnings]).toEqual([
      "block",
      [],
    ]);
    expect(html).not.toMatch(/<em>|&gt;/);
  },
);

test.each([
  ["$\\nope{<b>}$", "math", "$\\nope{&lt;b&gt;}$"],
  ["[[The eb]]", "dead-link", ">The eb</span>"],
  ["[[ebb#At dawn]]", "dead-fragment", "#at-dawn"],
  ["[[hush]]", "unpublished-link", ">hush</span>"],
  ['[a](/){onclick="alert(1)"}', "unsafe-html", '<a href="/x/">'],
  ["[a](/){href=javascript:alert(1)}", "unsafe-html", '<a href="/x/">'],
])("%s is a warning at its line", async (body, code, shown) => {
  const { html, warnings } = await converted(`One.\n\n${body}`);
  expect(warnings).toMatchObject([{ code, line: 6 }]);
  expect(html).toContain(shown);
});

test("every extension is off by default", async () => {
  const body = '"a" -- $b$ [[ebb]] *c*{.d}\n: e';
  expect(domOf((await rendered(body, {}, NOTES)).html)).toEqual(
    domOf(`<p>${body.replace("*c*", "<em>c</em>")}</p>`),
  );
});

describe("a post's linkedFrom and wordCount", () => {
  test("linkedFrom lists the published posts that link to the post", async () => {
    const { query } = await site({
      "site.config.ts": config({ markdown: { wikilinks: true } }),
      "content/to.md": md({ aliases: ["/old/"] }, "[self](to.md)"),
      "content/a.md": "[[to]] [again](to.md)",
      "content/b.md": "[x](https://example.com/old/#top)",
      "content/c.md": "`[[to]]`\n\n    [[to]]",
      "content/d.md": md({ draft: true }, "[[to]]"),
    }).load();
    expect(String(query({ where: { slug: "to" } })[0].linkedFrom)).toBe("A,B");
  });

  test.each([
    ["One *two*, it's — three.", 4],
    ["我喜欢猫", 3],
    ["ฉันรักแมว", 3],
  ])("%s has %i words", async (body, count) => {
    expect((await site({ "content/a.md": body }).load()).posts[0].wordCount).toBe(count);
  });
});

test("an excerpt does not flatten a formula into another number", async () => {
  const made = site({
    "site.config.ts": config({ markdown: ALL }),
    "content/a.md": "$10^3$ and $x$ for $5 <!--more--> or 6$",
  });
  expect((await made.load()).posts[0].excerpt).toBe("10^3 and x for $5");
});
