import { expect, test } from "vitest";
import { imported, item, wxr } from "../helpers/wxr.ts";

test("each post of an export that is read in several chunks gets its own body", async () => {
  const body = (id) => `<p>Number <b>n${id}</b>, after <a href="/p1/">one</a>.</p>[odd_code id="${id}"]`;
  const ids = Array.from({ length: 300 }, (_, index) => index + 1);
  const text = wxr(ids.map((id) => item({ id, body: body(id) })));
  // Node streams a file in chunks of 64 KiB.
  expect(text.length).toBeGreaterThan(2 * 65_536);
  const site = await imported(text);
  const bodies = ids.map((id) => site.source(`content/posts/p${id}.md`).split("---\n\n")[1]);
  expect(bodies).toEqual(
    ids.map((id) => `Number **n${id}**, after [one](p1.md).\n\n[odd_code id="${id}"]\n`),
  );
});
