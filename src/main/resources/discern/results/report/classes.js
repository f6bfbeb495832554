// The section on single classes: confusion matrices and ROC curves.

const MATRICES_PER_PAGE = 6;

const [labelColumn, predictedColumn, labelNameColumn, predictedNameColumn, answersColumn, shareColumn] = [
  "label",
  "predicted",
  "label_name",
  "predicted_name",
  "count",
  "share",
].map(added);
const [areaColumn, falseRateColumn, trueRateColumn] = ["area", "false_positive_rate", "true_positive_rate"].map(added);

/** A row for each matrix or curve, in which the columns that vary within it are lists. */
function listedRows(name) {
  const table = embedded.classes[name];
  const resolved = (row) => row.map((value, c) => (c < table.keys ? value : table.lists[value]));
  return table == null ? [] : withNamedRows({ ...table, rows: table.rows.map(resolved) }).rows;
}

const [allMatrices, allRocs] = ["confusion_matrices", "roc_curves"].map(listedRows);

/** The names of the classes in some matrices, by their index. */
function classesIn(matrices) {
  const names = new Map();
  for (const matrix of matrices) {
    matrix[labelColumn].forEach((index, i) => names.set(index, matrix[labelNameColumn][i]));
    matrix[predictedColumn].forEach((index, i) => names.set(index, matrix[predictedNameColumn][i]));
  }
  return [...names].sort(([a], [b]) => a - b);
}

function confusionPanels(matrices, width) {
  const classes = classesIn(matrices);
  const place = new Map(classes.map(([index], i) => [index, i]));
  const names = classes.map(([, name]) => shorten(name, 110));
  const left = widest(names) + 50;
  const across = Math.max(
    1,
    Math.min(3, matrices.length, Math.floor(width / (left + 24 + Math.max(200, 14 * names.length)))),
  );
  const cell = Math.min(90, (width / across - left - 24) / names.length);
  const upright = widest(names) > cell - 6;
  const under = upright ? widest(names) + 16 : 28;
  const height = cell * names.length;
  const titles = matrices.map((matrix) => matrix.pipeline);
  const layout = panelGrid(titles, { width, top: 0, across, height, left, bottom: under + 28 });
  const plan = {
    ...layout,
    grid: layout.grid.map((own) => ({ ...own, width: height })),
    xAxis: [],
    yAxis: [],
    series: [],
  };
  const interval = Math.ceil((FONT_SIZE + 2) / cell) - 1;
  matrices.forEach((matrix, p) => {
    const naming = { gridIndex: p, nameLocation: "middle", nameTextStyle: { color: INK } };
    const turned = { interval, rotate: upright ? 90 : 0 };
    plan.xAxis.push(categoryAxis(names, { ...naming, name: "answer", nameGap: under, axisLabel: turned }));
    const down = { name: "true class", nameGap: widest(names) + 20, inverse: true, axisLabel: { interval } };
    plan.yAxis.push(categoryAxis(names, { ...naming, ...down }));
    const data = matrix[shareColumn].flatMap((share, i) => {
      const text = cell > 34 ? `${Math.round(100 * share)} %` : "";
      const taken = `${matrix[labelNameColumn][i]} taken for ${matrix[predictedNameColumn][i]}`;
      const own = {
        value: [place.get(matrix[predictedColumn][i]), place.get(matrix[labelColumn][i]), share],
        label: { formatter: () => text, color: share > 0.6 ? "#fff" : "#000" },
        tip: [matrix.pipeline, taken, `${(100 * share).toFixed(1)} %`, `${number(matrix[answersColumn][i])} answers`],
      };
      return share == null ? [] : [own];
    });
    plan.series.push({ type: "heatmap", xAxisIndex: p, yAxisIndex: p, data, progressive: 0, label: { show: true } });
  });
  const shades = { show: false, min: 0, max: 1, inRange: { color: ["#f7f7f7", "#6baed6", "#08306b"] } };
  return { ...plan, visualMap: shades };
}

