import { describe, expect, test } from "vitest";
import { CAMPUSES } from "../helpers/campuses.ts";
import { editorOf } from "../helpers/editor.ts";
import { site } from "../helpers/site.ts";

const BUNDLE = {
  ...CAMPUSES,
  "content/unis/north/fog/index.md":
    "---\ntype: study\ntitle: Fog\nimage: a.svg\nsee: ../../south/index.md\nfee: 5\nnote: English\ntags: [Sea]\ndate: 2020-01-02\n---\n[1](../tides.md#top) [2](../tides/)\n",
  "content/unis/north/fog/index.de.md": "---\ntitle: Nebel\n---\n[1](../tides.md) ![](a.svg)\n",
  "content/unis/north/fog/a.svg": "<svg/>",
  "content/terms/sea.de.md": "---\ntaxonomy: tag\ntitle: Meer\nslug: meer\n---\n",
};

describe("Duplicate", () => {
  test("keeps the meaning of a bundle's links, image and references", async () => {
    const made = await editorOf(BUNDLE);
    const { file } = await made.call("duplicate", { file: "content/unis/north/fog/index.md" });
    expect(file).toBe("content/unis/north/fog-copy.md");
    expect(made.source(file)).toContain("image: fog/a.svg\nsee: unis/south/index.md\n");
    expect(made.source(file)).toContain("[1](tides.md#top) [2](../tides/)");
    await made.build({ strict: true, drafts: true });
    expect(made.page("/unis/north/fog-copy/")).toContain("Fog (copy)");
  });

  test("writes out what a translation inherits, and does not translate an earlier copy", async () => {
    const made = await editorOf(BUNDLE);
    await made.call("duplicate", { file: "content/unis/north/fog/index.md" });
    const { file } = await made.call("duplicate", { file: "content/unis/north/fog/index.de.md" });
    expect(file).toBe("content/unis/north/fog-copy-2.de.md");
    expect((await made.call("open", { file })).data).toEqual({
      title: "Nebel (copy)",
      type: "study",
      status: "draft",
      parent: "north",
      tags: ["Meer"],
      image: "fog/a.svg",
      see: "unis/south/index.md",
      fee: 5,
      date: "2020-01-02",
    });
    expect(made.source(file)).toContain("[1](tides.md) ![](fog/a.svg)");
    await made.build({ strict: true, drafts: true });
  });
});

test.each([
  ["in their parents' folders", {}, "content/unis/south/fog.md"],
  [
    "in a folder of their own",
    Object.fromEntries(
      ["a", "b", "c"].map((name) => [`content/courses/${name}.md`, "---\ntype: study\nparent: north\n---\n"]),
    ),
    "content/courses/fog.md",
  ],
])("a new child follows files that lie %s", async (_, more, file) => {
  expect(site({ ...CAMPUSES, ...more }).cli("new", "study", "Fog", "--parent", "south").stdout).toContain(
    file,
  );
  const made = await editorOf({ ...CAMPUSES, ...more });
  const opened = await made.call("open", { new: "study" });
  const data = { ...opened.data, title: "Fog", parent: "south" };
  expect(await made.call("save", { ...opened, data })).toMatchObject({ file });
});
