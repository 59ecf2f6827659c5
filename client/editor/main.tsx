import { render, type VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { EditorProblem } from "../../src/editor/protocol.js";
import { type App, AppContext, screenUrl, sectionNamed } from "./app.js";
import { Changes } from "./changes.js";
import { guardClicks, withClickGuard } from "./click-guard.js";
import { FormScreen } from "./form/form-screen.js";
import { Home } from "./home.js";
import { List } from "./list/list.js";
import { Library } from "./media.js";
import { Menu } from "./menu.js";
import { ProblemList } from "./parts/problem-list.js";
import { rememberScrolling, restoreScrolling, scrollToTop } from "./scroll.js";
import { Cancelled, call, problemsOf, useCall } from "./server.js";
import "./styles/index.css";

type ScreenParams = Readonly<Record<string, string | undefined>>;

const TOAST_DURATION_MS = 6000;
const currentParams = (): ScreenParams => Object.fromEntries(new URLSearchParams(location.search));

function screenFor(params: ScreenParams, { schema }: App): VNode {
  const section = sectionNamed(schema, params.list);
  if (params.file || params.new) return <FormScreen address={params} />;
  if (section) return <List section={section} initialQuery={{ ...params, list: section.name }} />;
  if (params.screen === "media") return <Library search={params.search} page={params.page} />;
  return params.screen === "changes" ? <Changes /> : <Home />;
}

/**
 * Tracks the screen that the URL names. `number` increases with each navigation, and is used as a key so that
 * the screen starts with fresh state.
 */
function useRouter(): [{ params: ScreenParams; number: number }, (href: string) => void] {
  const [visit, setVisit] = useState({ params: currentParams(), number: 0 });
  const readUrl = (): void => setVisit(({ number }) => ({ params: currentParams(), number: number + 1 }));
  function openUrl(href: string): void {
    history.pushState(null, "", href);
    scrollToTop();
    document.querySelector("main")?.focus({ preventScroll: true });
    readUrl();
  }
  useEffect(() => {
    rememberScrolling();
    addEventListener("popstate", () => {
      restoreScrolling();
      readUrl();
    });
    addEventListener("click", (event) => {
      const href = (event.target as Element).closest("a")?.getAttribute("href");
      if (!href?.startsWith("?") || event.metaKey || event.ctrlKey || event.shiftKey) return;
      event.preventDefault();
      openUrl(href);
    });
  }, []);
  return [visit, openUrl];
}

function Editor(): VNode {
  const [visit, openUrl] = useRouter();
  const [refreshCount, setRefreshCount] = useState(0);
  const [toast, setToast] = useState<{ text?: string; problems?: readonly EditorProblem[] }>({});
  const { result: schema, problems } = useCall("schema", {}, refreshCount);
  const refresh = (): void => setRefreshCount((last) => last + 1);

  // Other programs may change the files, so refresh whenever this window gets the focus.
  useEffect(() => addEventListener("focus", refresh), []);
  useEffect(() => {
    const timer = toast.text ? setTimeout(() => setToast({}), TOAST_DURATION_MS) : undefined;
    return () => clearTimeout(timer);
  }, [toast]);

  if (!schema) {
    return (
      <main class="page">
        {problems && <h1>The site cannot be loaded</h1>}
        <ProblemList problems={problems} showsLocation />
      </main>
    );
  }
  const app: App = {
    schema,
    refreshCount,
    navigate: (params) => openUrl(screenUrl(params)),
    async runAction(work) {
      setToast({});
      await withClickGuard(work).then(
        (text) => setToast({ text }),
        (error) =>
          setToast(
            error instanceof Cancelled ? { text: "Nothing was changed." } : { problems: problemsOf(error) },
          ),
      );
      refresh();
    },
  };
  const { params, number } = visit;
  return (
    <AppContext.Provider value={app}>
      <a class="skip" href="#main">
        Skip to the main part
      </a>
      <Menu params={params} />
      <main id="main" tabIndex={-1}>
        <div key={number}>{screenFor(params, app)}</div>
      </main>
      <aside class="toast" aria-label="Messages">
        <p role="status">{toast.text}</p>
        {schema.recoveryNotices.length > 0 && (
          <div role="alert">
            <ProblemList problems={schema.recoveryNotices} showsLocation />
            <button type="button" onClick={() => call("closeNotices", {}).then(refresh, refresh)}>
              Close
            </button>
          </div>
        )}
        {toast.problems && (
          <div role="alert">
            <strong>That was not done.</strong>
            <ProblemList problems={toast.problems} showsLocation />
            <button type="button" onClick={() => setToast({})}>
              Close
            </button>
          </div>
        )}
      </aside>
    </AppContext.Provider>
  );
}

guardClicks();
document.body.replaceChildren();
render(<Editor />, document.body);
