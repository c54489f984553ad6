// Painting on canvases. Only the lanes and the stretch in view are visited.

/** @typedef {CanvasRenderingContext2D} Pen */
/** @typedef {{ time: Scale, order: Scale, axis: Axis, selected: number | null }} View */
/** @typedef {{ item: Item, left: number, right: number, top: number, bottom: number }} Hit */

const FAMILY = 'system-ui, "Liberation Sans", sans-serif';
const FONT = `12px ${FAMILY}`;
const BOLD = `bold 12px ${FAMILY}`;
const LANE_HEIGHT = 24;
/** Crowded lanes grow to this, so that narrow bars can carry upright labels. */
const TALL_LANE_HEIGHT = 104;
const ROW_HEIGHT = 40;
const FINDING_ROW_HEIGHT = 50;
const POINT_RADIUS = 6;

const colours = {
  paper: "",
  shade: "",
  ink: "",
  muted: "",
  rule: "",
  bar: "",
  edge: "",
  flagged: "",
  error: "",
  chosen: "",
};

function readColours() {
  const style = getComputedStyle(document.documentElement);
  for (const name of /** @type {(keyof typeof colours)[]} */ (Object.keys(colours))) {
    colours[name] = style.getPropertyValue(`--${name}`);
  }
}

/** Clears a canvas and matches it to its size on screen. @param {HTMLCanvasElement} canvas */
function freshPen(canvas) {
  const width = Math.round(canvas.clientWidth * devicePixelRatio);
  const height = Math.round(canvas.clientHeight * devicePixelRatio);
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const pen = /** @type {Pen} */ (canvas.getContext("2d"));
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, canvas.clientWidth, canvas.clientHeight);
  pen.font = FONT;
  pen.textBaseline = "middle";
  return pen;
}

const ruler = freshPen(document.createElement("canvas"));
/** @type {Map<string, number>} */
const textWidths = new Map();

/** @param {string} text */
function textWidth(text) {
  let width = textWidths.get(text);
  if (width === undefined) textWidths.set(text, (width = ruler.measureText(text).width));
  return width;
}

/** `text` cut to `room` pixels, or nothing if too little of it would be left. @param {string} text @param {number} room */
function shorten(text, room) {
  const width = textWidth(text);
  if (width <= room) return text;
  const keep = Math.floor((text.length * (room - 14)) / width);
  return keep < 4 ? "" : `${text.slice(0, keep).trimEnd()}…`;
}

/** @param {Pen} pen @param {string} text @param {number} x @param {number} y @param {string} colour */
function write(pen, text, x, y, colour) {
  pen.fillStyle = colour;
  pen.fillText(text, x, y);
}

/** @param {Pen} pen @param {number[][]} points */
function trace(pen, points) {
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
}

/** Canvases lose precision far off screen, which deep zoom soon reaches. @param {Scale} scale @param {number} value */
function clampedX(scale, value) {
  return Math.min(Math.max(scale.x(value), -60), scale.width + 60);
}

/** @param {View} view @param {Item} item */
function scaleOf(view, item) {
  return item.undated ? view.order : view.time;
}

/** @param {HTMLCanvasElement} canvas @param {View} view */
function drawAxis(canvas, { time, axis }) {
  const pen = freshPen(canvas);
  write(pen, axis.caption, 14, 11, colours.muted);
  for (const { at, label } of axis.ticks) {
    const x = Math.round(time.x(at));
    const half = textWidth(label) / 2;
    if (x > half && x + half < time.width) write(pen, label, x - half, 28, colours.ink);
    pen.fillRect(x, 36, 1, 5);
  }
}

/** @param {Pen} pen @param {View} view @param {number} height */
function drawGrid(pen, { time, axis }, height) {
  pen.fillStyle = colours.rule;
  for (const { at } of axis.ticks) pen.fillRect(Math.round(time.x(at)), 0, 1, height);
}

/** @param {Pen} pen @param {number} x @param {number} y @param {number} direction 1 points right */
function drawOpenEnd(pen, x, y, direction) {
  const tip = x + direction * (OPEN_END - 3);
  const barb = tip - direction * 5;
  trace(pen, [
    [x, y],
    [tip, y],
    [barb, y - 4],
    [tip, y],
    [barb, y + 4],
  ]);
  pen.stroke();
}

