// The forest plot: a pair of pipelines in each data set, and in all together.

const FOREST_LINE = 26;
const FOREST_NUMBERS = 400;

/** The rows of one pair and setting: the data sets', and the combined one that follows them. */
function forestGroups(metric) {
  const found = [];
  let parts = [];
  for (const row of rowsOf("meta_analysis").filter((each) => each.metric === metric)) {
    if (row.dataset == null) {
      found.push({ ...row, parts, combined: row });
      parts = [];
    } else {
      parts.push(row);
    }
  }
  return found.filter(({ combined }) => combined.difference != null);
}

const pText = (p) => (p == null ? "" : p < 0.001 ? "< 0.001" : p.toFixed(3));

function intervalText({ difference, ci_low: low, ci_high: high }) {
  return signed(difference) + (low == null ? "" : ` (${signed(low)} to ${signed(high)})`);
}

function forestTip(row) {
  return [
    `${row.pipeline_a} − ${row.pipeline_b}`,
    `${row.dataset ?? "all together"}, ${row.train_size} trials`,
    withInterval(row.difference, row.ci_low, row.ci_high),
    `count: ${number(row.count)}`,
    row.effect_size == null ? "" : `effect size ${number(row.effect_size)}`,
    row.p_value == null ? "" : `p = ${number(row.p_value)}`,
  ];
}

/** A square whose area grows with the subjects or, for the combined row, a diamond. */
function forestMarks(row, largest, xOf, y) {
  const [x, low, high] = [row.difference, row.ci_low, row.ci_high].map((value) =>
    xOf(value ?? row.difference),
  );
  const colour = row.dataset == null ? COLOURS[4] : COLOURS[0];
  const half = row.dataset == null ? 7 : 3 + 4 * Math.sqrt(row.count / largest);
  const style = { fill: row.ci_low == null ? "#fff" : colour, stroke: colour };
  const points = [
    [x - half, y],
    [x, y - half],
    [x + half, y],
    [x, y + half],
  ];
  const square = { x: x - half, y: y - half, width: 2 * half, height: 2 * half };
  return [
    { type: "line", shape: { x1: low, x2: high, y1: y, y2: y }, style: { stroke: colour, lineWidth: 2 } },
    row.dataset == null
      ? { type: "polygon", shape: { points }, style }
      : { type: "rect", shape: square, style },
  ];
}

/** A figure's plan, from lines {label, bold, row}. One without a row is a heading. */
function forestPlan(lines, { width, metric, a, b }) {
  const rows = lines.flatMap((line) => line.row ?? []);
  const labels = lines.map((line) => shorten(line.label, width / 5));
  const roomy = width >= 860;
  const left = 1.12 * widest(labels) + 36;
  const grid = {
    left,
    top: 34,
    width: width - left - (roomy ? FOREST_NUMBERS : 170),
    height: lines.length * FOREST_LINE,
  };
  const largest = Math.max(1, ...rows.filter((row) => row.dataset != null).map((row) => row.count));
  const columns = [
    { name: "n", end: 55, text: (row) => number(row.count) },
    { name: "difference (95 % interval)", end: 250, text: intervalText },
    { name: "effect size", end: 330, text: (row) => withMinus(row.effect_size?.toFixed(2) ?? "") },
    { name: "p", end: 392, text: (row) => pText(row.p_value) },
  ];
  const shown = roomy ? columns : [columns[0], { ...columns[3], end: 130 }];
  const write = (text, x, y, more) => {
    const font = { fontFamily: FONT, fontSize: FONT_SIZE, fill: INK, verticalAlign: "middle" };
    return { type: "text", x, y, style: { text, ...font, ...more } };
  };
  const cells = (text, y, more) =>
    shown.map((own) => write(text(own), left + grid.width + own.end, y, { align: "right", ...more }));
  const renderItem = ({ dataIndex: i }, api) => {
    const { row, bold } = lines[i];
    const y = grid.top + (i + 0.5) * FOREST_LINE;
    const weight = { fontWeight: bold ? "bold" : "normal" };
    const children = [write(labels[i], row == null ? 4 : 16, y, weight)];
    if (row != null) {
      children.push(...forestMarks(row, largest, (value) => api.coord([value, 0])[0], y));
      children.push(...cells((own) => own.text(row), y, weight));
    }
    if (i === 0) {
      children.push(...cells((own) => own.name, grid.top - 14, { fill: SOFT }));
    }
    return { type: "group", children };
  };
  const data = lines.map(({ row }, i) => ({ value: [0, i], tip: row && forestTip(row) }));
  const [short, other] = [a, b].map((name) => shorten(name, grid.width / 3));
  const favoured = goalOf(metric) === "lower" ? "left" : "right";
  return {
    height: grid.top + grid.height + 56,
    grid,
    xAxis: {
      ...valueAxis([0, ...rows.flatMap((row) => [row.difference, row.ci_low, row.ci_high])]),
      name: `${short} − ${other} in ${metricName(metric)}; to the ${favoured}, the first is better`,
      nameLocation: "middle",
      nameGap: 30,
      nameTextStyle: { color: INK },
    },
    yAxis: { type: "value", show: false, min: 0, max: lines.length },
    series: [{ type: "custom", z: 3, data, renderItem }, ruleAt(0)],
  };
}

