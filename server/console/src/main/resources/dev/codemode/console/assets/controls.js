// What makes the pages' own links, forms and sections quicker to use. All of them work without it.

/** Fills the target with the part of another page that the address names. @type {(target: Element, address: URL) => Promise<void>} */
async function load(target, address) {
  const page = new DOMParser().parseFromString(await (await fetch(address)).text(), "text/html");
  const part = page.getElementById(address.hash.slice(1)) ?? page.querySelector("[role=alert]");
  if (part === null) return;
  part.removeAttribute("id");
  target.replaceChildren(...(target.id ? part.childNodes : [part]));
  target.setAttribute("data-loaded", "");
}

function openLinkedSection() {
  const section = document.getElementById(location.hash.slice(1));
  if (!(section instanceof HTMLDetailsElement)) return;
  section.open = true;
  section.querySelector("summary")?.focus();
}

// If the gateway does not answer, the section keeps its link, and the page says so anyway.
document.addEventListener(
  "toggle",
  ({ target }) => {
    if (!(target instanceof HTMLDetailsElement) || !target.open) return;
    target.querySelector(":scope.confirm > form")?.scrollIntoView({ block: "nearest" });
    const body = target.querySelector(":scope > [data-load]:not([data-loaded])");
    const link = body?.querySelector("a");
    if (body && link) load(body, new URL(link.href)).catch(() => {});
  },
  true,
);

// A search beside a form must not leave the page.
document.addEventListener("submit", (event) => {
  const form = /** @type {HTMLFormElement} */ (event.target);
  const part = document.getElementById(form.dataset.part ?? "");
  if (part === null) return;
  event.preventDefault();
  const query = new URLSearchParams([...new FormData(form)].map(([name, value]) => [name, String(value)]));
  load(part, new URL(`${form.action}?${query}#${part.id}`)).catch(() => {});
});

// The second click of a double click may land on whatever has come under the pointer since the first.
document.addEventListener(
  "click",
  (event) => {
    if (event.detail > 1 && event.target instanceof Element && event.target.closest("button, .button")) {
      event.preventDefault();
    }
  },
  true,
);

document.addEventListener("keydown", ({ key }) => {
  const question = /** @type {HTMLDetailsElement | null} */ (document.querySelector(".confirm[open]"));
  if (key !== "Escape" || question === null) return;
  question.open = false;
  question.querySelector("summary")?.focus();
});

addEventListener("hashchange", openLinkedSection);
openLinkedSection();

export {};
