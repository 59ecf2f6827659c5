import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { useApp } from "../app.js";
import type { LivePreview } from "./use-live-preview.js";
import { useForm } from "./values.js";

/**
 * The frame that shows the rendered page. The site's scripts do not run in it. An update replaces only the
 * body, unless the styles have changed, so that the page neither flickers nor scrolls.
 */
function Page({ html, url }: { html: string; url: string | undefined }): VNode {
  const frame = useRef<HTMLIFrameElement>(null);
  const [page, setPage] = useState<Document>();

  useEffect(() => {
    if (!page) return;
    // Use the frame's `DOMParser`. The editor's own would apply the editor's content security policy.
    const fresh = new (page.defaultView as typeof window).DOMParser().parseFromString(html, "text/html");
    for (const script of fresh.querySelectorAll("script, meta[http-equiv]")) script.remove();
    fresh.head.prepend(Object.assign(fresh.createElement("base"), { href: url ?? "/" }));
    const stylesOf = ({ head }: Document): string =>
      [...head.querySelectorAll("link[rel~=stylesheet], style")].map((each) => each.outerHTML).join();
    for (const { name, value } of fresh.documentElement.attributes)
      page.documentElement.setAttribute(name, value);
    if (stylesOf(page) !== stylesOf(fresh) || !page.querySelector("base")) page.head.replaceWith(fresh.head);
    page.body.replaceWith(fresh.body);
  }, [html, page]);

  function onLoad(): void {
    const loaded = frame.current?.contentDocument ?? undefined;
    for (const name of ["click", "submit"]) loaded?.addEventListener(name, (event) => event.preventDefault());
    setPage(loaded);
  }

  return <iframe ref={frame} title="Preview" src="blank" sandbox="allow-same-origin" onLoad={onLoad} />;
}

/** The pane beside the Markdown editor. Shows the rendered page, or the original of a translation. */
export function Preview({ preview }: { preview: LivePreview }): VNode {
  const { opened, facts } = useForm();
  const { original } = opened;
  const [language] = useApp().schema.languages;
  const [showsOriginal, setShowsOriginal] = useState(original !== undefined);
  const hasNoPage = preview.hasLoaded && !preview.html;
  return (
    <div class="pane">
      <div class="pane-bar tabs">
        {original && (
          <button type="button" aria-pressed={showsOriginal} onClick={() => setShowsOriginal(true)}>
            Original
          </button>
        )}
        <button type="button" aria-pressed={!showsOriginal} onClick={() => setShowsOriginal(false)}>
          Preview
        </button>
      </div>
      {showsOriginal && original && (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so a keyboard must reach it
        <div class="original" tabIndex={0} lang={language?.code} dir={language?.direction}>
          <strong>{original.title}</strong>
          {original.body}
        </div>
      )}
      {!showsOriginal && preview.html && <Page html={preview.html} url={facts.url} />}
      {!showsOriginal && hasNoPage && <p class="empty">It has no page as it stands.</p>}
    </div>
  );
}
