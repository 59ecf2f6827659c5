// Finds the parts of a published post that a membership plugin hides from visitors, such as
// `[private]…[/private]`. A static site would show them to everyone.

const PAYWALL = /<!-- wp:jetpack\/paywall\b[\s\S]*/;
/** Words that membership plugins use in the names of their shortcodes and blocks. */
const RESTRICTS =
  /(^|[/_-])(private|members?(hip|press)?|restrict(ed)?|protect(ed)?|access|not_public|logged[_-]?in|paywall|subscribers?|passster|content_control|mepr|s2if|pmpro|swpm|wlm)($|[/_-])/i;
/** Words that mark a name as harmless: `[team_member]` shows a person, and restricts nothing. */
const PEOPLE = /team|staff|list|directory|profile|card/i;
const ENCLOSING_SHORTCODE = /\[([a-z][\w-]*)(?=[\s\]])/gi;
const OPENING_BLOCK = /<!-- wp:([\w/-]+) (\{(?:(?!-->)[\s\S])*?\} )?(\/?)-->/g;
const HIDING_SETTING =
  /"blockVisibility":false|"hideBlock":true|"visibilityByRole":"(?!public|logged-out)|"UAGLoggedOut":true|"contentControls":\{"enabled":true/;

const isRestricting = (name: string): boolean => RESTRICTS.test(name) && !PEOPLE.test(name);

/** The end offset of the block that opens at `start`, allowing for nested blocks of the same name. */
function endOfBlock(html: string, name: string, start: number): number {
  const comments = new RegExp(`<!-- (/?)wp:${name} [^>]*?(/?)-->`, "g");
  comments.lastIndex = start;
  let depth = 0;
  for (const { 0: comment, 1: closing, 2: empty, index } of html.matchAll(comments)) {
    if (!empty) depth += closing ? -1 : 1;
    if (depth === 0) return index + comment.length;
  }
  return html.length;
}

/** The first restricted block or shortcode at or after `start`. */
function nextRestricted(html: string, start: number): { start: number; end: number } | undefined {
  const found: { start: number; end: number }[] = [];
  OPENING_BLOCK.lastIndex = start;
  ENCLOSING_SHORTCODE.lastIndex = start;
  for (const { 1: name = "", 2: settings = "", 3: isEmpty, index } of html.matchAll(OPENING_BLOCK)) {
    if (!(name.includes("/") && !isEmpty && isRestricting(name)) && !HIDING_SETTING.test(settings)) continue;
    found.push({ start: index, end: endOfBlock(html, name, index) });
    break;
  }
  for (const { 1: name = "", index } of html.matchAll(ENCLOSING_SHORTCODE)) {
    const closing = isRestricting(name) ? html.toLowerCase().indexOf(`[/${name.toLowerCase()}]`, index) : -1;
    if (closing < 0) continue;
    found.push({ start: index, end: closing + name.length + 3 });
    break;
  }
  return found.sort((a, b) => a.start - b.start)[0];
}

/**
 * Splits a text into the public part and the restricted parts. Passwords are removed from the restricted
 * parts.
 */
export function splitRestricted(text: string): { open: string; restricted: string[] } {
  const restricted: string[] = [];
  const take = (part: string): string => {
    restricted.push(part.replace(/(\spassword=)("[^"]*"|[^\s\]]+)/gi, '$1"(removed)"'));
    return "";
  };
  let open = text.replace(PAYWALL, take);
  for (let part = nextRestricted(open, 0); part; part = nextRestricted(open, part.start))
    open = open.slice(0, part.start) + take(open.slice(part.start, part.end)) + open.slice(part.end);
  return { open, restricted };
}
