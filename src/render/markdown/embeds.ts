const YOUTUBE = /^(?:(?:www|m)\.)?(?:youtube(?:-nocookie)?\.com|youtu\.be)$/;
const VIMEO = /^(?:(?:www|player)\.)?vimeo\.com$/;

/** Converts a video's start time, such as `90`, `90s` or `1m30s`, to seconds. */
function toSeconds(time: string | null): number {
  const [, hours = 0, minutes = 0, seconds = 0] =
    /^(?:(\d+)h)?(?:(\d+)m)?(?:(\d+)s?)?$/.exec(time ?? "") ?? [];
  return Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
}

/** Converts a YouTube or Vimeo link to the URL of its privacy-friendly player. Undefined for any other link. */
export function embedUrl(address: string): string | undefined {
  if (!URL.canParse(address)) return undefined;
  const { hostname, pathname, searchParams, hash } = new URL(address);
  if (YOUTUBE.test(hostname)) {
    const inPath = hostname === "youtu.be" ? /^\/([^/]+)/ : /^\/(?:embed|shorts|live|v)\/([^/]+)/;
    const id = searchParams.get("v") ?? inPath.exec(pathname)?.[1] ?? "";
    const start = toSeconds(searchParams.get("t") ?? searchParams.get("start"));
    const list = searchParams.get("list") ?? "";
    if (/^(videoseries)?$/.test(id) && /^[\w-]+$/.test(list))
      return `https://www.youtube-nocookie.com/embed/videoseries?list=${list}`;
    if (/^[\w-]+$/.test(id))
      return `https://www.youtube-nocookie.com/embed/${id}${start ? `?start=${start}` : ""}`;
  } else if (VIMEO.test(hostname)) {
    const [, id, key = searchParams.get("h")] =
      /^(?:\/video|\/channels\/[\w-]+)?\/(\d+)(?:\/([0-9a-f]+))?\/?$/.exec(pathname) ?? [];
    const start = toSeconds(hash.replace("#t=", ""));
    const options = `${key ? `&h=${encodeURIComponent(key)}` : ""}${start ? `#t=${start}s` : ""}`;
    if (id) return `https://player.vimeo.com/video/${id}?dnt=1${options}`;
  }
  return undefined;
}
