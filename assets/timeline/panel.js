// The parts of the page around the canvases. Data goes in as text nodes, never as markup.

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {string} className @param {(Node | string)[]} children
 */
function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

/** @param {() => void} action @param {(Node | string)[]} children */
function button(action, ...children) {
  const node = element("button", "", ...children);
  node.addEventListener("click", action);
  return node;
}

/** @param {number} number @param {string} one @param {string} many */
function count(number, one, many = `${one}s`) {
  return `${number.toLocaleString("en")} ${number === 1 ? one : many}`;
}

/** A scrolling band of the chart: packed lanes, or one named row an entity. */
class Pane {
  /** @type {Item[][]} */
  lanes = [];
  /** The lanes' items, in reading order. @type {Item[]} */
  items = [];
  /** @type {Hit[]} */
  hits = [];
  leastHeight = LANE_HEIGHT;
  laneHeight = LANE_HEIGHT;
  canvas = element("canvas", "");
  content = element("div", "", this.canvas);
  scroller = element("div", "scroller", this.content);
  heading = element("b", "");
  note = element("span", "muted");

  /** @param {string} id */
  constructor(id) {
    this.section = byId(id);
    this.section.append(element("h2", "", this.heading, this.note), this.scroller);
    this.scroller.tabIndex = 0;
    this.scroller.role = "application";
  }

  /** @param {string} title @param {Item[][]} lanes @param {number} least lane height @param {number} most lane height */
  show(title, lanes, least, most = least) {
    this.lanes = lanes;
    this.items = lanes.flat();
    this.leastHeight = least;
    this.heading.textContent = title;
    this.scroller.ariaLabel = `${title}. The up and down arrows step through entities.`;
    this.section.hidden = lanes.length === 0;
    // The heading and the border take 26 pixels.
    this.section.style.maxHeight = `${lanes.length * most + 26}px`;
    this.content.style.height = `${lanes.length * least}px`;
    this.scroller.scrollTop = 0;
  }

  /** Sizes the canvas for a frame, and gives the numbers of the lanes in view. */
  prepare() {
    const height = this.scroller.clientHeight;
    this.laneHeight = Math.max(this.leastHeight, Math.floor(height / this.lanes.length));
    this.canvas.style.height = `${height}px`;
    this.hits = [];
    const top = this.scroller.scrollTop / this.laneHeight;
    const inView = multiples(Math.floor(top), Math.min(top + height / this.laneHeight, this.lanes.length - 1), 1);
    return { pen: freshPen(this.canvas), height, inView };
  }

  /** @param {number} lane */
  laneTop(lane) {
    return lane * this.laneHeight - this.scroller.scrollTop;
  }

  /** @param {Item} item */
  reveal(item) {
    const top = this.laneTop(this.lanes.findIndex((lane) => lane.includes(item)));
    this.scroller.scrollTop += Math.min(top, Math.max(top + this.laneHeight - this.scroller.clientHeight, 0));
  }

  /** @param {MouseEvent} event */
  itemAt({ offsetX: x, offsetY: y }) {
    const near = this.hits.filter((hit) => y >= hit.top && y < hit.bottom && x >= hit.left - 3 && x <= hit.right + 3);
    return (near.find((hit) => x >= hit.left && x <= hit.right) ?? near.at(0))?.item;
  }

  /** @param {string} text */
  setNote(text) {
    if (this.note.textContent !== text) this.note.textContent = text;
  }
}

/** @param {Timeline} timeline */
function showSummary({ title, verdict, findings, entities, omitted }) {
  document.title = `${title} · owltime timeline`;
  byId("title").textContent = title;
  const mark = { valid: "✓ Valid", invalid: "✕ Invalid", undecided: "? Undecided" }[verdict];
  const size = count(entities.length + omitted.entities, "entity", "entities");
  byId("verdict").append(element("span", verdict, mark), element("span", "muted", ` · ${size}`));
  const errors = findings.filter((finding) => finding.severity === "error").length;
  byId("findings-title").textContent =
    findings.length === 0 ? "No findings" : `${count(errors, "error")}, ${count(findings.length - errors, "warning")}`;

  const parts = omittedEntities(omitted);
  if (omitted.findings > 0) parts.push(count(omitted.findings, "more finding"));
  document.body.classList.toggle("no-findings", findings.length === 0 && parts.length === 0);
  byId("omitted").hidden = parts.length === 0;
  byId("omitted").textContent = `This page leaves out ${parts.join(" and ")}. “owltime check” covers the whole input.`;
}

/** @param {Timeline["omitted"]} omitted */
function omittedEntities({ entities, unselected, selection }) {
  const parts = [];
  if (unselected > 0) parts.push(`${count(unselected, "entity that is", "entities that are")} not ${selection}`);
  if (entities > unselected) parts.push(count(entities - unselected, "more entity", "more entities"));
  return parts;
}

/** @param {string} query @param {Timeline["omitted"]} omitted */
function nothingFound(query, omitted) {
  if (omitted.entities === 0) return `No label or name holds “${query}”.`;
  const rest = `It leaves out ${omittedEntities(omitted).join(" and ")}`;
  return `No label or name on this page holds “${query}”. ${rest}; “owltime timeline --about NAME” draws any of them.`;
}

/** @param {Finding} finding @param {number} number */
function findingTag({ severity, code }, number) {
  return element("b", severity, `${severity === "error" ? "✕" : "△"} ${severity} ${number + 1} · ${code}`);
}