/** @param {Pen} pen @param {number} left @param {number} right @param {number} top @param {number} height */
function drawHatching(pen, left, right, top, height) {
  pen.save();
  pen.beginPath();
  pen.rect(left, top, right - left, height);
  pen.clip();
  pen.beginPath();
  for (let x = left - height; x < right; x += 7) {
    pen.moveTo(x, top + height);
    pen.lineTo(x + height, top);
  }
  pen.globalAlpha = 0.3;
  pen.stroke();
  pen.restore();
}

/** A bracket that opens towards `direction`. @param {Pen} pen @param {number} x @param {number} top @param {number} height @param {number} direction */
function drawBracket(pen, x, top, height, direction) {
  trace(pen, [
    [x + 4 * direction, top],
    [x, top],
    [x, top + height],
    [x + 4 * direction, top + height],
  ]);
  pen.stroke();
}

/** @param {Pen} pen @param {number} x @param {number} top @param {number} height */
function drawWave(pen, x, top, height) {
  pen.beginPath();
  for (let down = 0; down <= height; down++) pen.lineTo(x + 2 * Math.sin(down * 0.8), top + down);
  pen.stroke();
}

/** Marks the ends that are written as bounds or with doubt. @param {Pen} pen @param {Item} item @param {Scale} scale @param {number} top @param {number} height */
function drawHedges(pen, item, scale, top, height) {
  pen.lineWidth = 1.5;
  for (const side of SIDES) {
    const written = item.entity.written[side];
    if (!written) continue;
    const { earliest, latest, isBound, isDoubtful } = written;
    const outer = side === "beginning" ? (earliest ?? latest) : (latest ?? earliest);
    if (isDoubtful && outer !== null) drawWave(pen, clampedX(scale, outer), top, height);
    if (!isBound || isDoubtful) continue;
    // A bound that other data has overtaken lies outside the bar.
    if (earliest !== null && earliest >= item.low) drawBracket(pen, clampedX(scale, earliest), top, height, 1);
    if (latest !== null && latest <= item.high) drawBracket(pen, clampedX(scale, latest), top, height, -1);
  }
  pen.lineWidth = 1;
}

/**
 * Draws one entity centred on `y`.
 * @param {Pen} pen @param {Item} item @param {Scale} scale @param {number} y @param {number} height
 * @returns {number[]} the leftmost and rightmost pixels used
 */
function drawItem(pen, item, scale, y, height) {
  const flagged = item.findings.length > 0;
  const [fill, edge] = flagged ? [colours.flagged, colours.error] : [colours.bar, colours.edge];
  const isPoint = item.isPoint && !item.reversed;
  const top = y - height / 2;
  let left = clampedX(scale, item.low);
  let right = Math.max(clampedX(scale, item.high), left + 1);
  const middle = (left + right) / 2;
  pen.fillStyle = fill;
  pen.strokeStyle = edge;

  if ((item.undated || item.borrowed) && !isPoint && !item.reversed) {
    pen.setLineDash([4, 3]);
    pen.strokeRect(left + 1, top + 0.5, Math.max(right - left - 2, 1), height - 1);
    pen.setLineDash([]);
  } else if (item.reversed) {
    drawHatching(pen, left, right, top, height);
    trace(pen, [
      [right, top],
      [left, top],
      [left - 7, y],
      [left, top + height],
      [right, top + height],
      [right, top],
    ]);
    pen.stroke();
    left -= 7;
  } else {
    pen.globalAlpha = 0.35;
    if (item.low < item.high) pen.fillRect(left, top, right - left, height);
    pen.globalAlpha = 1;
    const from = clampedX(scale, item.beginning.high);
    const to = clampedX(scale, item.end.low);
    if (!isPoint && !item.doubtful && item.beginning.high <= item.end.low) {
      pen.fillRect(from, top, to - from, height);
      pen.strokeRect(
        Math.round(from) + 0.5,
        Math.round(top) + 0.5,
        Math.max(Math.round(to) - Math.round(from), 0.1),
        Math.round(height) - 1,
      );
    } else if (!isPoint) {
      // No moment is certain, and a narrow faint bar alone is easy to miss.
      pen.fillStyle = edge;
      pen.fillRect(left, top + height - 1, Math.max(right - left, 3), 1);
    }
  }

  if (!item.undated) drawHedges(pen, item, scale, top, height);
  if (item.beginning.low === -Infinity) drawOpenEnd(pen, left, y, -1);
  if (item.end.high === Infinity) drawOpenEnd(pen, right, y, 1);
  if (item.beginning.low === -Infinity) left -= OPEN_END;
  if (item.end.high === Infinity) right += OPEN_END;
  if (!isPoint) return [left, right];

  const r = POINT_RADIUS;
  trace(pen, [
    [middle - r, y],
    [middle, y - r],
    [middle + r, y],
    [middle, y + r],
    [middle - r, y],
  ]);
  // Hollow unless the moment is known to within the diamond's own width.
  pen.fillStyle = item.undated || item.doubtful || right - left > 2 * r ? colours.paper : edge;
  pen.fill();
  pen.stroke();
  return [Math.min(left, middle - r), Math.max(right, middle + r)];
}

