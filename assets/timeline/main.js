// The page's state, and the input that changes it.

/** @type {Timeline} */
const timeline = JSON.parse(byId("data").textContent ?? "");
const allItems = toItems(timeline);
const searchBox = /** @type {HTMLInputElement} */ (byId("search"));
const endpointsBox = /** @type {HTMLInputElement} */ (byId("endpoints"));
const axisCanvas = /** @type {HTMLCanvasElement} */ (byId("axis"));

/** The rows of the chosen finding or of the search. */
const chosenPane = new Pane("chosen");
const datedPane = new Pane("dated");
const undatedPane = new Pane("undated");
const panes = [chosenPane, datedPane, undatedPane];

const timeScale = new Scale();
const orderScale = new Scale();
/** Chosen rows renumber their ranks, so they cannot share the undated band's scale. */
const chosenOrderScale = new Scale();

const state = {
  /** @type {number | null} */
  finding: null,
  /** @type {number | null} */
  selected: null,
  /** @type {Link[]} */
  links: [],
  /** @type {Mark[]} */
  marks: [],
  /** The pane that keys and buttons act on. */
  active: datedPane,
  drawPending: false,
};

function redraw() {
  if (state.drawPending) return;
  state.drawPending = true;
  requestAnimationFrame(() => {
    state.drawPending = false;
    drawChart();
  });
}

function measureChart() {
  const width = panes.find((pane) => pane.lanes.length > 0)?.scroller.clientWidth || byId("chart").clientWidth;
  for (const scale of [timeScale, orderScale, chosenOrderScale]) scale.width = Math.max(width, 1);
}

function drawChart() {
  measureChart();
  const view = {
    time: timeScale,
    order: orderScale,
    axis: timeAxis(timeScale, timeline.ago),
    selected: state.selected,
  };
  if (!axisCanvas.hidden) drawAxis(axisCanvas, view);
  if (!chosenPane.section.hidden) drawChosen({ ...view, order: chosenOrderScale });
  for (const pane of [datedPane, undatedPane]) if (!pane.section.hidden) drawPacked(pane, view);
}

/** @param {Pane} pane @param {View} view */
function drawPacked(pane, view) {
  const { pen, height, inView } = pane.prepare();
  if (pane === datedPane) drawGrid(pen, view, height);
  for (const lane of inView) drawLane(pen, view, pane.lanes[lane], pane.laneTop(lane), pane.laneHeight, pane.hits);
  const selected = pane.hits.find((hit) => hit.item.index === state.selected);
  if (selected) drawSelection(pen, selected);

  const { start, span } = scaleOfPane(pane);
  const outside = pane.items.filter((item) => item.high < start || item.low > start + span).length;
  const notes = [count(pane.items.length, "entity", "entities")];
  if (outside > 0) notes.push(`${outside.toLocaleString("en")} off to the sides`);
  if (inView.length < pane.lanes.length) notes.push("scroll for more rows");
  if (pane === undatedPane) notes.push("one order that the relations allow; positions and lengths are not times");
  pane.setNote(notes.join(" · "));
}

/** @param {View} view */
function drawChosen(view) {
  const { pen, height, inView } = chosenPane.prepare();
  const { items, laneHeight } = chosenPane;
  const rowY = (/** @type {Item} */ item) => chosenPane.laneTop(items.indexOf(item)) + laneHeight / 2;
  const rows = inView.map((row) => ({
    item: items[row],
    top: chosenPane.laneTop(row),
    marks: state.marks.filter((mark) => mark.row === items[row].index),
  }));
  if (!axisCanvas.hidden) drawGrid(pen, view, height);
  for (const { item, top, marks } of rows) {
    // The grid means nothing to an undated row.
    if (item.undated) pen.clearRect(0, top, view.time.width, laneHeight);
    drawRow(pen, view, item, top + laneHeight / 2, marks);
    chosenPane.hits.push({ item, left: 0, right: view.time.width, top, bottom: top + laneHeight });
  }
  const hint = state.finding === null ? "Enter steps through them" : "numbers refer to the source lines below";
  chosenPane.setNote(rows.length < items.length ? `${hint} · scroll for more rows` : hint);
  const shown = new Set(rows.map((row) => row.item));
  drawLinks(
    pen,
    view,
    state.links.filter((link) => shown.has(link.from) || shown.has(link.to)),
    rowY,
  );
  for (const { item, top, marks } of rows) drawRowName(pen, view, item, top + laneHeight / 2, laneHeight, marks);
}

/** @param {Pane} pane */
function scaleOfPane(pane) {
  if (pane === undatedPane) return orderScale;
  return pane === chosenPane && pane.items.every((item) => item.undated) ? chosenOrderScale : timeScale;
}

/** @param {Scale} scale @param {Item[]} items @param {number} left @param {number} right */
function fitItems(scale, items, left, right) {
  if (items.length === 0) return;
  const pointSpan = scale !== timeScale ? 2 : timeline.ago ? Math.max((PRESENT - items[0].low) / 10, YEAR) : DAY;
  const [low, high] = extent(items, pointSpan);
  scale.fit(low, high, left, right);
}

