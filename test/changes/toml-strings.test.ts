import { parse, patch } from "@decimalturn/toml-patch";
import { expect, test } from "vitest";
import { stepsBetween } from "../../src/changes/splice/steps.ts";
import { replaceTomlStrings } from "../../src/changes/splice/toml-strings.ts";

const TOML = `top = 'ann' # one
[[v]]
a.b = ["😀", "ann", { c = "ann \\"x\\"" }]
[v.address]
text = """
Hi ann
"""
[[v.acts]]
who = "ann"
[[v]]
[[v.acts]]
who = '''ann'''
[[v.acts]]
who = "ann"
`;

test("replacing TOML strings by position gives the values that toml-patch gives, and keeps their quotes", () => {
  const renamed = TOML.replaceAll("ann", "anne");
  const steps = [...stepsBetween(parse(TOML), parse(renamed), { keepsOrder: true })];
  expect(replaceTomlStrings(TOML, steps)).toEqual({ text: renamed, rest: [] });
  expect(parse(patch(TOML, parse(renamed)))).toEqual(parse(replaceTomlStrings(TOML, steps).text));
});

test("a text that its quotes cannot hold is left to toml-patch", () => {
  const steps = [{ kind: "set", path: ["top"], value: "Ann's" }];
  expect(replaceTomlStrings(TOML, steps)).toEqual({ text: TOML, rest: steps });
});
