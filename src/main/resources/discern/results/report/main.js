// Puts the page together, and again when another metric or data set is chosen.

const folds = () => [...document.querySelectorAll(".fold")];

/** Without a contest, or with one tile at most, the winner map says less than the scores do. */
const hasMap = outline.pipelines.length > 1 && groups(rowsOf("winners"), settingColumns).length > 1;

/** The sections that are unfolded, kept while another metric or data set lacks them. */
const unfolded = new Set(hasMap && timeAxis == null ? [] : ["scores"]);

function setFolds() {
  folds().forEach((fold) => (fold.open = unfolded.has(fold.parentElement.id)));
}

function noteFolds() {
  folds().forEach((fold) => unfolded[fold.open ? "add" : "delete"](fold.parentElement.id));
}

function unfoldAll(open = true) {
  folds().forEach((fold) => (fold.open = open));
}

function unfoldLinked() {
  folds().find((fold) => `#${fold.parentElement.id}` === location.hash)?.setAttribute("open", "");
}

function showSections() {
  shownDataset = dataset.value;
  noteFolds();
  document.querySelectorAll(".figure").forEach((holder) => echarts.dispose(holder));
  // Over time, the lines are the answer, and one pipeline needs no map beside them.
  const scores = scoresSection(metric.value);
  const winners = timeAxis == null || hasMap ? winnersSection(metric.value) : null;
  const opening = timeAxis == null ? [winners] : [scores, winners];
  const sections = [
    timeAxis == null ? scores : null,
    timeSection(metric.value),
    recordingsSection(),
    patternsSection(),
    theorySection(metric.value),
    forestSection(metric.value),
    differencesSection(metric.value),
    classesSection(metric.value),
    calibrationSection(),
    spellerSection(),
    contrastsSection(),
    analysesSection(),
    failuresSection(),
    tablesSection(),
  ];
  document.getElementById("opening").replaceChildren(...opening.filter(Boolean));
  document.getElementById("sections").replaceChildren(...sections.filter(Boolean));
  setFolds();
  drawFigures();
}

const metrics = outline.measures.map(({ name }) => name);
const metric = choice("Metric", metrics, showSections, {
  name: metricName,
  initial: metrics.find((name) => goalOf(name) !== "none"),
});
const dataset = choice("Data set", datasets.length > 1 ? [null, ...datasets] : [null], showSections, {
  name: (name) => name ?? "all, side by side",
});
const onclick = () => unfoldAll(folds().some((fold) => !fold.open));
const unfolder = element("button", { className: "last", type: "button", onclick }, "Unfold or fold all");
document.querySelector("nav").append(...[metric.node, dataset.node, unfolder].filter(Boolean));
showSections();
unfoldLinked();
addEventListener("hashchange", unfoldLinked);
addEventListener("beforeprint", () => unfoldAll());

let drawnWidth = document.body.clientWidth;
addEventListener("resize", () => {
  if (document.body.clientWidth !== drawnWidth) {
    drawnWidth = document.body.clientWidth;
    drawFigures();
  }
});
