import { expect, test } from "vitest";
import { built, config, md, readTree, rendered, site } from "../helpers/site.ts";

const files = {
  "content/guide/index.md": md({}, "## Setting up"),
  "content/guide/plan b.pdf": "plan",
  "content/shared/map.txt": "map",
  "content/soon.md": md({ draft: true }),
  "static/files/list.txt": "list",
};

test.each([
  ["guide/index.md#setting-up", "/guide/#setting-up"],
  ["/guide/index.md", "/guide/"],
  ["/guide", "/guide"],
  ["../guide/?a=1", "/guide/?a=1"],
  ["<guide/plan b.pdf>", "/guide/plan%20b.pdf"],
  ["shared/map.txt", "/shared/map.txt"],
  ["../static/files/list.txt", "/files/list.txt"],
  ["/feed/", "/feed/index.xml"],
  ["//example.org/x.md", "//example.org/x.md"],
  ["mailto:ann@example.org", "mailto:ann@example.org"],
])("the link %s becomes %s", async (written, url) => {
  const { html, warnings } = await rendered(`[x](${written})`, {}, files);
  expect([html, warnings]).toEqual([`<p><a href="${url}">x</a></p>`, []]);
});

test.each([
  ["[x](/giude/)", "dead-link", '"/guide/"'],
  ["[x](/docs/guide/)", "dead-link", '"/guide/"'],
  ["[x](guide/indx.md)", "dead-link", '"guide/index.md"'],
  ["![x](shared/mop.txt)", "dead-link", '"shared/map.txt"'],
  ['<video src="/files/lst.txt"></video>', "dead-link", '"/files/list.txt"'],
  ["[x](/guide/#seting-up)", "dead-fragment", '"#setting-up"'],
  ["[x](#frist)", "dead-fragment", '"#first"'],
  ["[x](soon.md)", "unpublished-link", "Publish"],
])("%s is reported with its line and the likeliest target", async (link, code, hint) => {
  const { warnings } = await rendered(`## First\n\n${link}`, {}, files);
  expect(warnings).toMatchObject([
    { code, file: "content/a.md", line: 6, hint: expect.stringContaining(hint) },
  ]);
});

test("a body is checked even where no template prints it, and a fragment may be an id from a template", async () => {
  const { warnings } = await built({
    "templates/page.eta": '<p id="end"></p>',
    "content/a.md": "[x](#end) [y](/gone/)",
  });
  expect(warnings).toMatchObject([{ message: "The link to /gone/ leads nowhere." }]);
});

test("check also follows the links that templates wrote, and writes nothing", () => {
  const result = site({
    "site.config.ts": config({ url: "https://example.com/blog/" }),
    "templates/page.eta":
      '<%~ it.post.content %>\n<a href="<%= it.url("/abuot/") %>"></a>\n<img src="/logo.png">\n<a href="https://example.com/shop/"></a>',
    "content/about.md": "[x](/gone/)",
  });
  const before = readTree(result.root);
  const { status, stderr } = result.cli("check");
  expect(stderr.match(/^\S+(?=: warning)/gm)).toEqual([
    "content/about.md:1",
    "templates/page.eta:2",
    "templates/page.eta:3",
  ]);
  expect(stderr).toContain('Did you mean "/about/"?');
  expect([status, readTree(result.root)]).toEqual([1, before]);
});
