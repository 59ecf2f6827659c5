import { expect, test } from "vitest";
import { mergeEdits } from "../../src/editor/merge-edits.ts";
import { editorOf } from "../helpers/editor.ts";

const mergeBodies = (base, mine, theirs, unit) =>
  mergeEdits(
    { base: { data: {}, body: base }, mine: { data: {}, body: mine }, theirs: { data: {}, body: theirs } },
    unit,
  )?.body;
const mergeData = (base, mine, theirs) =>
  mergeEdits({
    base: { data: base, body: "" },
    mine: { data: mine, body: "" },
    theirs: { data: theirs, body: "" },
  })?.data;

test.each([
  ["different paragraphs", "A\n\nB\n", "A1\n\nB\n", "A\n\nB2\n", "A1\n\nB2\n"],
  ["neighbouring list items", "- a\n- b\n", "- a1\n- b\n", "- a\n- b2\n", "- a1\n- b2\n"],
  ["a new paragraph after an edited one", "A\n\nB\n", "A\n\nB\n\nC\n", "A\n\nB2\n", "A\n\nB2\n\nC\n"],
  ["one edit made on both sides", "A\n\nB\n", "A1\n\nB1\n", "A1\n\nB\n", "A1\n\nB1\n"],
  ["the same line", "A b\n", "A1 b\n", "A b2\n", undefined],
  ["an edit of a deleted paragraph", "A\n\nB\n", "A\n\nB1\n", "A\n", undefined],
  ["two insertions at one place", "A\n", "A\nB\n", "A\nC\n", undefined],
  ["one line added on both sides, beside an edit", "A\nB", "A\nX\nB", "A\nX\nB2", undefined],
])("merging a body: %s", (_, base, mine, theirs, expected) => {
  expect(mergeBodies(base, mine, theirs)).toBe(expected);
  expect(mergeBodies(base, theirs, mine)).toBe(expected);
});

test("different words of one line can be merged on request, but not the same word", () => {
  expect(mergeBodies("A b c", "A1 b c", "A b c2", "words")).toBe("A1 b c2");
  expect(mergeBodies("A b c", "A1 b c", "A2 b c", "words")).toBe(undefined);
});

test("nested keys, rows and terms are merged, but an edit never lands in another row", () => {
  const [a, b] = [
    { name: "a", price: 1 },
    { name: "b", price: 1 },
  ];
  expect(
    mergeData(
      { rows: [a, b], tags: ["x"], gone: 1 },
      { rows: [{ ...a, price: 5 }, b], tags: ["x", "y"], seo: { title: "T" } },
      { rows: [{ ...a, name: "A" }, b], tags: ["x", "z"], seo: { noindex: true }, gone: 1 },
    ),
  ).toEqual({
    rows: [{ name: "A", price: 5 }, b],
    tags: ["x", "z", "y"],
    seo: { title: "T", noindex: true },
  });
  expect(mergeData({ rows: [a, b] }, { rows: [{ ...a, price: 5 }, b] }, { rows: [b, a] })).toBe(undefined);
  expect(mergeData({ n: 1 }, { n: 2 }, {})).toBe(undefined);
});

test("a save merges with the disk and keeps its comments, but asks if the form holds another revision", async () => {
  const made = await editorOf({ "content/a.md": "---\ntitle: A\n---\nOne\n\nTwo\n" });
  const opened = await made.call("open", { file: "content/a.md" });
  made.write({ "content/a.md": "---\ntitle: A # checked\n---\nOne\n\nTwo!\n" });
  const revision = { base: "---\ntitle: Old\n---\n", data: { title: "Old" }, body: "" };
  expect(await made.call("save", { ...opened, ...revision })).toHaveProperty("conflict");
  expect(await made.call("save", { ...opened, body: "One?\n\nTwo\n" })).toMatchObject({ isMerged: true });
  expect(made.source("content/a.md")).toBe("---\ntitle: A # checked\n---\nOne?\n\nTwo!\n");
});
