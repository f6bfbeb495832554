// Heat maps of paired differences.

const MAP_ROWS_PER_PAGE = 24;
const MAP_COLUMNS_PER_PAGE = 16;
const ROUNDING_ERROR = 1e-15;

/** From orange through white to blue. */
const DIVERGING = ["#e08214", "#fdc27a", "#f7f7f7", "#9cc8e4", "#3f93c9"];

function comparisonsOf(metric) {
  const all = [...rowsOf("comparisons"), ...rowsOf("comparisons_by_subject")];
  return inView(all.filter((row) => row.metric === metric));
}

/** A comparison as `first` less the other pipeline. */
function turned(row, first) {
  if (row.pipeline_a === first) {
    return row;
  }
  const minus = (value) => (value == null ? null : 0 - value);
  return {
    ...row,
    pipeline_a: row.pipeline_b,
    pipeline_b: row.pipeline_a,
    difference: minus(row.difference),
    ci_low: minus(row.ci_high),
    ci_high: minus(row.ci_low),
    effect_size: minus(row.effect_size),
  };
}

function signed(value) {
  const size = Math.abs(value);
  if (size < ROUNDING_ERROR) {
    return "0";
  }
  const digits = size < 1e-4 ? size.toExponential(0) : size.toFixed(size < 0.00995 ? 4 : 3);
  return withMinus((value < 0 ? "-" : "+") + digits);
}

/** Folders of release 0.1.0 have no verdict, and say only what is significant. */
const hasVerdicts = tables.get("comparisons")?.columns.includes(verdictColumn);
const isDifferent = (row) => (hasVerdicts ? row[verdictColumn] === "different" : row.better != null);

/** Folders of release 0.2.0 and before have Holm's adjustment only. */
const adjustedColumn = tables.get("comparisons")?.columns.find((name) => name === added("p_adjusted"));
const MARKS = hasVerdicts ? "(* different, ≈ equivalent)" : "(* Holm-adjusted p < 0.05)";

/** The smallest difference that matters: its value, if some comparisons agree in it. */
function smallestText(rows) {
  const values = valuesOf(rows, smallestColumn).filter((value) => value != null);
  return values.length === 1 ? String(Number(values[0].toPrecision(3))) : "the smallest difference of interest";
}

const neededText = (row) =>
  row[neededColumn] == null ? "" : `a count of ${number(row[neededColumn])} would probably settle it`;

function comparisonTip(row) {
  const known = (label, value) => (value == null ? "" : `${label} ${number(value)}`);
  return [
    `${row.pipeline_a} − ${row.pipeline_b}`,
    titleOf(row, [...outline.axes, ...(row.subject == null ? [] : ["subject"]), "train_size"]),
    withInterval(row.difference, row.ci_low, row.ci_high),
    known("effect size", row.effect_size),
    known("p =", row.p_value),
    adjustedColumn ? known("adjusted p =", row[adjustedColumn]) : known("Holm-adjusted p =", row.p_holm),
    `test: ${row.test_name}; unit: ${row.unit}; count: ${number(row.count)}`,
    row.dropped > 0 ? `${number(row.dropped)} pairs left out` : "",
    hasVerdicts ? `verdict: ${row[verdictColumn]}` : "",
    neededText(row),
  ];
}

