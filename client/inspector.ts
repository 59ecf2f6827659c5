type Row = [label: string, lines: string[]];

const STATE_KEY = "typecase:inspector";
const STATUS_NAMES: Readonly<Record<string, string>> = {
  draft: "Draft",
  pending: "Pending",
  future: "Scheduled",
};

function element<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  properties: Partial<HTMLElementTagNameMap[Name]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Name] {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

async function loadRows(list: HTMLElement, tools: string): Promise<void> {
  const response = await fetch(`${tools}inspect?${new URLSearchParams({ url: location.pathname })}`);
  const { rows = [] }: { rows?: Row[] } = response.ok ? await response.json() : {};
  const describe = ([label, lines]: Row) => [element("dt", {}, label), element("dd", {}, lines.join("\n"))];
  list.replaceChildren(...rows.flatMap(describe));
}

/**
 * Adds the "Inspect" button, which shows the page's source and template. A shadow root keeps the site's CSS from
 * affecting it.
 */
export function showInspector(tools: string, page: DOMStringMap): void {
  const { status, notice, edit } = page;
  const warnings = Number(page.warnings);
  const editLink = element("a", { className: "edit", href: `${tools}admin/${edit}`, hidden: !edit }, "Edit");
  const list = element("dl", {});
  const panel = element(
    "div",
    { className: "panel" },
    list,
    element("a", { href: tools }, "Overview of the site"),
  );
  const toggle = element("button", { type: "button" }, warnings ? `Inspect ⚠ ${warnings}` : "Inspect");
  const dismiss = element("button", { type: "button", ariaLabel: "Dismiss the inspector" }, "×");
  const badge = status ? [element("strong", { className: "status" }, STATUS_NAMES[status] ?? status)] : [];
  const notices = notice
    ? [
        element(
          "a",
          { className: "notice", href: tools },
          element("strong", {}, "A draft has errors"),
          notice,
        ),
      ]
    : [];

  /**
   * Sets the inspector to "open", "closed" or "dismissed", and remembers that for this tab. A post's status badge
   * stays visible in every state.
   */
  function show(state: string): void {
    sessionStorage.setItem(STATE_KEY, state);
    panel.hidden = state !== "open";
    toggle.ariaExpanded = String(state === "open");
    toggle.hidden = state === "dismissed";
    editLink.hidden = !edit || state === "dismissed";
    dismiss.hidden = state === "dismissed";
    if (state === "open") loadRows(list, tools);
  }
  toggle.addEventListener("click", () => show(panel.hidden ? "open" : "closed"));
  dismiss.addEventListener("click", () => show("dismissed"));
  show(sessionStorage.getItem(STATE_KEY) ?? "closed");

  const host = Object.assign(document.createElement("typecase-inspector"), { hidden: true });
  const styles = element("link", { rel: "stylesheet", href: `${tools}tools.css` });
  styles.addEventListener("load", () => host.removeAttribute("hidden"));
  const bar = element("div", { className: "bar" }, ...badge, editLink, toggle, dismiss);
  const inspector = element(
    "aside",
    { className: "tools inspector", ariaLabel: "Typecase inspector" },
    ...notices,
    panel,
    bar,
  );
  host.attachShadow({ mode: "open" }).append(styles, inspector);
  document.documentElement.append(host);
}
