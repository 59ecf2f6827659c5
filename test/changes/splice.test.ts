import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { encodeLike } from "../../src/changes/encode.ts";
import { partsOf, splice } from "../../src/changes/splice/splice.ts";
import { readAt, writeAt } from "../../src/schema/values/data.ts";

function edited(text, path, value) {
  const { data, body } = partsOf("a.md", text);
  return splice("a.md", text, { data: writeAt(data, path, value), body });
}

test.each([
  ["a:   'x'  # c\nb: 007", ["a"], "it's", "a:   'it''s'  # c\nb: 007"],
  ["a: # c\nb: 1", ["a"], "x", "a: x # c\nb: 1"],
  ["a: x # c\nb: 1", ["a"], null, "a: # c\nb: 1"],
  ["a: x # c", ["a"], "1\n2", "a: |- # c\n  1\n  2"],
  ["a: >\n  x\n  y\n\nb: 1", ["a"], "z", "a: z\n\nb: 1"],
  ["title: Dune: Part Two\nb: 1", ["b"], 2, "title: Dune: Part Two\nb: 2"],
  ["title: Sonnet #5\nb: 1", ["title"], "A: B", 'title: "A: B"\nb: 1'],
  ["a: [ 007,  'b' ] # c", ["a"], ["b", "007", "x, y"], "a: [ 'b',  007,  \"x, y\" ] # c"],
  ["a:\n- x # 1\n# about y\n- y\nb: 1", ["a"], ["y", "z", "x"], "a:\n# about y\n- y\n- z\n- x # 1\nb: 1"],
  ["a:\n  # x\n  - x\n  # y\n  - y", ["a"], ["y", "x"], "a:\n  # y\n  - y\n  # x\n  - x"],
  ["a:\n  - n: 1 # c\n    m: 2", ["a", 0, "o"], 3, "a:\n  - n: 1 # c\n    m: 2\n    o: 3"],
  ["a:\n  - n: 1\n    m: 2", ["a", 0, "n"], undefined, "a:\n  - m: 2"],
  ["a: []", ["a"], [{ n: 1, m: "true" }], 'a:\n  - n: 1\n    m: "true"'],
  ["a: &x 1\nb: *x", ["a"], 2, "a: &x 2\nb: 1"],
  ["a: &x { n: 1 }\nb: *x", ["b", "n"], 2, "a: &x { n: 1 }\nb:\n  n: 2"],
  ["a: 1\na: 2\n# end", ["a"], undefined, "# end"],
  ["Title: a", ["title"], "b", "Title: b"],
])("in %j, %j becomes %j", (before, path, value, after) => {
  expect(edited(`---\n${before}\n---\nText`, path, value)).toBe(`---\n${after}\n---\nText`);
});

test("in TOML, an edited date stays unquoted, and a list of rows can be added", () => {
  expect(edited("+++\nd = 2020-01-02T10:00:00Z\n+++\n", ["d"], "2021-03-04T10:00:00Z")).toBe(
    "+++\nd = 2021-03-04T10:00:00Z\n+++\n",
  );
  for (const rows of [[{ name: "A" }], [{}], [{ a: "1\n2", b: [{ c: 1 }] }, { a: 2 }]])
    expect(partsOf("a.md", edited("+++\na = 1\n[b]\nc = 1\n+++\n", ["rows"], rows)).data.rows).toEqual(rows);
});

test("a file with no front matter gets some only when it needs it", () => {
  expect(splice("a.md", "A\n", { data: {}, body: "B\n" })).toBe("B\n");
  expect(edited("A\n", ["title"], "T")).toBe("---\ntitle: T\n---\nA\n");
  expect(splice("a.md", "A\n", { data: {}, body: "---\nb: 1\n---\n" })).toBe("---\n---\n---\nb: 1\n---\n");
});

test("a change that would break another value is refused", () => {
  expect(() => edited("---\na: &x [1]\nb: *x\n---\n", ["a"], undefined)).toThrow(
    /without changing something else/,
  );
});

const word = fc.stringMatching(/^[a-z]{3,6}$/).filter((text) => !["true", "false", "null"].includes(text));
const awkward = fc.oneof(
  fc.string({ unit: fc.constantFrom(..."ab 0:#'\"\\\n,[]{}-&*!|>%é\t", "😀", "---", "+++") }),
  fc.constantFrom("007", "true", "1.50", "~", "2020-01-02"),
  fc.integer(),
  fc.boolean(),
);
const HOLE = "\u0001";

