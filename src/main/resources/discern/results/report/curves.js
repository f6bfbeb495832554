// Panels of lines with bands: scores against the training size or a grid axis.

const LEGEND_KEY = ["label", "dashed"];

/** With more lines than these, the axis spans the means alone, and bands may run off it. */
const CROWDED = 7;

/** The pixels of each line's lane of bars, between a panel and its axis. */
const LANE = 7;

/**
 * Where values lie on the horizontal axis: by their logarithm if they span a factor of eight. Among
 * counts, a 0 then stands a step before the others.
 */
function scaleOf(values, linear) {
  const sorted = distinct(values).sort((a, b) => a - b);
  const evenlySpaced = sorted.length > 3 && sorted[sorted.length >> 1] > 0.4 * sorted.at(-1);
  const least = sorted[sorted[0] === 0 && sorted.every(Number.isInteger) ? 1 : 0];
  const logarithmic = !linear && least > 0 && sorted.at(-1) >= 8 * least && !evenlySpaced;
  const at = logarithmic ? (value) => Math.log(value || least / 2.5) : (value) => value;
  const margin = 0.04 * (at(sorted.at(-1)) - at(sorted[0])) || 1;
  return { sorted, logarithmic, at, min: at(sorted[0]) - margin, max: at(sorted.at(-1)) + margin };
}

/** The measured values, or round ones between them if they are many. */
function tickValues({ sorted, logarithmic }) {
  if (logarithmic || sorted.length <= LONG_AXIS) {
    return sorted;
  }
  const { min, max, interval } = valueAxis(sorted, { ticks: 8 });
  const count = Math.round((max - min) / interval) + 1;
  const round = Array.from({ length: count }, (_, i) => Number((min + i * interval).toFixed(10)));
  return round.filter((value) => value >= sorted[0] && value <= sorted.at(-1));
}

/** Ticks some pixels below a panel, each labelled if there is room. ECharts has only regular ones. */
function ticksAt(scale, offset) {
  const renderItem = ({ coordSys }, api) => {
    const y = coordSys.y + coordSys.height + offset;
    const children = [];
    let free = -Infinity;
    for (const value of tickValues(scale)) {
      const x = api.coord([scale.at(value), 0])[0];
      const text = withMinus(String(value));
      const shape = { x1: x, x2: x, y1: y, y2: y + 4 };
      children.push({ type: "line", shape, style: { stroke: SOFT } });
      if (x - textWidth(text) / 2 >= free) {
        const font = { fontFamily: FONT, fontSize: FONT_SIZE, fill: SOFT };
        const style = { text, align: "center", verticalAlign: "middle", ...font };
        children.push({ type: "text", x, y: y + 14, style });
        free = x + textWidth(text) / 2 + 6;
      }
    }
    return { type: "group", children };
  };
  return { type: "custom", silent: true, data: [0], renderItem };
}

function bandOf(points, scale, colour, opacity) {
  const banded = points.filter((point) => point.low != null);
  const edge = [
    ...banded.map((point) => [scale.at(point.x), point.low]),
    ...banded.map((point) => [scale.at(point.x), point.high]).reverse(),
  ];
  const renderItem = (_, api) => ({
    type: "polygon",
    shape: { points: edge.map((corner) => api.coord(corner)) },
    style: { fill: colour, opacity },
  });
  const data = banded.length > 1 ? [0] : [];
  return { type: "custom", silent: true, clip: true, z: 1, data, renderItem };
}

/** A line's stretches, as bars in one of the lanes below its panel. */
function barsOf({ stretches = [], colour }, scale, lane) {
  const renderItem = ({ coordSys, dataIndex }, api) => {
    const { from, to } = stretches[dataIndex];
    // The report may hold only the first part of a line.
    const [left, right] = [from, to].map((value) => api.coord([Math.min(scale.at(value), scale.max), 0])[0]);
    const y = coordSys.y + coordSys.height + 4 + lane * LANE;
    const shape = { x: left - 2, y, width: right - left + 4, height: LANE - 3 };
    return { type: "rect", shape, style: { fill: colour } };
  };
  return { type: "custom", data: stretches.map(({ tip }) => ({ value: 0, tip })), renderItem };
}

