// Keeps the parts of a page that are marked data-live up to date, by asking for the page again. That works on any node.
import "./controls.js";
import { update } from "./update.js";

const PAUSE_MS = 1500;

/** Says what keeps the page from being current, or nothing. @type {(text: string, link?: string) => void} */
function report(text, link = "") {
  const trouble = /** @type {HTMLElement} */ (document.getElementById("trouble"));
  if (trouble.dataset.text === text) return;
  trouble.dataset.text = text;
  const card = Object.assign(document.createElement("p"), { className: "card failure", textContent: `${text} ` });
  // In a tab of its own, so that what has been typed here is not lost.
  if (link) card.append(Object.assign(document.createElement("a"), { href: "/", target: "_blank", textContent: link }));
  trouble.replaceChildren(...(text ? [card] : []));
}

/** @type {(page: Document) => void} */
function show(page) {
  for (const old of document.querySelectorAll("[data-live]")) {
    const fresh = page.getElementById(old.id);
    if (fresh !== null) update(old, fresh);
  }
  // A new login in another tab has changed it.
  for (const field of document.querySelectorAll("[name=form_token]")) {
    field.setAttribute("value", page.body.dataset.formToken ?? "");
  }
}

async function refresh() {
  const response = await fetch(document.querySelector("#content [data-live]") ? location.href : "/status");
  if (response.status === 401) return report("Your login has ended, so this page is not current.", "Log in again");
  if (!response.ok) return report(`This page is not current: the gateway answers with status ${response.status}.`);
  show(new DOMParser().parseFromString(await response.text(), "text/html"));
  report("");
}

// The notice of what a form did is no part of an address that is shared or loaded again.
const address = new URL(location.href);
if (address.searchParams.has("done")) {
  address.searchParams.delete("done");
  history.replaceState(null, "", address);
}

while (document.body.dataset.formToken) {
  await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
  // A node that is restarting will be back, or another will answer.
  if (!document.hidden)
    await refresh().catch(() => report("The gateway does not answer, so this page is not current."));
}
