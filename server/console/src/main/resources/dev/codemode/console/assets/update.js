// Changes a part of the page in place to be like a fresh copy. What stays keeps its focus, its scroll and its selection.

/** @type {(node: Node) => string} */
const idOf = (node) => (node instanceof Element ? (node.getAttribute("id") ?? "") : "");

/** The first node from here on that stands for the fresh one. @type {(from: ChildNode | null, fresh: Node) => ChildNode | null} */
function counterpart(from, fresh) {
  if (!(fresh instanceof Element)) return from?.nodeType === fresh.nodeType ? from : null;
  for (let node = from; node !== null; node = node.nextSibling) {
    if (node.nodeName === fresh.nodeName && idOf(node) === idOf(fresh)) return node;
    if (idOf(node) && !idOf(fresh)) break;
  }
  return null;
}

/** @type {(old: Element, fresh: Element) => void} */
function updateAttributes(old, fresh) {
  for (const name of new Set([...old.getAttributeNames(), ...fresh.getAttributeNames()])) {
    const value = fresh.getAttribute(name);
    if (name === "open" || value === old.getAttribute(name)) continue;
    if (value === null) old.removeAttribute(name);
    else old.setAttribute(name, value);
  }
}

/** Nothing is moved, since that would take the focus away. @type {(old: Element, fresh: Element) => void} */
function updateChildren(old, fresh) {
  const wanted = new Set([...fresh.children].map(idOf));
  for (const child of [...old.children]) if (idOf(child) && !wanted.has(idOf(child))) child.remove();
  let next = old.firstChild;
  const removeUpTo = (/** @type {Node | null} */ end) => {
    while (next !== null && next !== end) {
      const going = next;
      next = next.nextSibling;
      going.remove();
    }
  };
  for (const child of [...fresh.childNodes]) {
    const kept = counterpart(next, child);
    if (kept === null) {
      old.insertBefore(child, next);
    } else {
      removeUpTo(kept);
      next = kept.nextSibling;
      update(kept, child);
    }
  }
  removeUpTo(null);
}

/** @type {(old: Node, fresh: Node) => void} */
export function update(old, fresh) {
  if (!(old instanceof Element && fresh instanceof Element)) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    return;
  }
  // A form keeps the key that makes it act once, and a section what it has loaded.
  const isKept = old.matches("[name=once]") || (old.matches("[data-loaded]") && fresh.matches("[data-load]"));
  if (isKept || old.isEqualNode(fresh)) return;
  updateAttributes(old, fresh);
  updateChildren(old, fresh);
}
