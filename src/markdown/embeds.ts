const YOUTUBE = /^(?:(?:www|m)\.)?(?:youtube(?:-nocookie)?\.com|youtu\.be)$/;
const VIMEO = /^(?:(?:www|player)\.)?vimeo\.com$/;

/** `90`, `90s` or `1m30s` in seconds. */
function toSeconds(time: string | null): number {
  const [, hours = 0, minutes = 0, seconds = 0] =
    /^(?:(\d+)h)?(?:(\d+)m)?(?:(\d+)s?)?$/.exec(time ?? "") ?? [];
  return Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
}

/** The player that does least tracking, for the address of a YouTube or Vimeo video. */
export function embedUrl(address: string): string | undefined {
  if (!URL.canParse(address)) return undefined;
  const { hostname, pathname, searchParams } = new URL(address);
  if (YOUTUBE.test(hostname)) {
    const inPath = hostname === "youtu.be" ? /^\/([^/]+)/ : /^\/(?:embed|shorts|live|v)\/([^/]+)/;
    const id = searchParams.get("v") ?? inPath.exec(pathname)?.[1] ?? "";
    const start = toSeconds(searchParams.get("t") ?? searchParams.get("start"));
    if (/^[\w-]+$/.test(id))
      return `https://www.youtube-nocookie.com/embed/${id}${start ? `?start=${start}` : ""}`;
  } else if (VIMEO.test(hostname)) {
    const [, id, key] = /^(?:\/video|\/channels\/[\w-]+)?\/(\d+)(?:\/([0-9a-f]+))?\/?$/.exec(pathname) ?? [];
    if (id) return `https://player.vimeo.com/video/${id}?dnt=1${key ? `&h=${key}` : ""}`;
  }
  return undefined;
}