/** One panel of all pipelines, or with a curve for each class, a panel for each pipeline. */
function rocPanels(curves, width) {
  const perClass = groups(curves, ["pipeline"]).some((own) => own.length > 1);
  const panels = perClass ? groups(curves, ["pipeline"]) : [curves];
  const withArea = (name, curve) => `${name} (${curve[areaColumn].toFixed(3)})`;
  const labelOf = (curve) =>
    perClass ? (curve[classColumn] ?? "mean of the classes") : withArea(curve.pipeline, curve);
  const labels = distinct(curves.map(labelOf));
  const { legend, height: top } = legendOf(
    labels.map((label) => ({ label })),
    width,
  );
  const across = Math.min(3, panels.length, Math.floor(width / 300));
  const side = Math.min(380, width / across - 68 - 24);
  const positive = curves[0][classColumn];
  const titles = perClass
    ? panels.map((own) => withArea(own[0].pipeline, own.at(-1)))
    : [positive == null ? "mean of the classes" : `detecting ${positive}`];
  const layout = panelGrid(titles, { width, top, across, height: side, left: 68, bottom: 50 });
  const grid = layout.grid.map((own) => ({ ...own, width: side }));
  const plan = {
    ...layout,
    grid,
    legend: { ...legend, left: 60, icon: "rect", itemHeight: 3 },
    xAxis: [],
    yAxis: [],
    series: [],
  };
  panels.forEach((own, p) => {
    const axis = {
      ...valueAxis([0, 1], { ticks: 5 }),
      gridIndex: p,
      nameLocation: "middle",
      nameTextStyle: { color: INK },
    };
    plan.xAxis.push({ ...axis, name: "false positive rate", nameGap: 28 });
    plan.yAxis.push({ ...axis, name: "true positive rate", nameGap: 40 });
    const line = { type: "line", xAxisIndex: p, yAxisIndex: p, clip: false, showSymbol: false };
    const diagonal = [0, 1].map((rate) => [rate, rate]);
    plan.series.push({ ...line, silent: true, color: SOFT, lineStyle: { width: 1, type: [1, 3] }, data: diagonal });
    for (const curve of own) {
      const ofClass = curve[classColumn] == null ? INK : lookOf(labels.indexOf(labelOf(curve))).colour;
      plan.series.push({
        ...line,
        name: String(labels.indexOf(labelOf(curve))),
        color: perClass ? ofClass : pipelineLook(curve.pipeline).colour,
        lineStyle: { width: perClass && curve[classColumn] != null ? 1.3 : 2 },
        data: curve[falseRateColumn].map((rate, i) => [rate, curve[trueRateColumn][i]]),
      });
    }
  });
  return plan;
}

/** Of the settings with all subjects together, the one with the best mean. */
function bestSetting(settings, metric) {
  const byKey = new Map(settings.map((own) => [keyOf(own[0], settingColumns), own]));
  const best = bestRow(metric, (row) => byKey.has(keyOf(row, settingColumns)));
  return best == null ? settings[0] : byKey.get(keyOf(best, settingColumns));
}

function classFigures(matrices, metric) {
  const settings = groups(matrices, settingColumns);
  const rocs = inView(allRocs);
  const rocsOf = (shown) => {
    const keys = new Set(shown.map((matrix) => keyOf(matrix, [...settingColumns, "pipeline"])));
    return rocs.filter((curve) => keys.has(keyOf(curve, [...settingColumns, "pipeline"])));
  };
  const confusion = figure("confusion", (width) => confusionPanels(page.value, width));
  const roc = figure("roc", (width) => {
    const curves = rocsOf(page.value);
    return curves.length > 0 ? rocPanels(curves, width) : { height: 1 };
  });
  const redraw = () => [confusion, ...(rocs.length > 0 ? [roc] : [])].forEach((view) => view.redraw());
  const repage = () => {
    page = pages("Pipelines", setting.value, MATRICES_PER_PAGE, redraw);
    confusion.setControls(setting, page);
  };
  const turn = () => {
    repage();
    redraw();
  };
  const columns = varying(matrices, settingColumns);
  const name = ([row]) => titleOf(row, columns);
  const setting = choice("Setting", settings, turn, { name, initial: bestSetting(settings, metric) });
  let page;
  repage();
  const several = rocs.some((curve) => curve[classColumn] == null);
  const text =
    "Each curve is the mean of the fits' own ROC curves, so the area in brackets is their mean " +
    (several ? "AUC of each class against the rest (the metric auc-ovr, not auc)." : "AUC.");
  return [
    ...confusion.nodes,
    ...(rocs.length > 0
      ? [caption(text), ...roc.nodes]
      : [caption("No test set has every class, so there is no ROC curve.")]),
  ];
}

function classesSection(metric) {
  const matrices = inView(allMatrices);
  const complete = Object.values(embedded.classes).every((table) => table.complete);
  const scored = scoresOf(outline.measures[0].name).filter((row) => row.count > 0);
  const notes = [
    complete ? "" : "To stay small, this file holds only the first settings of confusion_matrices/ and roc_curves/.",
    matrices.length === 0 || (complete && matrices.length < scored.length)
      ? `${matrices.length === 0 ? "These results" : "Some settings"} have no confusion matrices or ROC curves. ` +
        "Under monte-carlo, give protocol.test-size. If an earlier release computed the fits, run the study into a new folder."
      : "",
  ];
  const text = [
    "How the test trials of each class were answered, in per cent of that class, over all fits.",
    outline.several_subjects ? "Over all subjects, each counts once." : "",
    groups(matrices, settingColumns).length > 1 ? "The setting shown first is the best, which flatters it." : "",
  ];
  return section(
    "classes",
    { title: "Confusion and ROC", hint: "which classes are taken for which" },
    notes.filter(Boolean).map((note) => element("p", { className: "note" }, note)),
    matrices.length === 0 ? null : [caption(text.join(" ")), ...classFigures(matrices, metric)],
  );
}
