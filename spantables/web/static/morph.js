// Makes an element's children like some HTML, so that the focus, the scrolling and what is being typed stay.
// The children and the marks of [data-kept], and the value of [data-own], belong to the browser.

// Controls whose value may differ from their HTML.
const touched = new Set();
document.addEventListener("input", ({ target }) => {
  for (const control of target.name ? document.getElementsByName(target.name) : [target]) touched.add(control);
}, true);

export function morph(element, html, isBeingEdited = () => false) {
  const template = document.createElement("template");
  template.innerHTML = html;
  children(element, template.content, isBeingEdited);
}

function children(old, fresh, isBeingEdited) {
  const wanted = [...fresh.childNodes].filter((node) => !isBetweenIds(node));
  const ids = new Set(wanted.map((node) => node.id));
  // First, so that what stays need not move: moving an element takes the focus from it.
  for (const node of [...old.childNodes]) if (node.id ? !ids.has(node.id) : isBetweenIds(node)) node.remove();
  const byId = new Map([...old.children].map((node) => [node.id, node]));
  let next = old.firstChild;
  for (const node of wanted) {
    while (node.id && byId.has(node.id) && next && !next.id) next = removed(next);
    const twin = node.id ? byId.get(node.id) : next?.id ? null : next;
    if (twin?.nodeName !== node.nodeName) {
      old.insertBefore(node, next);
      continue;
    }
    if (twin === next) next = next.nextSibling;
    else old.insertBefore(twin, next);
    update(twin, node, isBeingEdited);
  }
  while (next) next = removed(next);
}

function isBetweenIds(node) {
  return node.nodeType === Node.TEXT_NODE && node.data.includes("\n") && !node.data.trim() && Boolean(node.nextSibling?.id);
}

function removed(node) {
  const following = node.nextSibling;
  node.remove();
  return following;
}

function update(old, fresh, isBeingEdited) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.data !== fresh.data) old.data = fresh.data;
    return;
  }
  if (old.localName === "template") return old.replaceWith(fresh);
  if (old.isEqualNode(fresh) && ![...touched].some((control) => old.contains(control))) return;
  const isControl = old.matches("input, select, textarea");
  const { value, checked } = isControl && (old.matches("[data-own]") || isBeingEdited(old)) ? old : fresh;
  if (fresh.matches("[data-faulty]") && !old.matches("[data-faulty]")) old.open = true;
  const isKept = old.matches("[data-kept]");
  for (const { name } of isKept ? [] : [...old.attributes]) {
    if (name !== "open" && !fresh.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (name !== "open" && old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  if (!isKept) children(old, fresh, isBeingEdited);
  if (isControl && old.type !== "file") {
    if (old.value !== value) old.value = value;
    if ("checked" in old) old.checked = checked;
  }
}
