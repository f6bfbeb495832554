// Puts the page together, and again when another metric or data set is chosen.

function drawFigures() {
  document.querySelectorAll(".figure").forEach((holder) => holder.redraw());
}

function showSections() {
  shownDataset = dataset.value;
  document.querySelectorAll(".figure").forEach((holder) => echarts.dispose(holder));
  const sections = [
    scoresSection(metric.value),
    theorySection(metric.value),
    forestSection(metric.value),
    differencesSection(metric.value),
    calibrationSection(),
    spellerSection(),
    contrastsSection(),
    analysesSection(),
    failuresSection(),
    tablesSection(),
  ];
  document.querySelector("main").replaceChildren(...sections.filter(Boolean));
  links.replaceChildren(
    ...[...document.querySelectorAll("section")].map((each) =>
      element("a", { href: `#${each.id}` }, each.querySelector("h2").textContent),
    ),
  );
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
const links = element("span", { className: "links" });
const choices = element("span", { className: "last choices" }, dataset.node, metric.node);
document.querySelector("nav").append(links, choices);
showSections();

let drawnWidth = document.body.clientWidth;
addEventListener("resize", () => {
  if (document.body.clientWidth !== drawnWidth) {
    drawnWidth = document.body.clientWidth;
    drawFigures();
  }
});