/** @param {Item[]} dated @param {Item[]} undated */
function fitOverview(dated, undated) {
  // A few entities get room for a last label; a crowd has no labels there anyway.
  const margin = (/** @type {Item[]} */ items) => (items.length <= FEW ? timeScale.width / 7 : 30);
  fitItems(timeScale, dated, 30, margin(dated));
  fitItems(orderScale, undated, 30, margin(undated));
}

/** @param {Item[]} rows */
function fitRows(rows) {
  const [dated, undated] = [rows.filter((item) => !item.undated), rows.filter((item) => item.undated)];
  const widest = dated.slice(0, 50).flatMap((item) => endTexts(item).map(textWidth));
  const margin = Math.min(Math.max(70, ...widest) + 60, timeScale.width / 4.5);
  const gutter = gutterWidth(timeScale.width);
  fitItems(timeScale, dated, gutter + margin, margin);
  fitItems(chosenOrderScale, undated, gutter + 60, 150);
}

function fit() {
  if (chosenPane.items.length > 0) fitRows(chosenPane.items);
  else fitOverview(datedPane.items, undatedPane.items);
  redraw();
}

function layOut() {
  const shown = closeRanks(allItems.filter((item) => endpointsBox.checked || !item.entity.isEndpoint));
  const [dated, undated] = [shown.filter((item) => !item.undated), shown.filter((item) => item.undated)];
  measureChart();
  fitOverview(withoutOutliers(dated), undated);
  const { lanes, roomy } = toLanes(dated, timeScale, textWidth);
  datedPane.show("Dated", lanes, LANE_HEIGHT, roomy ? LANE_HEIGHT + 6 : TALL_LANE_HEIGHT);
  undatedPane.show("Undated: order only", toLanes(undated, orderScale, textWidth).lanes, LANE_HEIGHT);
  byId("empty").hidden = shown.length > 0;
}

/** Puts rows above the rest of the chart and zooms to them. @param {string} title @param {Comparison} comparison @param {number | null} finding */
function showRows(title, { rows, links, marks }, finding) {
  Object.assign(state, { finding, links, marks });
  chosenPane.show(
    title,
    rows.map((item) => [item]),
    finding === null ? ROW_HEIGHT : FINDING_ROW_HEIGHT,
  );
  // The other panes stay only as a backdrop on the same time axis.
  const anyDated = rows.some((item) => !item.undated);
  datedPane.section.hidden = datedPane.items.length === 0 || (rows.length > 0 && !anyDated);
  undatedPane.section.hidden = undatedPane.items.length === 0 || rows.length > 0;
  axisCanvas.hidden = datedPane.section.hidden && !anyDated;
  state.active = panes.find((pane) => !pane.section.hidden) ?? datedPane;
  markFinding(finding);
  select(null);
  measureChart();
  if (rows.length > 0) fitRows(rows);
  else fitOverview(withoutOutliers(datedPane.items), undatedPane.items);
}

/** @param {number} number */
function chooseFinding(number) {
  searchBox.value = "";
  showRows(`Entities of finding ${number + 1}`, compare(timeline.findings[number], allItems), number);
}

function search() {
  const query = searchBox.value.trim();
  const matches = query === "" ? [] : searchItems(allItems, query);
  showRows(count(matches.length, "match", "matches"), { rows: closeRanks(matches), links: [], marks: [] }, null);
  if (query !== "" && matches.length === 0) showDetails([element("p", "", nothingFound(query, timeline.omitted))]);
}

function showOverview() {
  searchBox.value = "";
  search();
}

/** @param {Item | null} item */
function select(item) {
  state.selected = item?.index ?? null;
  showDetails([
    ...(item ? describeItem(item, timeline.findings, chooseFinding) : []),
    ...(state.finding === null ? [] : describeFinding(timeline.findings[state.finding], state.links)),
  ]);
  redraw();
}

/** The position `step` away in a ring, entered at either end. @param {number} position -1 for none @param {number} step @param {number} length */
function stepRound(position, step, length) {
  return position < 0 ? (step > 0 ? 0 : length - 1) : (position + step + length) % length;
}

/** @param {number} step */
function stepFinding(step) {
  if (timeline.findings.length > 0) chooseFinding(stepRound(state.finding ?? -1, step, timeline.findings.length));
}

/** @param {number} step */
function stepEntity(step) {
  const pane = state.active;
  if (pane.items.length === 0) return;
  const position = pane.items.findIndex((item) => item.index === state.selected);
  const item = pane.items[stepRound(position, step, pane.items.length)];
  select(item);
  pane.reveal(item);
  if (pane !== chosenPane) {
    const scale = scaleOfPane(pane);
    if (scale.x(item.high) < 0 || scale.x(item.low) > scale.width) scale.pan(scale.x(item.low) - scale.width / 3);
  } else if (state.finding === null) {
    fitRows([item]);
  }
}

