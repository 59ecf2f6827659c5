// Tells this tab from others, and open tabs from closed ones. Each tab holds a Web Lock named after its id, which the
// browser releases however the tab ends.

const ID_KEY = "typecase:tab";
/** How long to wait for the page before a reload to release its lock. */
const RELOAD_WAIT_MS = 300;
const lockNameOf = (tab: string): string => `${ID_KEY}:${tab}`;

/** Browsers have no Web Locks on plain HTTP from another machine. */
const locks: LockManager | undefined = navigator.locks;
let ownId = sessionStorage.getItem(ID_KEY) ?? String(Math.random());

/** Takes the lock for as long as this page lives. Resolves to false if another tab has it. */
function claim(tab: string): Promise<boolean> {
  return new Promise((resolve) => {
    if (!locks) return resolve(true);
    const hold = (lock: Lock | null): Promise<never> | undefined => {
      resolve(lock !== null);
      return lock ? new Promise(() => undefined) : undefined;
    };
    locks.request(lockNameOf(tab), { ifAvailable: true }, hold).catch(() => resolve(true));
  });
}

async function claimId(): Promise<void> {
  // A duplicated tab starts with a copy of the session storage, and so with an id that is taken.
  if (!(await claim(ownId))) {
    await new Promise((resolve) => setTimeout(resolve, RELOAD_WAIT_MS));
    while (!(await claim(ownId))) ownId = String(Math.random());
  }
  sessionStorage.setItem(ID_KEY, ownId);
}

const idIsClaimed = claimId();

/** This tab's id, which lasts through reloads. Final once `findClosedTabs` has resolved. */
export const thisTab = (): string => ownId;

/** Resolves to a test of whether a tab is closed. Without Web Locks, every tab counts as open. */
export async function findClosedTabs(): Promise<(tab: string) => boolean> {
  await idIsClaimed;
  const held = (await locks?.query().catch(() => undefined))?.held;
  return (tab) => held !== undefined && !held.some(({ name }) => name === lockNameOf(tab));
}
