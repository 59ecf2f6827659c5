import { hasWildcard, matchPath, parseRule, type Rule } from "./rules.js";

/**
 * Puts rules among a site's own. Hosts take the first that fits, and Cloudflare counts only 100 from the first wildcard
 * on. So they go after the site's exact rules, and before its wildcards. Those for `last` come after all.
 */
export function mergeRules(own: string, added: readonly string[], last: readonly string[] = []): string {
  const before: string[] = [];
  const after: string[] = [];
  const wildcards: Rule[] = [];
  let comments: string[] = [];
  for (const line of own === "" ? [] : own.replace(/\n$/, "").split("\n")) {
    const rule = parseRule(line);
    comments.push(line);
    if (!rule) continue;
    // An exact rule does not overtake a wildcard that has been answering for it. A page that says "not found" has not.
    const isCovered = wildcards.some(({ from, status }) => status !== 404 && matchPath(from, rule.from));
    if (hasWildcard(rule)) wildcards.push(rule);
    (hasWildcard(rule) || isCovered ? after : before).push(...comments);
    comments = [];
  }
  (after.length > 0 ? after : before).push(...comments);
  return [...before, ...added, ...after, ...last].map((line) => `${line}\n`).join("");
}
