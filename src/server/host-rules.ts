import { escapeRegExp } from "../content/source-file.js";
import { decodePath } from "../urls.js";

export interface Rule {
  readonly to: string;
  readonly status: number;
}

/** The first rule of a `_redirects` file that redirects a URL, with `*` and `:name` filled in. */
export function matchRule(rules: string, url: string): Rule | undefined {
  const withoutSlash = (text: string): string => text.replace(/\/$/, "");
  for (const line of rules.split("\n")) {
    const [from = "", to = "", code = "301"] = line.trim().split(/\s+/);
    const status = Number.parseInt(code, 10);
    if (!from.startsWith("/") || !/^[!-~]+$/.test(to) || !(status >= 300 && status < 400)) continue;
    if (!/[*:]/.test(from)) {
      if (decodePath(withoutSlash(from)) === decodePath(withoutSlash(url))) return { to, status };
      continue;
    }
    const names = [...from.matchAll(/\*|:(\w+)/g)].map(([, name]) => name ?? "splat");
    const pattern = escapeRegExp(withoutSlash(from)).replaceAll("\\*", "(.*)").replace(/:\w+/g, "([^/]+)");
    const values = new RegExp(`^${pattern}/?$`).exec(url)?.slice(1);
    if (values)
      return { to: to.replace(/:(\w+)/g, (tag, name: string) => values[names.indexOf(name)] ?? tag), status };
  }
  return undefined;
}
