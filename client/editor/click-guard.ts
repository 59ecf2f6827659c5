// Makes a double click act once. The second click may land on another button than the first did: on the copy's own
// Duplicate, on the Restore that replaced Trash, or on a dialog's Continue. So clicks are judged here, for all buttons.

/** The usual system setting for the longest gap within a double click. */
const DOUBLE_CLICK_MS = 500;
const SAME_SPOT_PIXELS = 8;

interface Click {
  readonly event: MouseEvent;
  readonly control: Element | null;
  /** The screen that was showing. */
  readonly url: string;
  /** Whether the click started an action, or answered the dialog of one. */
  isAction: boolean;
}

let last: Click | undefined;
let runningActions = 0;

const controlOf = ({ target }: Event): Element | null => (target as Element).closest("button, a");

function isRepeat(event: MouseEvent, { event: first, control, url }: Click): boolean {
  if (runningActions > 0 && control === controlOf(event)) return true;
  if (event.detail > 1) return true;
  // Touch screens may not count taps, so a quick tap at the same spot of a new screen is a repeat too.
  const distance = Math.hypot(event.clientX - first.clientX, event.clientY - first.clientY);
  const isQuick = event.timeStamp - first.timeStamp < DOUBLE_CLICK_MS;
  return (
    isQuick &&
    distance < SAME_SPOT_PIXELS &&
    url !== location.href &&
    controlOf(event)?.textContent === control?.textContent
  );
}

function judgeClick(event: MouseEvent): void {
  if (last?.isAction && last.control && isRepeat(event, last)) {
    event.preventDefault();
    event.stopImmediatePropagation();
    return;
  }
  const control = controlOf(event);
  const answersDialog = runningActions > 0 && Boolean(control?.closest("dialog"));
  last = { event, control, url: location.href, isAction: answersDialog };
}

export function guardClicks(): void {
  addEventListener("click", judgeClick, { capture: true });
  // After an edit, a second click on Save has something new to save.
  const forget = (): void => {
    last = undefined;
  };
  addEventListener("input", forget, { capture: true });
}

/** Runs an action. If a click has started the action, repeats of that click are ignored. */
export async function withClickGuard<T>(work: () => Promise<T>): Promise<T> {
  if (last && last.event.eventPhase !== Event.NONE) last.isAction = true;
  runningActions++;
  try {
    return await work();
  } finally {
    runningActions--;
  }
}
