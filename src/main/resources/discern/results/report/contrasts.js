// The contrasts between classes, by window.

/** Smaller p-values are drawn at the axis's end. */
const SMALLEST_P = 1e-12;

const exponent = (p) => (p == null ? null : Math.log10(Math.max(SMALLEST_P, p)));

const CONTRAST_VIEWS = [
  {
    name: "p-value: median, 15th to 85th percentile",
    axisName: "p-value",
    dot: (row) => ({
      value: exponent(row.p_median),
      low: exponent(row.p_15),
      high: exponent(row.p_85),
    }),
    rule: exponent,
    axis: (values) => {
      const interval = Math.ceil(-Math.min(...values) / 4);
      const formatter = (e) => (e >= -3 ? String(1 / 10 ** -e) : withMinus(`1e${e}`));
      const min = interval * Math.floor(Math.min(...values) / interval);
      return { ...valueAxis([]), min, max: 0, interval, axisLabel: { color: SOFT, formatter } };
    },
  },
  {
    name: "share of significant tests",
    axisName: "share significant",
    dot: (row) => ({ value: row.rejected }),
    rule: (level) => level,
    axis: (values) => valueAxis([0, ...values], { fraction: true }),
  },
];

function contrastTip(row) {
  if (row.count === 0) {
    return [];
  }
  return [
    `${row.window}, ${row.procedure}`,
    `median p ${withInterval(row.p_median, row.p_15, row.p_85)}`,
    `modal p ${number(row.p_mode)}`,
    `significant in ${number(Math.round(row.rejected * row.count))} of ${number(row.count)}`,
  ];
}

function contrastPlan(rows, view, width) {
  const labels = valuesOf(rows, "window");
  const procedures = valuesOf(rows, "procedure");
  const panels = groups(rows, ["coordinate", "class_a", "class_b"]).map((own) => ({
    title: `${own[0].class_a} against ${own[0].class_b}, axis ${own[0].coordinate}`,
    dots: own.map((row) => {
      const series = procedures.indexOf(row.procedure);
      const place = { row: labels.indexOf(row.window), series, ...lookOf(series) };
      return { ...view.dot(row), ...place, tip: contrastTip(row) };
    }),
  }));
  const rule = view.rule(rows[0].significance);
  const values = panels.flatMap((panel) => panel.dots).flatMap((dot) => [dot.value, dot.low]);
  const axis = view.axis([rule, ...values.filter((value) => value != null)]);
  const entries = procedures.map((label, series) => ({ label, ...lookOf(series) }));
  return dotPanels(panels, {
    width,
    labels,
    entries,
    axis: () => axis,
    xName: view.axisName,
    rule,
  });
}

function contrastsSection() {
  const rows = rowsOf("contrast_summary");
  if (rows.length === 0) {
    return null;
  }
  const columns = varying(rows, [...settingColumns, "channel"]);
  const view = figure("contrasts", (width) => contrastPlan(setting.value, shown.value, width));
  const setting = choice("Setting", groups(rows, columns), view.redraw, {
    name: ([row]) => titleOf(row, columns),
  });
  const shown = choice("Show", CONTRAST_VIEWS, view.redraw, { name: ({ name }) => name });
  view.setControls(setting, shown);
  const inSample = rows.some((row) => row.procedure === "in-sample")
    ? " In-sample tests use the rows that the axes were fitted on, and overstate significance."
    : "";
  return section(
    "contrasts",
    { title: "Contrasts by window", hint: "p-values of the class contrasts" },
    caption(
      "Tests between two classes along each of Fisher's axes, over the repetitions. " +
        `The dashed line is the significance level.${inSample}`,
    ),
    excerptNote("contrast_summary"),
    view.nodes,
  );
}