/** A figure's plan, from cells {x, y, row} that hold a comparison each. */
function heatMap(cells, { width, title, xLabels, yLabels, xName, yName, metric, ends }) {
  const scored = cells.filter(({ row }) => row.difference != null);
  // The scale spans four standard errors too, so that mere noise stays pale, and so do trifles.
  const extent = ({ row }) =>
    Math.max(Math.abs(row.difference), 4 * (row.standard_error ?? 0), 2 * (row[smallestColumn] ?? 0));
  const reach = Math.max(0, ...scored.map(extent)) || 1;
  const ys = yLabels.map((label) => shorten(label, 260));
  const left = widest(ys) + (yName === "" ? 20 : 48);
  const cellWidth = Math.min(150, (width - left - 20) / xLabels.length);
  const xs = xLabels.map((label) => shorten(label, 170));
  const slanted = widest(xs) > cellWidth - 8;
  const under = slanted ? 0.6 * widest(xs) + 22 : 26;
  const grid = {
    left: Math.max(left, (width - cellWidth * xs.length) / 2),
    top: 40,
    width: cellWidth * xs.length,
    height: ys.length * (ys.length > 8 ? 30 : 44),
  };
  const centre = grid.left + grid.width / 2;
  const data = scored.map(({ x, y, row }) => {
    const mark = isDifferent(row) ? "*" : row[verdictColumn] === "equivalent" ? " ≈" : "";
    const text = (cellWidth > 64 ? signed(row.difference) : "") + mark;
    const label = { formatter: () => text, fontWeight: isDifferent(row) ? "bold" : "normal" };
    return { value: [x, y, row.difference], tip: comparisonTip(row), label };
  });
  const naming = { nameLocation: "middle", nameTextStyle: { color: INK } };
  const lowerIsBetter = goalOf(metric) === "lower";
  const [positive, negative] = lowerIsBetter ? ends.slice().reverse() : ends;
  const scaleTop = grid.top + grid.height + under + (xName === "" ? 8 : 24);
  const endTexts = [
    `${signed(reach)}  ${shorten(positive, 170)} is better`,
    `${shorten(negative, 170)} is better  ${signed(-reach)}`,
  ];
  return {
    height: scaleTop + 36,
    title: {
      text: shorten(title, width * 0.75),
      left: centre,
      textAlign: "center",
      top: 6,
      textStyle: { color: INK, fontSize: FONT_SIZE + 2 },
    },
    grid,
    xAxis: categoryAxis(xs, {
      ...naming,
      name: shorten(xName, 300),
      nameGap: under + 2,
      axisLabel: { rotate: slanted ? 35 : 0 },
    }),
    yAxis: categoryAxis(ys, {
      ...naming,
      name: shorten(yName, grid.height + 60),
      nameGap: widest(ys) + 22,
      inverse: true,
    }),
    visualMap: {
      min: -reach,
      max: reach,
      orient: "horizontal",
      left: "center",
      top: scaleTop,
      itemWidth: 12,
      itemHeight: 180,
      hoverLink: false,
      text: endTexts,
      textStyle: { color: INK },
      inRange: { color: lowerIsBetter ? DIVERGING.slice().reverse() : DIVERGING },
    },
    series: {
      type: "heatmap",
      data,
      progressive: 0,
      label: { show: true, color: "#000" },
      itemStyle: { borderColor: "#fff", borderWidth: 2 },
    },
  };
}

/** One side of a heat map: the groups of rows that agree in some columns, with labels. */
function mapSide(columns) {
  const bare = columns.length === 1;
  return {
    name: bare ? axisTitle(columns[0]) : "",
    label: ([row]) => (bare ? String(positionOf(row, columns[0]) ?? "all") : titleOf(row, columns)),
    indexIn: (shown, row) =>
      shown.findIndex(([own]) => keyOf(own, columns) === keyOf(row, columns)),
  };
}

/** The groups of rows along one side of a map, with sizes and the values of a line in order. */
function mapGroups(rows, columns) {
  const found = groups(rows, columns);
  const place = ([row]) => positionOf(row, columns[0]) ?? -1;
  return columns[0] === "train_size" || lineAxes.has(columns[0]) ? found.sort((a, b) => place(a) - place(b)) : found;
}

/** One pair's differences as lines along an axis, a panel for each group of rows, with bars where they differ. */
function differenceLines(panels, { width, metric, along, columns }) {
  const { pipeline_a: a, pipeline_b: b } = panels[0][0];
  const linesOf = (rows) => {
    const points = rows.map((row) => ({
      x: positionOf(row, along),
      value: row.difference,
      low: row.ci_low,
      high: row.ci_high,
      tip: comparisonTip(row),
    }));
    const stretches = points.filter((_, i) => isDifferent(rows[i])).map(({ x, tip }) => ({ from: x, to: x, tip }));
    return [
      { label: `${a} − ${b}`, ...lookOf(0), dashed: false, points, stretches },
      { label: "no difference", colour: SOFT, dashed: [1, 3], points: points.map(({ x }) => ({ x, value: 0 })) },
    ];
  };
  const drawn = panels.map((rows) => ({ title: titleOf(rows[0], columns), lines: linesOf(rows) }));
  const yName = `difference in ${metricName(metric)}`;
  return curvePanels(drawn, { width, ...alongOptions(along), yName, sharedScale: true });
}

