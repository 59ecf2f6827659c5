import { describe, expect, test } from "vitest";
import { elementsOf } from "../helpers/dom.ts";
import { rendered } from "../helpers/site.ts";

describe.each(["satteri", "remark"])("safe HTML with %s", (engine) => {
  const options = { markdown: { engine } };

  test.each([
    "<script>alert(1)</script>",
    "a <SCRIPT >alert(1)</SCRIPT> b",
    '<img src="https://example.org/a.png" onerror="alert(1)">',
    "[a](javascript:alert(1))",
    "[a](JaVa&#83;cript:alert(1))",
    "[a][x]\n\n[x]: javascript:alert(1)",
    "<javascript:alert(1)>",
    '<a href=" java&#9;script:alert(1)">a</a>',
    '<a href="data:text/html,alert(1)">a</a>',
    '<iframe src="https://example.org/" srcdoc="<script>alert(1)</script>"></iframe>',
    '<iframe src="http://example.org/alert"></iframe>',
    '<svg onload="alert(1)"><a xlink:href="javascript:alert(1)"><set attributeName="href" to="javascript:alert(1)"/></a></svg>',
    '<form action="javascript:alert(1)"><button formaction="javascript:alert(1)">a</button></form>',
    '<object data="javascript:alert(1)"></object><meta http-equiv="refresh" content="0;alert">',
    "[caption]<script>alert(1)</script>[/caption]",
  ])("removes %j, with a warning", async (body) => {
    const { html, warnings } = await rendered(body, options);
    const elements = elementsOf(html);
    expect(elements.map(({ name }) => name)).not.toContain("script");
    expect(JSON.stringify(elements.map(({ attributes }) => attributes))).not.toContain("alert");
    expect(warnings).toMatchObject([{ code: "unsafe-html", file: "content/a.md" }]);
  });

  test("keeps ordinary HTML", async () => {
    const body = [
      '<figure class="wide" id="f" style="float:left" data-x="1"><img src="https://example.org/a.png" alt=""><figcaption>A</figcaption></figure>',
      '<details open><summary>B</summary><table><tr><td colspan="2">C</td></tr></table></details>',
      '<video controls src="https://example.org/a.mp4"></video><iframe src="https://example.org/" allowfullscreen></iframe>',
    ].join("\n");
    expect(await rendered(body, options)).toMatchObject({ html: body, warnings: [] });
  });

  test.each(["<title>", "<textarea>", "<script>", "<iframe>"])(
    "loses nothing after an unclosed %s",
    async (tag) => {
      const { html } = await rendered(`Use the ${tag} tag.\n\nLater`, options);
      expect(html).toBe(`<p>Use the &lt;${tag.slice(1, -1)}&gt; tag.</p>\n<p>Later</p>`);
    },
  );

  test("is turned off by html: trusted", async () => {
    const body = '<script>if (a < b) go("<h2>")</script>';
    expect(await rendered(body, { markdown: { engine, html: "trusted" } })).toMatchObject({
      html: body,
      warnings: [],
    });
  });

  test("keeps what a shortcode writes, and lets no javascript: URL into a built-in shortcode", async () => {
    const body =
      '[chart] [video src="javascript:alert(1)"] [embed url="javascript:alert(1)"] <b onclick="x">b</b>';
    const { html } = await rendered(body, options, {
      "templates/shortcodes/chart.eta": "<script>draw()</script>",
    });
    expect(html).toContain("<script>draw()</script>");
    expect(elementsOf(html).flatMap(({ attributes }) => Object.keys(attributes))).toEqual([]);
  });
});

test("safe HTML keeps what a remark plugin writes", async () => {
  const plugin = `() => (tree) => {
    tree.children[0].data = { hName: "my-note", hProperties: { onclick: "mine()" } };
    tree.children.push({ type: "html", value: "<script>mine()</script>" });
  }`;
  const { html } = await rendered(
    'A <b onclick="theirs()">b</b>',
    `export default { markdown: { plugins: [${plugin}] } };`,
  );
  expect(html).toBe('<my-note onclick="mine()">A <b>b</b></my-note>\n<script>mine()</script>');
});