/** @param {Item} item */
function markedTitle(item) {
  return `${item.findings.length > 0 ? "! " : ""}${item.doubtful ? "~ " : ""}${item.title}`;
}

/**
 * Writes a label inside its bar, after it or upright, whichever shows most.
 * @param {Pen} pen @param {Hit} box @param {number} width the canvas's @param {number} next where the next bar starts
 * @returns {number} the rightmost pixel used by the bar and the label
 */
function drawLabel(pen, { item, left, right, top, bottom }, width, next) {
  const title = markedTitle(item);
  const y = (top + bottom) / 2;
  const start = Math.max(left + (item.reversed ? 7 : 0) + (item.beginning.low === -Infinity ? OPEN_END : 0), 0);
  const stop = Math.min(right - (item.end.high === Infinity ? OPEN_END : 0), width);
  const inside = item.isPoint ? (stop - start) / 2 - 16 : stop - start - 10;
  const after = Math.min(next, width) - right - 10;
  const upright = stop - start >= 13 ? bottom - top - 12 : 0;
  const most = Math.max(inside, after, upright);
  if (most < 30) {
    if (item.findings.length > 0 && stop - start >= 6) write(pen, "!", (start + stop) / 2 - 2, y, colours.ink);
  } else if (inside === most || inside >= textWidth(title)) {
    write(pen, shorten(title, inside), start + 5, y, colours.ink);
  } else if (after === most) {
    const text = shorten(title, after);
    write(pen, text, right + 4, y, colours.ink);
    return right + 4 + textWidth(text);
  } else {
    pen.save();
    pen.translate((start + stop) / 2 + 1, bottom - 6);
    pen.rotate(-Math.PI / 2);
    write(pen, shorten(title, upright), 0, 0, colours.ink);
    pen.restore();
  }
  return right;
}

/** @param {Pen} pen @param {Hit} box */
function drawSelection(pen, { left, right, top, bottom }) {
  pen.strokeStyle = colours.ink;
  pen.lineWidth = 2.5;
  pen.strokeRect(left - 2, top + 1, right - left + 4, bottom - top - 2);
  pen.lineWidth = 1;
}

/**
 * @param {Pen} pen @param {View} view @param {Item[]} lane @param {number} top @param {number} height
 * @param {Hit[]} hits gains a box for each item drawn
 */
function drawLane(pen, view, lane, top, height, hits) {
  const scale = scaleOf(view, lane[0]);
  let painted = -Infinity;
  lane.forEach((item, position) => {
    const end = scale.x(item.high);
    if (end < -OPEN_END || scale.x(item.low) > scale.width + OPEN_END) return;
    // Thousands of bars can share a few pixels; one of them is enough.
    if (end < painted + 2 && item.findings.length === 0 && item.index !== view.selected) return;
    painted = end;
    const [left, right] = drawItem(pen, item, scale, top + height / 2, height - 6);
    const following = lane.at(position + 1);
    const next = following ? scale.x(following.low) - (following.beginning.low === -Infinity ? OPEN_END : 0) : Infinity;
    const box = { item, left, right, top, bottom: top + height };
    hits.push({ ...box, right: drawLabel(pen, box, scale.width, next) });
  });
}