/** One pair of pipelines over all settings. It starts with the two best. */
function pairFigure(metric, rows) {
  const { across, down } = mapColumns(rows);
  const along = longAxisOf(rows);
  const best = rankedInPairs(metric).slice(0, 2);
  const pairs = groups(rows, ["pipeline_a", "pipeline_b"]);
  const view = figure(`${metric}-differences`, (width) => {
    if (along != null) {
      const ofPair = new Set(pair.value);
      const panels = yPage.value.map((own) => own.filter((row) => ofPair.has(row))).filter((own) => own.length > 0);
      return panels.length > 0 ? differenceLines(panels, { width, metric, along, columns: down }) : { height: 1 };
    }
    const [x, y] = [mapSide(across), mapSide(down)];
    const [xs, ys] = [xPage.value, yPage.value];
    const cells = pair.value
      .map((row) => ({ x: x.indexIn(xs, row), y: y.indexIn(ys, row), row }))
      .filter((cell) => cell.x >= 0 && cell.y >= 0);
    const { pipeline_a: a, pipeline_b: b } = pair.value[0];
    return heatMap(cells, {
      width,
      metric,
      title: `${a} − ${b} in ${metricName(metric)} ${MARKS}`,
      xLabels: xs.map(x.label),
      yLabels: ys.map(y.label),
      xName: x.name,
      yName: y.name,
      ends: [a, b],
    });
  });
  const pair = choice("Pair", pairs, view.redraw, {
    name: ([row]) => `${row.pipeline_a} − ${row.pipeline_b}`,
    initial: pairs.find(([row]) => best.includes(row.pipeline_a) && best.includes(row.pipeline_b)),
  });
  const xPage = pages("Columns", mapGroups(rows, across), MAP_COLUMNS_PER_PAGE, view.redraw);
  const yPage = pages("Rows", groups(rows, down), along == null ? MAP_ROWS_PER_PAGE : PANELS_PER_PAGE, view.redraw);
  view.setControls(pair, yPage, ...(along == null ? [xPage] : []));
  return view.nodes;
}

/** All pairs at one setting, the best pipeline first. It starts where the most differ. */
function matrixFigure(metric, rows) {
  const columns = varying(rows, settingColumns);
  const view = figure(`${metric}-all-pairs`, (width) => {
    const own = setting.value;
    const both = own.flatMap((row) => [row, turned(row, row.pipeline_b)]);
    const advantages = both.map((row) => ({ pipeline: row.pipeline_a, mean: row.difference }));
    const order = ranked(advantages, metric).slice(0, MAP_ROWS_PER_PAGE);
    const cells = both
      .map((row) => ({ x: order.indexOf(row.pipeline_b), y: order.indexOf(row.pipeline_a), row }))
      .filter((cell) => cell.x >= 0 && cell.y >= 0);
    const where = columns.length === 0 ? "" : `, ${titleOf(own[0], columns)}`;
    return heatMap(cells, {
      width,
      metric,
      title: `Row − column in ${metricName(metric)}${where} ${MARKS}`,
      xLabels: order,
      yLabels: order,
      xName: "",
      yName: "",
      ends: ["row", "column"],
    });
  });
  const settings = groups(rows, columns);
  const decided = (own) => own.filter((row) => row.subject == null && isDifferent(row)).length;
  const setting = choice("Setting", settings, view.redraw, {
    name: ([row]) => titleOf(row, columns),
    initial: settings.reduce((most, own) => (decided(own) > decided(most) ? own : most)),
  });
  view.setControls(setting);
  return view.nodes;
}

/** Side by side, a data set of one subject could be taken for one that is tested over subjects. */
function loneSubjectNote() {
  const lone = rowsOf("comparisons").filter((row) => row.unit !== "subject" && row.unit !== "repetition");
  const names = datasets.length > 1 && shownDataset == null ? valuesOf(lone, "dataset") : [];
  return names.length === 0 ? null : caption(`Tested within one subject, and so silent on others: ${names.join(", ")}.`);
}

function differencesSection(metric) {
  const rows = comparisonsOf(metric);
  if (rows.length === 0) {
    return null;
  }
  const severalSettings = varying(rows, settingColumns).length > 0;
  const withCurves = [...inView(overallRows("comparisons").filter((row) => row.metric === metric)), ...rows];
  const manyPipelines = outline.pipelines.length > 3;
  return section(
    "differences",
    { title: "Paired differences", hint: "each pair, with its test" },
    caption(
      "Mean differences on the same training and test data. " +
        `A star${longAxisOf(rows) == null ? "" : ", or a dot under a line,"} marks one that is significant ` +
        `after adjustment over all pairs and settings${datasets.length > 1 ? " of its data set" : ""}` +
        (hasVerdicts ? `, and at least ${smallestText(rows)}; ≈ marks one whose interval lies within that. ` : ". ") +
        (withCurves.length > rows.length ? "The size “all” is the whole curve. " : "") +
        "Point at a cell for its interval and test.",
    ),
    loneSubjectNote(),
    excerptNote("comparisons", "comparisons_by_subject"),
    severalSettings ? pairFigure(metric, withCurves) : null,
    manyPipelines || !severalSettings ? matrixFigure(metric, withCurves) : null,
  );
}