/** Zooms about the middle of the selected entity, or else of the view. @param {number} factor */
function zoom(factor) {
  const scale = scaleOfPane(state.active);
  const item = state.active.items.find(({ index }) => index === state.selected);
  const x = item ? scale.x((item.low + item.high) / 2) : -1;
  scale.zoom(factor, x >= 0 && x <= scale.width ? x : scale.width / 2);
  redraw();
}

/** @param {number} share of the view's width */
function pan(share) {
  scaleOfPane(state.active).pan(share * timeScale.width);
  redraw();
}

/** @param {WheelEvent} event @param {Scale} scale @param {boolean} zooms */
function onWheel(event, scale, zooms) {
  const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
  if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) scale.pan(event.deltaX * unit);
  else if (zooms) scale.zoom(Math.exp(-event.deltaY * unit * 0.004), event.offsetX);
  else return;
  event.preventDefault();
  redraw();
}

/** @param {Pane} pane */
function listenToPane(pane) {
  const { canvas, scroller } = pane;
  /** @type {{ x: number, y: number, distance: number } | null} */
  let drag = null;
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0 || !event.isPrimary) return;
    state.active = pane;
    drag = { x: event.clientX, y: event.clientY, distance: 0 };
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!event.isPrimary) return;
    if (drag === null) {
      const item = pane.itemAt(event);
      canvas.style.cursor = item ? "pointer" : "";
      canvas.title = item
        ? `${item.title}\n${item.undated ? "undated" : `${item.beginning.text} → ${item.end.text}`}`
        : "";
      return;
    }
    const [dx, dy] = [drag.x - event.clientX, drag.y - event.clientY];
    drag = { x: event.clientX, y: event.clientY, distance: drag.distance + Math.hypot(dx, dy) };
    scaleOfPane(pane).pan(dx);
    scroller.scrollTop += dy;
    redraw();
  });
  canvas.addEventListener("pointerup", (event) => {
    if (drag !== null && drag.distance < 4) select(pane.itemAt(event) ?? null);
  });
  canvas.addEventListener("lostpointercapture", () => (drag = null));
  canvas.addEventListener("dblclick", (event) => {
    scaleOfPane(pane).zoom(event.shiftKey ? 1 / 3 : 3, event.offsetX);
    redraw();
  });
  canvas.addEventListener("wheel", (event) => onWheel(event, scaleOfPane(pane), event.ctrlKey || event.metaKey), {
    passive: false,
  });
  scroller.addEventListener("focus", () => (state.active = pane));
  scroller.addEventListener("scroll", redraw);
  new ResizeObserver(redraw).observe(scroller);
}

/** @param {KeyboardEvent} event @returns {(() => void) | undefined} */
function keyAction({ key, target, shiftKey }) {
  if (key === "Escape") {
    return () => {
      showOverview();
      state.active.scroller.focus();
    };
  }
  if (target === searchBox) {
    const step = { Enter: shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[key];
    return step && state.active === chosenPane ? () => stepEntity(step) : undefined;
  }
  const within = (/** @type {string} */ id) => target instanceof Node && byId(id).contains(target);
  // Long evidence needs the arrows for scrolling.
  if (within("details") && key.startsWith("Arrow")) return undefined;
  const step = within("findings") ? stepFinding : stepEntity;
  return {
    "/": () => {
      searchBox.focus();
      searchBox.select();
    },
    "+": () => zoom(2),
    "=": () => zoom(2),
    "-": () => zoom(1 / 2),
    0: fit,
    n: () => stepFinding(1),
    p: () => stepFinding(-1),
    ArrowLeft: () => pan(-0.15),
    ArrowRight: () => pan(0.15),
    ArrowDown: () => step(1),
    ArrowUp: () => step(-1),
  }[key];
}

function listen() {
  panes.forEach(listenToPane);
  axisCanvas.addEventListener("wheel", (event) => onWheel(event, timeScale, true), { passive: false });
  searchBox.addEventListener("input", search);
  endpointsBox.addEventListener("change", () => {
    layOut();
    if (state.finding === null) search();
    else chooseFinding(state.finding);
  });
  byId("zoom-in").addEventListener("click", () => zoom(2));
  byId("zoom-out").addEventListener("click", () => zoom(1 / 2));
  byId("fit").addEventListener("click", fit);
  byId("overview").addEventListener("click", showOverview);
  document.addEventListener("keydown", (event) => {
    const action = event.ctrlKey || event.metaKey || event.altKey ? undefined : keyAction(event);
    if (!action) return;
    event.preventDefault();
    action();
  });
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
    readColours();
    showLegend();
    redraw();
  });
}

readColours();
showSummary(timeline);
listFindings(timeline, chooseFinding);
showLegend();
byId("endpoints-label").hidden = !timeline.entities.some((entity) => entity.isEndpoint);
listen();
layOut();
showOverview();
if (timeline.focus !== null) select(allItems[timeline.focus]);