function forestLines(group, first, heading) {
  const scored = group.parts.filter((row) => row.difference != null);
  return [
    ...(heading === "" ? [] : [{ label: heading, bold: true }]),
    ...scored.map((row) => ({ label: row.dataset, row: turned(row, first) })),
    { label: "all together", bold: true, row: turned(group.combined, first) },
  ];
}

/** It starts with the two best pipelines, at the first size that both have. */
function forestFigure(metric, all) {
  const columns = varying(all, [...outline.axes.slice(1), ...(hasCurves ? ["train_size"] : [])]);
  const order = rankedInPairs(metric);
  const inOrder = ([group]) =>
    [group.pipeline_a, group.pipeline_b].sort((a, b) => order.indexOf(a) - order.indexOf(b));
  const rank = (own) => inOrder(own).reduce((sum, name) => sum * order.length + order.indexOf(name), 0);
  const pairs = groups(all, ["pipeline_a", "pipeline_b"]).sort((a, b) => rank(a) - rank(b));
  const view = figure(`${metric}-forest`, (width) => {
    const [a, b] = inOrder(pair.value);
    const lines =
      setting.value == null
        ? pair.value.map((own) => ({ label: titleOf(own, columns), row: turned(own.combined, a) }))
        : forestLines(setting.value, a, titleOf(setting.value, columns));
    return forestPlan(lines, { width, metric, a, b });
  });
  const offer = () => {
    const before = setting?.value;
    const same = pair.value.find((own) => before && keyOf(own, columns) === keyOf(before, columns));
    setting = choice("Setting", pair.value.length > 1 ? [...pair.value, null] : pair.value, view.redraw, {
      name: (own) => (own == null ? "all, combined rows only" : titleOf(own, columns)),
      initial: before === null ? null : same,
    });
    view.setControls(pair, setting);
  };
  const turn = () => {
    offer();
    view.redraw();
  };
  const pair = choice("Pair", pairs, turn, { name: (own) => inOrder(own).join(" − ") });
  let setting;
  offer();
  return view.nodes;
}

function forestSection(metric) {
  const all = datasets.length > 1 && shownDataset == null ? forestGroups(metric) : [];
  if (all.length === 0) {
    return null;
  }
  const lone = all.some(({ parts }) => parts.some((row) => row.count === 1));
  const text = [
    "Each data set's mean difference over its n subjects, with its 95 % interval.",
    "The diamond is the random-effects mean, whose interval also allows for data sets that differ;",
    "its p is Stouffer's, about these data sets. The p-values are two-sided and not adjusted.",
    lone ? "A hollow square is a single subject, which has no interval or test over subjects." : "",
  ];
  return section(
    "forest",
    { title: "Across data sets", hint: "a forest plot of each pair" },
    caption(text.join(" ")),
    excerptNote("meta_analysis"),
    forestFigure(metric, all),
  );
}
