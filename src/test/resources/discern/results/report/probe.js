// Appended to a report by the browser test. It works every control as a reader would, and leaves
// what it saw as JSON in #probe.

const faults = new Set();
const downloads = new Map();
const all = (selector, root = document) => [...root.querySelectorAll(selector)];

/** Slanted labels have boxes that overlap although their letters do not. */
const isSlanted = (text) => Math.abs(text.getCTM().a * text.getCTM().b) > 0.01;

function inspectFigures() {
  for (const svg of all(".figure svg")) {
    const section = svg.closest("section").id;
    const frame = svg.getBoundingClientRect();
    const labels = all("text", svg)
      .filter((text) => text.textContent.trim() !== "")
      .map((text) => ({
        text: text.textContent,
        box: text.getBoundingClientRect(),
        slanted: isSlanted(text),
      }));
    if (/NaN|undefined/.test(svg.outerHTML.replace(/base64,[^"]*/g, ""))) {
      faults.add(`${section}: a value is missing`);
    }
    labels.forEach(({ text, box, slanted }, i) => {
      const beyond = [frame.left - box.left, box.right - frame.right, box.bottom - frame.bottom];
      if (Math.max(...beyond) > 1) {
        faults.add(`${section}: '${text}' is cut off`);
      }
      for (const other of slanted ? [] : labels.slice(0, i).filter((each) => !each.slanted)) {
        const across = Math.min(box.right, other.box.right) - Math.max(box.left, other.box.left);
        const down = Math.min(box.bottom, other.box.bottom) - Math.max(box.top, other.box.top);
        if (across > 1 && down > 2) {
          faults.add(`${section}: '${text}' overlaps '${other.text}'`);
        }
      }
    });
  }
}

/** Tries the first options of each list, which may replace the lists after it. */
function chooseAll(selector, then) {
  for (let s = 0; s < all(selector).length; s++) {
    const { length, selectedIndex } = all(selector)[s];
    const others = [...Array(Math.min(length, 3)).keys()].filter((i) => i !== selectedIndex);
    for (const index of [...others, selectedIndex]) {
      all(selector)[s].selectedIndex = index;
      all(selector)[s].dispatchEvent(new Event("change"));
      then();
    }
  }
}

function pointAtHeatMap() {
  const cell = all("#differences svg text").find((text) => /^[+−]\d/.test(text.textContent));
  if (!cell) {
    return "";
  }
  const holder = cell.closest(".figure");
  echarts
    .getInstanceByDom(holder)
    .dispatchAction({ type: "showTip", seriesIndex: 0, dataIndex: 0 });
  return holder.lastElementChild.textContent;
}

const opening = document.body.innerText;
for (const details of all("details")) {
  details.open = true;
  details.dispatchEvent(new Event("toggle"));
}

// Catches each download before the browser would save it.
let offered;
URL.createObjectURL = () => "#";
window.Blob = function (parts) {
  offered = parts.join("");
};
HTMLAnchorElement.prototype.click = function () {
  downloads.set(this.download, offered);
};
all("main button").forEach((button) => button.click());

const tooltip = pointAtHeatMap();
const sections = all("section").map((section) => section.id);
const text = document.body.innerText;
inspectFigures();
chooseAll("main select", inspectFigures);
chooseAll("nav select", inspectFigures);
all("img, iframe, b").forEach((tag) => faults.add(`text became a ${tag.localName} element`));
if (document.documentElement.scrollWidth > innerWidth) {
  faults.add("the page is wider than the window");
}

const seen = {
  faults: [...faults],
  sections,
  opening,
  text,
  tooltip,
  downloads: Object.fromEntries(downloads),
};
const result = Object.assign(document.createElement("pre"), { id: "probe" });
result.textContent = encodeURIComponent(JSON.stringify(seen));
document.body.replaceChildren(result);
