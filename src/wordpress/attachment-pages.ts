import { redirectPage } from "../render/redirect-page.js";
import { encodePath } from "../support/urls.js";
import type { NewSite } from "./infer/site.js";
import type { Media } from "./media.js";
import { hasPage } from "./new-content.js";
import type { Survey } from "./survey.js";

export interface FileRedirect {
  readonly path: string;
  readonly title: string;
  readonly attachmentUrl: string;
}

/**
 * WordPress gives each attachment a page. This adds that page's path to the parent post's aliases, and
 * returns the attachments that have no such post, which should redirect to their files.
 */
export function claimAttachmentPages(
  { byType, site: old }: Survey,
  { targets, paths }: NewSite,
): FileRedirect[] {
  return (byType.get("attachment") ?? []).flatMap(({ link, parent, title, attachmentUrl }) => {
    const path = old.pageOf(link);
    const post = targets.postById(parent);
    if (path === undefined || (post && !hasPage(post)) || !paths.claim(path)) return [];
    if (!post || post.introducesArchive) return { path, title, attachmentUrl };
    post.aliases.push(path);
    return [];
  });
}

/**
 * The files for `static/` that redirect attachment pages to their uploads: `_redirects` for hosts that
 * support it, and an HTML redirect page for all other hosts.
 */
export function redirectFiles(
  redirects: readonly FileRedirect[],
  media: Media,
  { site }: Survey,
): [string, string][] {
  const base = site.url.pathname.slice(0, -1);
  const moves = redirects.flatMap(({ path, title, attachmentUrl }) => {
    const file = media.fileAt(attachmentUrl);
    const isPublished = file?.isPublic ?? /^https?:\/\/\S+$/.test(attachmentUrl);
    return isPublished ? { path, title, url: file ? base + encodePath(file.path) : attachmentUrl } : [];
  });
  if (moves.length === 0) return [];
  const rules = moves.map(({ path, url }) => `${base}${encodePath(path)} ${url} 301\n`);
  return [
    ["static/_redirects", `# WordPress's pages for attachments\n${rules.join("")}`],
    ...moves.map(({ path, title, url }): [string, string] => [
      `static${path}${path.endsWith("/") ? "index.html" : ""}`,
      redirectPage({
        language: "en",
        title,
        url,
        canonical: new URL(url, site.url).href,
        text: "This is now at",
      }),
    ]),
  ];
}
