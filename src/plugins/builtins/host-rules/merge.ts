import { hasWildcard, matchPath, parseRule, type Rule } from "./rules.js";

/**
 * Merges generated rules into the site's own `_redirects`. Hosts use the first rule that matches, and Cloudflare
 * reads only 100 rules from the first wildcard on. So `added` goes after the site's exact rules and before its
 * wildcards, and `last` goes at the end.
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
    // An exact rule that an earlier wildcard already matches must stay below that wildcard, or the site's behaviour
    // would change. A 404 wildcard does not count, because it is only a fallback.
    const isCovered = wildcards.some(({ from, status }) => status !== 404 && matchPath(from, rule.from));
    if (hasWildcard(rule)) wildcards.push(rule);
    (hasWildcard(rule) || isCovered ? after : before).push(...comments);
    comments = [];
  }
  (after.length > 0 ? after : before).push(...comments);
  return [...before, ...added, ...after, ...last].map((line) => `${line}\n`).join("");
}