/** @param {Pen} pen @param {string} text @param {number} x @param {number} y @param {string} colour */
function drawNumber(pen, text, x, y, colour) {
  pen.beginPath();
  pen.arc(x, y, 9, 0, 2 * Math.PI);
  pen.fillStyle = colour;
  pen.fill();
  pen.font = `bold 11px ${FAMILY}`;
  write(pen, text, x - pen.measureText(text).width / 2, y + 0.5, colours.paper);
  pen.font = FONT;
}

/** Text on a patch of paper, to stay legible over lines. @param {Pen} pen @param {string} text @param {number} x @param {number} y @param {string} colour */
function writeOver(pen, text, x, y, colour) {
  pen.fillStyle = colours.paper;
  pen.fillRect(x - 2, y - 7, textWidth(text) + 4, 14);
  write(pen, text, x, y, colour);
}

/** Width of the column of names beside rows. @param {number} width */
function gutterWidth(width) {
  return Math.min(250, width * 0.3);
}

/** What to write to the left and to the right of a row's bar. @param {Item} item */
function endTexts({ undated, reversed, isPoint, borrowed, beginning, end }) {
  if (undated) return ["", "order only"];
  if (reversed) return [`ends ${end.text}`, `begins ${beginning.text}`];
  if (borrowed) return ["", "placed by its relations"];
  return [isPoint ? "" : beginning.text, end.text];
}

/** One entity, with its dates and the lines that give them at its ends. @param {Pen} pen @param {View} view @param {Item} item @param {number} y @param {Mark[]} marks */
function drawRow(pen, view, item, y, marks) {
  const scale = scaleOf(view, item);
  const gutter = gutterWidth(scale.width);
  const [left, right] = drawItem(pen, item, scale, y, 16);
  if (right < gutter || left > scale.width) return;
  endTexts(item).forEach((text, position) => {
    const side = (position === 0) !== item.reversed ? "beginning" : "end";
    const numbers = marks.filter((mark) => mark.side === side).map((mark) => String(mark.number));
    const width = textWidth(text) + numbers.length * 20;
    const x = position === 0 ? Math.max(left - 10 - width, gutter + 6) : Math.min(right + 10, scale.width - width - 4);
    numbers.forEach((number, i) => drawNumber(pen, number, x + 7 + i * 20, y, colours.ink));
    if (text) writeOver(pen, text, x + numbers.length * 20, y, colours.ink);
  });
}

/** @param {Pen} pen @param {View} view @param {Item} item @param {number} y @param {number} height @param {Mark[]} marks */
function drawRowName(pen, view, item, y, height, marks) {
  const gutter = gutterWidth(view.time.width);
  pen.fillStyle = item.index === view.selected ? colours.chosen : colours.paper;
  pen.fillRect(0, y - height / 2, gutter, height);
  pen.fillStyle = colours.rule;
  pen.fillRect(gutter, y - height / 2, 1, height);
  const shown = marks.filter((mark) => mark.side === null).slice(0, 4);
  shown.forEach(({ number }, i) =>
    drawNumber(pen, String(number), gutter - 14 - (shown.length - 1 - i) * 20, y + 8, colours.ink),
  );
  pen.font = BOLD;
  write(pen, shorten(item.title, (gutter - 20) / 1.1), 14, y - 8, colours.ink);
  pen.font = FONT;
  if (item.entity.label !== null)
    write(pen, shorten(item.entity.name, gutter - 22 - shown.length * 20), 14, y + 8, colours.muted);
  if (item.index === view.selected) pen.fillRect(0, y - height / 2, 4, height);
}

/** @param {View} view @param {Item} item @param {Side} side */
function anchorX(view, item, side) {
  const { low, high } = item[side];
  const scale = scaleOf(view, item);
  return (clampedX(scale, Math.max(low, item.low)) + clampedX(scale, Math.min(high, item.high))) / 2;
}

/** @param {Pen} pen @param {number[]} from @param {number[]} to @param {number} bend @param {boolean} broken */
function drawArrow(pen, [x1, y1], [x2, y2], bend, broken) {
  const direction = Math.sign(y2 - y1);
  pen.strokeStyle = pen.fillStyle = broken ? colours.error : colours.ink;
  pen.lineWidth = broken ? 2 : 1.25;
  pen.setLineDash(broken ? [5, 3] : []);
  trace(pen, [
    [x1, y1],
    [x1, bend],
    [x2, bend],
    [x2, y2 - direction * 4],
  ]);
  pen.stroke();
  pen.setLineDash([]);
  pen.lineWidth = 1;
  trace(pen, [
    [x2, y2],
    [x2 - 4, y2 - direction * 7],
    [x2 + 4, y2 - direction * 7],
  ]);
  pen.fill();
}

