// What all figures share: colours, a legend, a grid of panels, and the SVG download.

const INK = "#1f2933";
const SOFT = "#59636e";
const RULE = "#e4e8ec";
const FONT = "Helvetica, Arial, sans-serif";
const FONT_SIZE = 12;

/** Okabe and Ito's colours without their yellow, then some of Paul Tol's. Shapes differ too. */
const COLOURS = [
  "#0072b2",
  "#e69f00",
  "#009e73",
  "#cc79a7",
  "#d55e00",
  "#56b4e9",
  "#000000",
  "#882255",
  "#999933",
  "#332288",
  "#888888",
];
const SHAPES = ["circle", "rect", "triangle", "diamond"];

const lookOf = (index) => ({
  colour: COLOURS[index % COLOURS.length],
  shape: SHAPES[index % SHAPES.length],
});
const pipelineLook = (pipeline) => lookOf(outline.pipelines.indexOf(pipeline));

const textWidth = (text) => echarts.format.getTextRect(text, `${FONT_SIZE}px ${FONT}`).width;
const widest = (texts) => Math.max(0, ...texts.map(textWidth));

/** Cuts text to a width in the middle, as names often differ only at their ends. */
function shorten(text, width) {
  const letters = [...text.replace(/\s+/g, " ")];
  let short = letters.join("");
  for (let kept = Math.min(80, letters.length >> 1); kept > 0 && textWidth(short) > width; kept--) {
    short = `${letters.slice(0, kept).join("")}…${letters.slice(-kept).join("")}`;
  }
  return short;
}

/** An axis of labels. ECharts sees only their numbers, so that any two texts may be equal. */
function categoryAxis(labels, more = {}) {
  return {
    type: "category",
    data: labels.map((_, i) => String(i)),
    axisTick: { show: false },
    axisLine: { show: false },
    ...more,
    axisLabel: { color: INK, interval: 0, formatter: (i) => labels[i], ...more.axisLabel },
  };
}

/** An axis with round ends around some values; a score between 0 and 1 stays between them. */
function valueAxis(values, { fraction = false, ticks = 4 } = {}) {
  const known = values.filter((value) => value != null);
  const inside = fraction ? known.map((value) => Math.min(1, Math.max(0, value))) : known;
  const low = inside.reduce((a, b) => Math.min(a, b), inside[0] ?? 0);
  const high = inside.reduce((a, b) => Math.max(a, b), inside[0] ?? 1);
  const rough = Math.max(high - low, 1e-4 * Math.abs(high)) / ticks || 0.1;
  const power = 10 ** Math.floor(Math.log10(rough));
  const interval = power * [1, 2, 5, 10].find((step) => step * power >= rough * 0.8);
  const round = (steps) => Number((steps * interval).toPrecision(12));
  let first = Math.floor(low / interval + 1e-9);
  let last = Math.ceil(high / interval - 1e-9);
  if (first === last) {
    [first, last] = last > 0 ? [last - 1, last] : [first, first + 1];
  }
  const decimals = Math.min(12, Math.max(0, -Math.floor(Math.log10(interval) + 1e-9)));
  return {
    type: "value",
    min: round(first),
    max: round(last),
    interval,
    axisLine: { show: false },
    axisTick: { show: false },
    axisLabel: { color: SOFT, formatter: (value) => withMinus(value.toFixed(decimals)) },
    splitLine: { lineStyle: { color: RULE } },
  };
}

/** A legend of entries {label, shape, dashed} at the top. Entry i stands for the series named i. */
function legendOf(entries, width) {
  const labels = entries.map((entry) => shorten(entry.label, 300));
  let lines = entries.length > 0 ? 1 : 0;
  let used = 0;
  for (const label of labels) {
    const needed = textWidth(label) + 46;
    if (used + needed > width - 40) {
      lines++;
      used = 0;
    }
    used += needed;
  }
  const legend = {
    top: 4,
    width: width - 20,
    itemGap: 14,
    itemHeight: 10,
    data: entries.map((_, i) => String(i)),
    formatter: (i) => labels[i],
    textStyle: { color: INK },
  };
  return { legend, height: lines * 26 };
}

/** Lays out titled panels in rows; the margins leave room for each panel's axes. */
function panelGrid(titles, { width, top, across, height, left, bottom }) {
  const columns = Math.max(1, Math.min(titles.length, across));
  const each = width / columns;
  const above = titles.some((title) => title !== "") ? 32 : 12;
  const pitch = above + height + bottom;
  const grid = titles.map((_, i) => ({
    left: (i % columns) * each + left,
    top: top + Math.floor(i / columns) * pitch + above,
    width: each - left - 24,
    height,
  }));
  const title = titles.map((text, i) => ({
    text: shorten(text, (each - left) * 0.88),
    left: grid[i].left - 5,
    top: grid[i].top - 28,
    textStyle: { color: INK, fontSize: FONT_SIZE + 1, fontWeight: "bold" },
  }));
  return { grid, title, height: top + Math.ceil(titles.length / columns) * pitch };
}

/** A data item's tooltip, from the lines in its `tip`. */
function tooltipOf({ data }) {
  const lines = data?.tip?.filter((line) => line) ?? [];
  return lines.length === 0 ? "" : element("div", {}, ...lines.map((l) => element("div", {}, l)));
}

/** A drawing as a file that can be scaled. */
function svgFile(drawing) {
  const copy = drawing.cloneNode(true);
  copy.removeAttribute("style");
  copy.setAttribute("viewBox", `0 0 ${copy.getAttribute("width")} ${copy.getAttribute("height")}`);
  return `${new XMLSerializer().serializeToString(copy)}\n`;
}

/**
 * A chart under a line of controls. `plan(width)` gives its height and its ECharts option, and is
 * asked again on `redraw` and when the page's width changes.
 */
function figure(name, plan) {
  const holder = element("div", { className: "figure" });
  const controls = element("div", { className: "controls" });
  const svg = () => svgFile(holder.querySelector("svg"));
  const button = downloadButton("Download SVG", `${name}.svg`, "image/svg+xml", svg);
  let chart = null;
  const redraw = () => {
    const width = Math.max(560, document.querySelector("main").clientWidth);
    const { height, ...option } = plan(width);
    chart?.dispose();
    chart = echarts.init(holder, null, { renderer: "svg", width, height });
    chart.setOption({
      animation: false,
      backgroundColor: "#fff",
      textStyle: { fontFamily: FONT, fontSize: FONT_SIZE },
      tooltip: { confine: true, formatter: tooltipOf, textStyle: { fontSize: FONT_SIZE + 1 } },
      ...option,
    });
  };
  const setControls = (...choices) =>
    controls.replaceChildren(...choices.map((each) => each.node).filter(Boolean), button);
  setControls();
  holder.redraw = redraw;
  return { nodes: [controls, holder], redraw, setControls };
}

function drawFigures(within = document) {
  within.querySelectorAll(".figure").forEach((holder) => holder.redraw());
}