function lineOf(points, scale, { colour, shape, dashed: own, continued }) {
  const dashed = continued ? [4, 4] : own;
  return {
    type: "line",
    z: dashed ? 4 : 3,
    clip: false,
    symbol: dashed ? "emptyCircle" : shape,
    symbolSize: points.length > LONG_AXIS ? (dashed ? 0 : 4) : dashed ? 3 : 7,
    itemStyle: { color: colour },
    lineStyle: { width: dashed ? 1.5 : 2, type: dashed || "solid" },
    data: points.map((point) => ({ value: [scale.at(point.x), point.value], tip: point.tip })),
  };
}

/**
 * A figure's plan, from panels {title, lines}. A line is {label, colour, shape, dashed, points},
 * and a point {x, value, low, high, tip}. A `continued` line is dashed, under its solid one's legend.
 * A line's `stretches` {from, to, tip} are drawn as bars below the panel.
 */
function curvePanels(panels, { width, xName, yName, fraction, sharedScale, linear }) {
  const entries = groups(
    panels.flatMap((panel) => panel.lines),
    LEGEND_KEY,
  ).map((same) => same[0]);
  const { legend, height: top } = legendOf(entries, width);
  const across = Math.min(Math.floor(width / 330), panels.length === 4 ? 2 : 3);
  const height = [380, 300][panels.length - 1] ?? 220;
  const titles = panels.map((panel) => panel.title);
  const barred = panels.flatMap((panel) => panel.lines).filter((line) => line.stretches?.length > 0);
  const lanes = entries.map((entry) => entry.label).filter((label) => barred.some((line) => line.label === label));
  const offset = lanes.length > 0 ? lanes.length * LANE + 4 : 0;
  const layout = panelGrid(titles, { width, top, across, height, left: 68, bottom: 50 + offset });
  const pointsOf = (some) => some.flatMap((panel) => panel.lines).flatMap((line) => line.points);
  const plan = { ...layout, legend, xAxis: [], yAxis: [], series: [] };
  panels.forEach((panel, p) => {
    const scale = scaleOf(pointsOf([panel]).map((point) => point.x), linear);
    const heights = pointsOf(sharedScale ? panels : [panel]).flatMap((point) =>
      panel.lines.length > CROWDED ? [point.value] : [point.value, point.low, point.high],
    );
    const naming = { gridIndex: p, nameLocation: "middle", nameTextStyle: { color: INK } };
    plan.xAxis.push({
      ...naming,
      name: shorten(xName, 160) + (scale.logarithmic ? " (log scale)" : ""),
      nameGap: 28,
      offset,
      min: scale.min,
      max: scale.max,
      axisLine: { onZero: false, lineStyle: { color: SOFT } },
      axisTick: { show: false },
      axisLabel: { show: false },
      splitLine: { show: false },
    });
    const name = p % across === 0 ? shorten(yName, height) : "";
    plan.yAxis.push({ ...valueAxis(heights, { fraction }), ...naming, name, nameGap: 50 });
    const place = { xAxisIndex: p, yAxisIndex: p };
    plan.series.push({ ...ticksAt(scale, offset), ...place });
    for (const line of panel.lines) {
      const entry = entries.findIndex((e) => keyOf(e, LEGEND_KEY) === keyOf(line, LEGEND_KEY));
      const points = line.points.slice().sort((a, b) => a.x - b.x);
      const solid = panel.lines.filter((each) => !each.dashed && !each.continued).length;
      const opacity = Math.min(0.15, 0.45 / solid) / (line.continued ? 2 : 1);
      for (const series of [
        lineOf(points, scale, line),
        bandOf(points, scale, line.colour, opacity),
        barsOf(line, scale, lanes.indexOf(line.label)),
      ]) {
        plan.series.push({ ...series, ...place, name: String(entry) });
      }
    }
  });
  return plan;
}