/** @param {Pen} pen @param {View} view @param {Link[]} links @param {(item: Item) => number} rowY */
function drawLinks(pen, view, links, rowY) {
  const width = view.time.width;
  // Broken links go on top where arrows share a boundary.
  const captions = [...links]
    .sort((a, b) => Number(a.broken) - Number(b.broken))
    .map((link) => {
      const direction = Math.sign(rowY(link.to) - rowY(link.from));
      const [x1, x2] = [anchorX(view, link.from, link.demand.left), anchorX(view, link.to, link.demand.right)];
      const y2 = rowY(link.to) - direction * 9;
      // Just above the lower row: each row brings in few links, so captions spread out.
      const y = Math.round(Math.max(rowY(link.from), rowY(link.to)) - FINDING_ROW_HEIGHT / 2);
      drawArrow(pen, [x1, rowY(link.from) + direction * 9], [x2, y2], y, link.broken);
      return { link, near: Math.min(x1, x2), far: Math.max(x1, x2), y };
    });
  /** @type {{ x: number, y: number, room: number }[]} */
  const taken = [];
  for (const { link, near, far, y } of captions.reverse()) {
    const text = link.broken ? `✕ ${link.property}` : link.property;
    const colour = link.broken ? colours.error : colours.ink;
    const room = textWidth(text) + 34;
    const neighbours = taken.filter((other) => other.y === y);
    const [first, last] = [gutterWidth(width) + 14, width - room + 16];
    const isFree = (/** @type {number} */ x) =>
      x >= first && x <= last && neighbours.every((other) => x >= other.x + other.room || x + room <= other.x);
    // On a long arrow, or else beside it, so that the caption never hides where it goes.
    const places = [...(far - near > room + 30 ? [(near + far - room) / 2 + 14] : []), far + 16, near - room + 14];
    const x =
      places.find(isFree) ??
      Math.max(first, Math.min(far + 16, last), ...neighbours.map((other) => other.x + other.room));
    taken.push({ x, y, room });
    writeOver(pen, text, x + 12, y, colour);
    drawNumber(pen, String(link.number), x, y, colour);
  }
}

/** The legend's samples, drawn by the code that draws the chart. @returns {[string, (pen: Pen) => void][]} */
function legendSamples() {
  const scale = Object.assign(new Scale(), { span: 44, width: 44 });
  /** @param {Entity["kind"]} kind @param {(number | null)[]} bounds @param {number[]} findings */
  const sample = (kind, [a, b, c, d], findings = [], hedges = {}) => {
    const [beginning, end] = [
      { earliest: a, latest: b, text: "", ...hedges },
      { earliest: c, latest: d, text: "", ...hedges },
    ];
    const item = toItem(
      { name: "", label: null, kind, isEndpoint: false, beginning, end, written: { beginning, end }, order: [2, 42] },
      0,
      findings,
    );
    return (/** @type {Pen} */ pen) => {
      drawItem(pen, item, scale, 11, 14);
      if (findings.length > 0 && !item.reversed) write(pen, "!", 20, 12, colours.ink);
    };
  };
  return [
    ["certain", sample("interval", [2, 2, 42, 42])],
    ["faint: uncertain", sample("interval", [2, 2, 18, 42])],
    ["no bound", sample("interval", [2, 2, 20, null])],
    ["stated bounds", sample("interval", [2, null, null, 42], [], { isBound: true })],
    ["doubtful date", sample("interval", [4, 4, 40, 40], [], { isDoubtful: true })],
    ["instant", sample("instant", [32, 32, 32, 32])],
    ["order only", sample("interval", [null, null, null, null])],
    ["in a finding", sample("interval", [2, 2, 42, 42], [0])],
    ["ends before it begins", sample("interval", [42, 42, 10, 10], [0])],
    ["source line", (pen) => drawNumber(pen, "1", 32, 11, colours.ink)],
    ["does not hold", (pen) => write(pen, "✕", 32, 12, colours.error)],
  ];
}