/** Each format returns a file with a HOLE for the value to edit, and that value's path. `place` picks where the hole is. */
const FORMATS = {
  yaml: (other, place, pad) => {
    const places = [
      [`v:${pad}${HOLE} # note`, ["v"]],
      [`v: [${other},${pad}${HOLE}]`, ["v", 1]],
      [`v:\n${pad}- n: '${other}'\n${pad}  p: ${HOLE}\n${pad}- n: 007`, ["v", 0, "p"]],
      [`v: {a: 1.50,${pad}b: ${HOLE}}`, ["v", "b"]],
    ];
    return [
      `---\n# top\nz: "${other}"   # z\n\n${places[place][0]}\na: |\n  ${other}\n---\n\nText\n`,
      places[place][1],
    ];
  },
  toml: (other, place, pad) => {
    const places = [
      [`v =${pad}${HOLE} # note`, ["v"]],
      [`v = ['${other}',${pad}${HOLE}]`, ["v", 1]],
      [`[[v]]\n${pad}p = ${HOLE}\n\n[[v]]\nn = 3.10`, ["v", 0, "p"]],
      [`v = { a = 1.50,${pad}b = ${HOLE} }`, ["v", "b"]],
    ];
    return [
      `+++\n# top\nz = '${other}'   # z\nd = 2020-01-02\n\n${places[place][0]}\n+++\nText\n`,
      places[place][1],
    ];
  },
  json: (other, place, pad) => {
    const places = [
      [HOLE, ["v"]],
      [`[1.50,${pad}${HOLE}]`, ["v", 1]],
      [`[\n${pad}{ "p": ${HOLE} }, {}\n]`, ["v", 0, "p"]],
      [`{"a":null,"b":${HOLE}}`, ["v", "b"]],
    ];
    return [`{\n\t"z": "${other}",\n\t"v":${pad}${places[place][0]}\n}\n\nText\n`, places[place][1]];
  },
};

test.each(Object.keys(FORMATS))("in %s, only the edited value's bytes change", (format) => {
  const property = fc.property(
    word,
    word,
    fc.nat(3),
    fc.constantFrom(" ", "   "),
    awkward,
    (old, other, place, pad, value) => {
      // Text of several lines becomes a block, which moves a comment.
      fc.pre(format !== "yaml" || !/^\S.*\n/.test(String(value)));
      const [template, path] = FORMATS[format](other, place, pad);
      const [head, tail] = template.split(HOLE);
      const text = `${head}"${old}"${tail}`;
      expect(edited(text, path, old)).toBe(text);
      const after = edited(text, path, value);
      expect([after.slice(0, head.length), after.slice(-tail.length)]).toEqual([head, tail]);
      expect(readAt(partsOf("a.md", after).data, path)).toEqual(value);
    },
  );
  fc.assert(property, { seed: 15, numRuns: 300 });
});

test.each(Object.keys(FORMATS))("in %s, any value can replace any other", (format) => {
  const rows = fc.array(fc.dictionary(word, awkward, { minKeys: 1, maxKeys: 3 }), { maxLength: 3 });
  const value = fc.oneof(
    awkward,
    fc.array(awkward, { maxLength: 3 }),
    fc.dictionary(word, awkward, { maxKeys: 3 }),
    rows,
  );
  const property = fc.property(fc.nat(3), value, value, (place, first, second) => {
    const text = FORMATS[format]("kept", place, " ")[0].replace(HOLE, '"x"');
    const after = edited(edited(text, ["v"], first), ["v"], second);
    expect(partsOf("a.md", after).data.v).toEqual(second);
    expect(after.slice(0, text.indexOf("kept") + 6)).toBe(text.slice(0, text.indexOf("kept") + 6));
  });
  fc.assert(property, { seed: 15, numRuns: 300 });
});

test.each([
  ["mixed line endings and a byte-order mark", (text) => Buffer.from(`\ufeff${text.replace("\n", "\r\n")}`)],
  ["CRLF", (text) => Buffer.from(text.replaceAll("\n", "\r\n"))],
  ["UTF-16", (text) => iconv.encode(`\ufeff${text}`, "utf-16be")],
  ["a code page", (text) => iconv.encode(text, "windows-1252")],
])("a file saved with %s is written back the same way", (_, save) => {
  expect(encodeLike(save("é\nä\nc"), "é\nö\nx\nc", "en")).toEqual(save("é\nö\nx\nc"));
});

test("letters that a code page lacks make the file UTF-8", () => {
  expect(encodeLike(Buffer.from("é\r\n", "latin1"), "é 海\n", "en").toString()).toBe("é 海\r\n");
});
