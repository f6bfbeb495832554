// Elements and controls. Strings always become text nodes, never markup.

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.flat().filter((child) => child != null));
  return made;
}

/** A folded section. Its hint says what a reader would find there. */
function section(id, { title, hint }, ...children) {
  const summary = element("summary", {}, element("h2", {}, title), element("span", {}, hint));
  return element("section", { id }, element("details", { className: "fold" }, summary, ...children));
}

const caption = (text) => element("p", { className: "caption" }, text);

/** A drop-down list that knows its chosen item. With nothing to choose, it has no node. */
function choice(label, items, onChange, { name = String, initial = items[0] } = {}) {
  const options = items.map((item) => element("option", {}, name(item)));
  const list = element("select", { onchange: onChange }, options);
  list.selectedIndex = Math.max(0, items.indexOf(initial));
  return {
    node: items.length > 1 ? element("label", {}, `${label} `, list) : null,
    get value() {
      return items[list.selectedIndex];
    },
  };
}

/** A choice between the pages of a long list. */
function pages(label, items, perPage, onChange) {
  const starts = Array.from({ length: Math.ceil(items.length / perPage) }, (_, p) => p * perPage);
  const name = (start) =>
    `${start + 1} to ${Math.min(items.length, start + perPage)} of ${items.length}`;
  const start = choice(label, starts, onChange, { name });
  return {
    node: start.node,
    get value() {
      return items.slice(start.value, start.value + perPage);
    },
  };
}

function downloadButton(label, fileName, type, contents) {
  const onclick = () => {
    const href = URL.createObjectURL(new Blob([contents()], { type }));
    const download = `${outline.name}-${fileName}`.replace(/[^\p{L}\p{N}._-]/gu, "_");
    element("a", { href, download }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  };
  return element("button", { className: "last", type: "button", onclick }, label);
}

/** A warning if the report holds only a part of one of these tables. */
function excerptNote(...names) {
  const cut = names.filter((name) => tables.get(name)?.complete === false);
  if (cut.length === 0) {
    return null;
  }
  const parts = cut.map((name) => `the first ${number(rowsOf(name).length)} rows of ${name}/`);
  const text = `To stay small, this file holds only ${parts.join(" and ")}.`;
  return element("p", { className: "note" }, text);
}
