import { requireNow } from "../../support/package.js";
import { FrontMatterError, isExactNumber, isJsonNumber } from "./yaml.js";

const STRING_OR_BARE_VALUE =
  /"""[\s\S]*?"""|'''[\s\S]*?'''|"(?:\\.|[^"\\\n])*"|'[^'\n]*'|#.*|(?<=[=[,]\s{0,40})(\d\d:\d\d[\d:.]*|\d{4}-\d\d-\d\d(?:[T ]\d\d:[\d:.]+(?:Z|[+-][\d:]+)?)?|\d[\d.]*)(?=[ \t]*(?:[,\]}#]|$))/gim;

/** Puts quotes around dates and inexact numbers. The parser would turn 29 February 2023 into 1 March, and 3.10 into 3.1. */
function quoteLossyValues(text: string, keepsTypes: boolean): string {
  const isNumber = keepsTypes ? isJsonNumber : isExactNumber;
  return text.replace(STRING_OR_BARE_VALUE, (match, bare?: string) =>
    bare === undefined || isNumber(bare) ? match : `"${bare}"`,
  );
}

/** With `keepsTypes`, `3.10` is the number 3.1 and not text. */
export function parseToml(text: string, keepsTypes = false): unknown {
  const toml: typeof import("smol-toml") = requireNow("smol-toml");
  try {
    return toml.parse(quoteLossyValues(text, keepsTypes));
  } catch (error) {
    if (!(error instanceof toml.TomlError)) throw error;
    const reason = error.message.split("\n")[0]?.replace("Invalid TOML document: ", "");
    throw new FrontMatterError({
      code: "front-matter",
      line: error.line,
      message: `The front matter is not valid TOML: ${reason}.`,
      hint: 'Write each key once, as key = "value".',
    });
  }
}
