// The reader's place: what a page keeps in its address, and how far it was scrolled.
import { useLocation } from "preact-iso/router";

/** A page's fields in the address, where Back and a reload find them. Changing them adds no step to go back through. */
export function useQuery(): [Record<string, string | undefined>, (changes: Record<string, string>) => void] {
  const { path, query, route } = useLocation();
  function change(changes: Record<string, string>): void {
    const fields = String(new URLSearchParams(Object.entries({ ...query, ...changes }).filter(([, value]) => value)));
    route(fields ? `${path}?${fields}` : path, true);
  }
  return [query, change];
}

/** Safari allows only so many changes of the history a second. */
const NOTE_AFTER_MILLISECONDS = 300;
/** A page that has been tall enough for this long has arrived. */
const SETTLED_MILLISECONDS = 1000;

let wanted: number | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;

/** Whether the page is on its way to where the reader left it. */
export function isReturning(): boolean {
  return wanted !== undefined;
}

function stopReturning(): void {
  wanted = undefined;
}

function notePlace(): void {
  clearTimeout(timer);
  stopReturning();
  if (history.state?.scrolled !== scrollY) history.replaceState({ scrolled: scrollY }, "");
}

function approach(): void {
  if (wanted === undefined) return;
  clearTimeout(timer);
  scrollTo({ top: wanted, behavior: "instant" });
  if (Math.abs(scrollY - wanted) < 1) timer = setTimeout(stopReturning, SETTLED_MILLISECONDS);
}

function returnToPlace(): void {
  clearTimeout(timer);
  wanted = history.state?.scrolled ?? (location.hash ? undefined : 0);
  approach();
}

/** The browser would scroll back at once, while the page is still empty. This follows the page as its parts arrive. */
export function keepPlaces(): void {
  history.scrollRestoration = "manual";
  addEventListener("scroll", () => {
    if (isReturning()) return;
    clearTimeout(timer);
    timer = setTimeout(notePlace, NOTE_AFTER_MILLISECONDS);
  });
  // Before the router hears of it, while the entry is still that of the page being left.
  addEventListener("click", (event) => (event.target as Element).closest?.("a, button") && notePlace(), true);
  for (const input of ["wheel", "pointerdown", "keydown"]) addEventListener(input, stopReturning, { passive: true });
  addEventListener("popstate", returnToPlace);
  new ResizeObserver(approach).observe(document.body);
  if (history.state) returnToPlace();
}
