// Keeps the parts of a page that are marked data-live up to date, by asking for the page again. That works on any node.
const PAUSE_MS = 1500;

/** What each part last came as, since opening a call changes the page's own copy. @type {Map<string, string>} */
const lastHtml = new Map();

/** Leaves open what was open, and the focus where it was. @type {(old: Element, fresh: Element) => void} */
function replace(old, fresh) {
  const focused = old.contains(document.activeElement) ? document.activeElement : null;
  for (const { id } of old.querySelectorAll("details[open]")) fresh.querySelector(`#${id}`)?.setAttribute("open", "");
  old.replaceWith(fresh);
  if (focused === null) return;
  const nameOf = (/** @type {Element} */ element) => element.id || element.getAttribute("href") || element.textContent;
  const controls = /** @type {NodeListOf<HTMLElement>} */ (fresh.querySelectorAll("a, button, summary, pre"));
  [...controls].find((control) => nameOf(control) === nameOf(focused))?.focus({ preventScroll: true });
}

async function refresh() {
  const response = await fetch(location.href);
  if (!response.ok) return;
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  for (const old of document.querySelectorAll("[data-live]")) {
    const fresh = page.getElementById(old.id);
    if (fresh === null || fresh.outerHTML === lastHtml.get(old.id)) continue;
    lastHtml.set(old.id, fresh.outerHTML);
    replace(old, fresh);
  }
}

for (const part of document.querySelectorAll("[data-live]")) lastHtml.set(part.id, part.outerHTML);

while (document.querySelector("main [data-live]")) {
  await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
  // A node that is restarting will be back, or another will answer.
  if (!document.hidden && document.getSelection()?.isCollapsed !== false) await refresh().catch(() => {});
}

export {};
