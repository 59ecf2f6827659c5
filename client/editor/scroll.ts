/** How far each screen was scrolled, by its query string. */
const positions = new Map<string, number>();
let stopRestoring: (() => void) | undefined;

/** Starts remembering scroll positions. The browser's own restoring comes too early: before a screen has its data. */
export function rememberScrolling(): void {
  history.scrollRestoration = "manual";
  addEventListener("scroll", () => {
    if (!stopRestoring) positions.set(location.search, scrollY);
  });
  for (const input of ["wheel", "pointerdown", "keydown"]) addEventListener(input, () => stopRestoring?.());
}

export function scrollToTop(): void {
  stopRestoring?.();
  positions.delete(location.search);
  scrollTo(0, 0);
}

/** Scrolls to where the current screen was left, and again whenever it grows, until the user takes over. */
export function restoreScrolling(): void {
  stopRestoring?.();
  const top = positions.get(location.search) ?? 0;
  const observer = new ResizeObserver(() => scrollTo(0, top));
  observer.observe(document.querySelector("main") ?? document.body);
  stopRestoring = () => {
    observer.disconnect();
    stopRestoring = undefined;
  };
}
