import { unescape as percentDecode } from "node:querystring";

/** One line of a `_redirects` file, as Netlify reads it. */
export interface Rule {
  readonly from: string;
  /** The query parameters that a request must have, each as a name and a value or `:placeholder`. */
  readonly query: readonly (readonly [string, string])[];
  readonly to: string;
  readonly status: number;
  /** True if the status ends in `!`, which applies the rule even when a file exists at that URL. */
  readonly isForced: boolean;
  /** True if the rule depends on the visitor's country, language, role or cookies. */
  readonly isConditional: boolean;
}

export interface Match {
  readonly to: string;
  readonly status: number;
  readonly isForced: boolean;
}

const isAddress = (word: string): boolean => /^(\/|https?:\/\/)/.test(word);

const encodeBeyondAscii = (url: string): string => url.toWellFormed().replace(/[^!-~]+/g, encodeURI);

const decoded = (url: string): string => (url.includes("%") ? percentDecode(url) : url).normalize("NFC");

/** Parses one line of `_redirects`. Returns undefined for a comment, an empty line or an invalid rule. */
export function parseRule(line: string): Rule | undefined {
  const [from = "", ...rest] = line
    .replace(/(^|\s)#.*/, "")
    .trim()
    .split(/\s+/);
  const at = rest.findIndex(isAddress);
  if (!isAddress(from) || at < 0) return undefined;
  const [to = "", ...options] = rest.slice(at);
  const [, status = "301", force] = /^(\d{3})(!?)$/.exec(options[0] ?? "") ?? [];
  const query = rest.slice(0, at).map((pair) => pair.split("=") as [string, string]);
  const isConditional = options.some((option) => /^(country|language|role|cookie)=/i.test(option));
  return { from, query, to, status: Number(status), isForced: Boolean(force), isConditional };
}

export function hasWildcard({ from }: Rule): boolean {
  return /\*|:[a-z]/i.test(from);
}

/**
 * Matches a path against a rule's `from`, ignoring a trailing slash. Returns each placeholder's value, or undefined
 * if there is no match.
 */
export function matchPath(from: string, path: string): Map<string, string> | undefined {
  const bare = (text: string): string => text.replace(/\/$/, "");
  if (!/[*:]/.test(from)) return decoded(bare(from)) === decoded(bare(path)) ? new Map() : undefined;
  const names: string[] = [];
  const parts = bare(from).split(/(\/\*$|\*|(?<=\/):[^/]+)/);
  const pattern = parts.map((part, index) => {
    if (index % 2 === 0) return encodeBeyondAscii(part).replace(/\W/g, "\\$&");
    names.push(part.startsWith(":") ? part.slice(1) : "splat");
    // `/news/*` also matches `/news`.
    return { "/*": "(?:/(.*))?", "*": "(.*)" }[part] ?? "([^/]+)";
  });
  const values = new RegExp(`^${pattern.join("")}/?$`).exec(path)?.slice(1);
  return values && new Map(names.map((name, index) => [name, values[index] ?? ""]));
}

function matchQuery({ query }: Rule, given: URLSearchParams, values: Map<string, string>): boolean {
  return query.every(([name, wanted = ""]) => {
    const value = given.get(name);
    if (value !== null && wanted.startsWith(":")) values.set(wanted.slice(1), encodeURIComponent(value));
    return value !== null && (wanted.startsWith(":") || wanted === value);
  });
}

/** The first rule that matches a request, with its placeholders filled in. */
export function matchRules(rules: readonly Rule[], path: string, search: string): Match | undefined {
  for (const rule of rules) {
    const values = rule.isConditional ? undefined : matchPath(rule.from, path);
    if (!values || !matchQuery(rule, new URLSearchParams(search), values)) continue;
    const filled = rule.to.replace(/:(\w+)/g, (tag, name: string) => values.get(name) ?? tag);
    const passesQuery = rule.query.length === 0 && !filled.includes("?");
    const to = passesQuery ? filled.replace(/#|$/, (hash) => search + hash) : filled;
    return {
      to: encodeBeyondAscii(to),
      status: rule.status,
      isForced: rule.isForced,
    };
  }
  return undefined;
}