/** @param {Timeline} timeline @param {(number: number) => void} choose */
function listFindings({ findings, entities }, choose) {
  findings.forEach((finding, number) => {
    // Messages use IRIs, which may say nothing to a reader.
    const labels = [...new Set(finding.entities.flatMap((index) => entities[index].label ?? []))].slice(0, 5);
    const about = element("span", "about", labels.join(" · "));
    const entry = button(
      () => choose(number),
      findingTag(finding, number),
      about,
      element("span", "message", finding.message),
    );
    byId("findings").append(element("li", "", entry));
  });
}

/** @param {number | null} chosen */
function markFinding(chosen) {
  const entries = byId("findings").querySelectorAll("button");
  entries.forEach((entry, number) => {
    entry.ariaCurrent = number === chosen ? "true" : null;
    // One tab stop, or a thousand findings would stand between the keyboard and the chart.
    entry.tabIndex = number === (chosen ?? 0) ? 0 : -1;
  });
  if (chosen === null) return;
  entries[chosen].scrollIntoView({ block: "nearest" });
  if (byId("findings").contains(document.activeElement)) entries[chosen].focus();
}

/** @param {Link} link @param {boolean} isOpen no line is singled out */
function objection({ from, instead }, isOpen) {
  if (from.undated) return `✕ Cannot hold along with the others${isOpen ? "; any of them may be the wrong one" : ""}.`;
  return instead ? `✕ The dates say ${instead}.` : "✕ The dates rule this out.";
}

/** The evidence, with neighbours that stand on one source line together. @param {Evidence[]} evidence */
function bySourceLine(evidence) {
  /** @type {(Evidence & { numbers: number[] })[]} */
  const lines = [];
  evidence.forEach((entry, position) => {
    const last = lines.at(-1);
    const inOneTable = last && last.file === entry.file && last.sheet === entry.sheet;
    const repeats = inOneTable && last.line === entry.line && last.source === entry.source;
    if (repeats) last.numbers.push(position + 1);
    else lines.push({ ...entry, numbers: [position + 1] });
  });
  return lines;
}

/** @param {Finding} finding @param {Link[]} links */
function describeFinding({ message, help, doubt, evidence }, links) {
  const broken = new Map(links.filter((link) => link.broken).map((link) => [link.number, link]));
  // Folders take room from the source, and matter only to tell files apart.
  const oneFile = evidence.every(({ file }) => file === evidence[0].file);
  const table = element("table", "");
  /** @param {{ numbers: number[] }} line */
  const rank = ({ numbers }) => Math.min(...numbers.map((number) => evidence[number - 1].blame ?? Number.MAX_VALUE));
  for (const { file, sheet, line, source, numbers } of bySourceLine(evidence).sort((a, b) => rank(a) - rank(b))) {
    const name = oneFile ? file.replace(/^.*[/\\]/, "") : file;
    const cells = new Set(numbers.map((number) => evidence[number - 1].cell));
    const within = sheet === null ? line : `${sheet}!${[...cells].join(",")}`;
    const place = element("code", "muted", within === null ? name : `${name}:${within}`);
    place.title = file;
    const says = numbers.flatMap((number) => evidence[number - 1].says ?? []).join("; ");
    const objections = numbers
      .flatMap((number) => broken.get(number) ?? [])
      .map((link) => element("b", "error", objection(link, doubt !== null)));
    const marks = [...new Set(numbers.flatMap((number) => evidence[number - 1].mark ?? []))];
    table.append(
      element(
        "tr",
        objections.length > 0 ? "broken" : "",
        element("td", "tight", ...numbers.map((number) => element("span", "number", String(number)))),
        element("td", "tight", place),
        element("td", "source", element("code", "", source.trim())),
        element("td", "", says, ...marks.map((mark) => element("b", "error", `▶ ${mark}`)), ...objections),
      ),
    );
  }
  const notes = [doubt && `Note: ${doubt}`, help && `Help: ${help}`].flatMap((note) => note ?? []);
  return [element("h2", "", message), table, ...notes.map((note) => element("p", "muted", note))];
}

/** @param {Item} item @param {Finding[]} findings @param {(number: number) => void} choose */
function describeItem({ entity, title, undated, isPoint, findings: numbers }, findings, choose) {
  /** @param {string} verb @param {Side} side */
  const fact = (verb, side) => {
    const [derived, written] = [entity[side].text, entity.written[side]?.text];
    if (written === undefined || written === derived) return `${verb} ${derived}`;
    return `${verb} ${written} as written${derived === "unknown" ? "" : `, ${derived} by the rest of the data`}`;
  };
  const dates = isPoint ? [fact("At", "beginning")] : [fact("Begins", "beginning"), fact("Ends", "end")];
  return [
    element("h2", "", `${title} `, element("code", "muted", entity.label === null ? "" : entity.name)),
    element("p", "", undated ? "Undated: its place shows one order that the relations allow." : dates.join(" · ")),
    element("p", "", ...numbers.map((number) => button(() => choose(number), findingTag(findings[number], number)))),
  ];
}

/** @param {Node[]} nodes */
function showDetails(nodes) {
  byId("details").replaceChildren(...nodes);
  byId("details").hidden = nodes.length === 0;
  byId("details").scrollTop = 0;
}

function showLegend() {
  byId("legend").replaceChildren();
  for (const [text, paint] of legendSamples()) {
    const canvas = element("canvas", "");
    byId("legend").append(element("li", "", canvas, text));
    paint(freshPen(canvas));
  }
}
