// The data's shape, and where each entity and relation goes. Nothing here touches the page.

/** @typedef {{ earliest: number | null, latest: number | null, text: string }} Bounds */
/** @typedef {Bounds & { isBound?: boolean, isDoubtful?: boolean }} Written */
/** @typedef {"beginning" | "end"} Side */
/**
 * @typedef {object} Entity
 * @property {string} name
 * @property {string | null} label
 * @property {"instant" | "interval" | "unknown"} kind
 * @property {boolean} isEndpoint
 * @property {Bounds} beginning what follows from the data without the findings' evidence
 * @property {Bounds} end
 * @property {Record<Side, Written | null>} written its own values, evidence included
 * @property {[number, number]} order the ranks of its beginning and end
 */
/**
 * @typedef {object} Evidence
 * @property {string} file
 * @property {number | null} line
 * @property {string | null} sheet in a workbook
 * @property {string | null} cell in a workbook
 * @property {string} source
 * @property {string | null} says
 * @property {number | null} blame its place among the blamed lines
 * @property {string | null} mark why it is blamed
 * @property {number | null} subject
 * @property {number | null} object
 * @property {string} property
 */
/**
 * @typedef {object} Finding
 * @property {string} code
 * @property {"error" | "warning"} severity
 * @property {string} message
 * @property {string | null} help
 * @property {string | null} doubt says that no line is singled out
 * @property {number[]} entities
 * @property {Evidence[]} evidence
 */
/**
 * @typedef {object} Timeline
 * @property {string} title
 * @property {"valid" | "invalid" | "undecided"} verdict
 * @property {boolean} ago
 * @property {{ entities: number, unselected: number, selection: string | null, findings: number }} omitted
 * @property {number | null} focus
 * @property {Entity[]} entities
 * @property {Finding[]} findings
 */
/** @typedef {{ low: number, high: number, text: string }} Stretch Infinite where nothing bounds it. */
/**
 * @typedef {object} Item An entity as it is drawn.
 * @property {number} index
 * @property {Entity} entity
 * @property {string} title
 * @property {boolean} undated its numbers are ranks, not times
 * @property {boolean} isPoint
 * @property {boolean} reversed
 * @property {boolean} doubtful an end is drawn at an approximate or uncertain date
 * @property {boolean} borrowed undated, and drawn where a finding's relations put it
 * @property {Stretch} beginning
 * @property {Stretch} end
 * @property {number} low the least finite bound
 * @property {number} high the greatest finite bound
 * @property {number[]} findings
 */
/** @typedef {{ left: Side, comparison: string, right: Side }} Demand What a relation asks of one end of each entity. */
/** @typedef {{ number: number, property: string, subject: number, object: number, demands: Demand[] }} Relation */
/**
 * @typedef {object} Link A line of evidence that relates two rows.
 * @property {number} number
 * @property {string} property
 * @property {Item} from
 * @property {Item} to
 * @property {Demand} demand the pair of ends that the arrow joins
 * @property {boolean} broken the two rows, as drawn, contradict it
 * @property {string | null} instead the relation that their dates do allow, if only one
 */
/** @typedef {{ number: number, row: number, side: Side | null }} Mark A line of evidence about one row alone. */
/** @typedef {{ rows: Item[], links: Link[], marks: Mark[] }} Comparison */

/** @type {Side[]} */
const SIDES = ["beginning", "end"];
/** Pixels taken by the arrow on an end that nothing bounds. */
const OPEN_END = 22;
/** Lanes to spend on giving every label room; beyond that, labels appear on zooming in. */
const ROOMY_LANES = 26;
/** So few entities get that room however many lanes it takes. */
const FEW = 100;
/** Longer evidence keeps the order of the whole graph, since ordering it afresh takes cubic time. */
const MOST_REORDERED = 200;

/** What a property asks of the subject's (left) and the object's (right) beginning and end. */
const DEMANDS = new Map(
  Object.entries({
    before: "e<b",
    after: "b>e",
    equals: "b=b e=e",
    sameAs: "b=b e=e",
    inside: "b<b e>e",
    hasInside: "b≤b e≥e",
    hasBeginning: "b=b",
    hasEnd: "e=e",
    intervalBefore: "e<b",
    intervalAfter: "b>e",
    intervalMeets: "e=b",
    intervalMetBy: "b=e",
    intervalOverlaps: "e>b b<b e<e",
    intervalOverlappedBy: "b<e b>b e>e",
    intervalStarts: "b=b e<e",
    intervalStartedBy: "b=b e>e",
    intervalDuring: "b>b e<e",
    intervalContains: "b<b e>e",
    intervalFinishes: "e=e b>b",
    intervalFinishedBy: "e=e b<b",
    intervalEquals: "b=b e=e",
    intervalIn: "b≥b e≤e",
  }).map(([property, demands]) => [property, demands.split(" ").map(toDemand)]),
);

/** @param {string} text @returns {Demand} */
function toDemand([left, comparison, right]) {
  return { left: left === "b" ? "beginning" : "end", comparison, right: right === "b" ? "beginning" : "end" };
}

/** @param {Bounds} bounds @returns {Stretch} */
function toStretch({ earliest, latest, text }) {
  return { low: earliest ?? -Infinity, high: latest ?? Infinity, text };
}

/** @param {Item} item @param {number[]} ranks @returns {Item} */
function atRanks(item, ranks) {
  const [beginning, end] = ranks.map((rank) => ({ low: rank, high: rank, text: "" }));
  return { ...item, beginning, end, low: Math.min(...ranks), high: Math.max(...ranks) };
}

/** @param {Entity} entity @param {number} index @param {number[]} findings @returns {Item} */
function toItem(entity, index, findings) {
  // The derived windows leave out the evidence, which would hide the mistake, and doubtful dates.
  const [beginning, end] = SIDES.map((side) => {
    const written = entity.written[side];
    return toStretch(written && (findings.length > 0 || written.isDoubtful) ? written : entity[side]);
  });
  const finite = [beginning.low, beginning.high, end.low, end.high].filter(Number.isFinite);
  const item = {
    index,
    entity,
    title: entity.label ?? entity.name,
    undated: finite.length === 0,
    reversed: beginning.low > end.high || (beginning.low === end.high && end.low < end.high),
    isPoint: entity.kind === "instant" || entity.isEndpoint,
    doubtful: SIDES.some((side) => entity.written[side]?.isDoubtful),
    borrowed: false,
    beginning,
    end,
    low: Math.min(...finite),
    high: Math.max(...finite),
    findings,
  };
  return item.undated ? atRanks(item, entity.order) : item;
}

/** @param {Timeline} timeline */
function toItems({ entities, findings }) {
  /** @type {number[][]} */
  const named = entities.map(() => []);
  findings.forEach((finding, number) => {
    for (const index of entitiesOf(finding)) named[index].push(number);
  });
  return entities.map((entity, index) => toItem(entity, index, named[index]));
}

/** A finding's entities, in the order that its argument reaches them. @param {Finding} finding */
function entitiesOf(finding) {
  const cited = finding.evidence.flatMap(({ subject, object }) => [subject, object]);
  return [...new Set([...cited, ...finding.entities])].filter((index) => index !== null);
}

/** Renumbers the undated items' ranks without gaps, since only their order means anything. @param {Item[]} items */
function closeRanks(items) {
  const used = new Set(items.flatMap((item) => (item.undated ? item.entity.order : [])));
  const dense = new Map([...used].sort((a, b) => a - b).map((rank, position) => [rank, position]));
  const renumber = (/** @type {number} */ rank) => dense.get(rank) ?? 0;
  return items.map((item) => (item.undated ? atRanks(item, item.entity.order.map(renumber)) : item));
}

/** @param {Item[]} items not empty @param {number} pointSpan the span to show around a lone point */
function extent(items, pointSpan) {
  const low = items.reduce((least, item) => Math.min(least, item.low), Infinity);
  const high = items.reduce((most, item) => Math.max(most, item.high), -Infinity);
  return low < high ? [low, high] : [low - pointSpan / 2, high + pointSpan / 2];
}

/** Leaves out outliers that would squeeze everything else into a sliver. @param {Item[]} items */
function withoutOutliers(items) {
  if (items.length < 50) return items;
  const cut = Math.floor(items.length / 10);
  const low = Float64Array.from(items, (item) => item.low).sort()[cut];
  const high = Float64Array.from(items, (item) => item.high).sort()[items.length - 1 - cut];
  const [first, last] = extent(items, 0);
  if (low >= high || last - first < 20 * (high - low)) return items;
  return items.filter((item) => item.low >= low && item.high <= high);
}

/**
 * First fit, longest first among equal beginnings, so that nested periods stack like a chart.
 * @param {Item[]} items @param {(item: Item) => number[]} reach the stretch that an item keeps to itself
 */
function pack(items, reach) {
  const stretches = items.map((item) => ({ item, stretch: reach(item) }));
  stretches.sort((a, b) => a.stretch[0] - b.stretch[0] || b.item.high - a.item.high);
  /** @type {Item[][]} */
  const lanes = [];
  /** @type {number[]} */
  const ends = [];
  for (const { item, stretch } of stretches) {
    const [low, high] = stretch;
    let lane = 0;
    while (lane < ends.length && ends[lane] > low) lane++;
    (lanes[lane] ??= []).push(item);
    // A bar may touch its neighbour, but a point would vanish under it.
    ends[lane] = low < high ? high : high + Math.max(Math.abs(high) * Number.EPSILON, Number.MIN_VALUE);
  }
  return lanes;
}

/**
 * Lanes do not change with the zoom, so nothing jumps while the reader moves about.
 * @param {Item[]} items @param {Scale} scale @param {(text: string) => number} measure
 * @returns {{ lanes: Item[][], roomy: boolean }}
 */
function toLanes(items, scale, measure) {
  const pixel = scale.span / scale.width;
  /** @param {Item} item */
  const bare = ({ beginning, end, low, high }) => {
    if (beginning.low === -Infinity) low -= OPEN_END * pixel;
    if (end.high === Infinity) high += OPEN_END * pixel;
    // Neighbours that hand over within one day share that day, and still belong in one lane.
    const sliver = end.high - end.low < pixel && beginning.high < end.low;
    return [low, sliver ? end.low : high];
  };
  /** @param {Item} item */
  const labelled = (item) => {
    const [low, high] = bare(item);
    const label = (measure(item.title) + 34) * pixel;
    const inside = (item.high - item.low) / (item.isPoint ? 2 : 1);
    return inside >= label ? [low, high] : [low, high + label];
  };
  const roomy = items.length <= ROOMY_LANES * 20 ? pack(items, labelled) : null;
  if (roomy && (roomy.length <= ROOMY_LANES || items.length <= FEW)) return { lanes: roomy, roomy: true };
  return { lanes: pack(items, bare), roomy: false };
}

/** @param {Stretch} left @param {string} comparison @param {Stretch} right */
function cannotHold(left, comparison, right) {
  if (comparison === "<") return left.low >= right.high;
  if (comparison === ">") return left.high <= right.low;
  return (comparison !== "≥" && left.low > right.high) || (comparison !== "≤" && left.high < right.low);
}

/** The first demand of `property` that two items rule out. @param {Item} from @param {string} property @param {Item} to */
function brokenDemand(from, property, to) {
  const demands = DEMANDS.get(property) ?? [];
  const broken = demands.find(({ left, comparison, right }) => cannotHold(from[left], comparison, to[right]));
  if (broken || (property !== "intervalIn" && property !== "hasInside")) return broken;
  // These two also forbid being equal at both ends.
  const same = (/** @type {Demand} */ { left }) => from[left].low === to[left].high && from[left].high === to[left].low;
  return demands.every(same) ? demands[0] : undefined;
}

/** @param {Item} from @param {Item} to */
function onlyAllenRelation(from, to) {
  if (from.undated || from.isPoint || to.isPoint || from.reversed || to.reversed) return null;
  const allen = [...DEMANDS.keys()].filter((name) => name.startsWith("interval") && name !== "intervalIn");
  const allowed = allen.filter((name) => !brokenDemand(from, name, to));
  return allowed.length === 1 ? allowed[0] : null;
}

/** @param {Finding} finding @returns {Relation[]} */
function relationsOf({ evidence }) {
  return evidence.flatMap(({ subject, object, property: name }, position) => {
    if (subject === null || object === null || subject === object) return [];
    const property = name.replace(/^.*[:#/]|>$/g, "");
    return [{ number: position + 1, property, subject, object, demands: DEMANDS.get(property) ?? [] }];
  });
}

/**
 * The instants that only carry the date of one entity's beginning or end, and so need no row.
 * @param {Relation[]} relations @param {Item[]} items
 */
function foldedEndpoints(relations, items) {
  /** @type {Map<number, number>} */
  const uses = new Map();
  for (const index of relations.flatMap(({ subject, object }) => [subject, object])) {
    uses.set(index, (uses.get(index) ?? 0) + 1);
  }
  /** @type {Map<number, { row: number, side: Side }>} */
  const folded = new Map();
  for (const { property, subject, object, demands } of relations) {
    if ((property !== "hasBeginning" && property !== "hasEnd") || uses.get(object) !== 1) continue;
    const side = demands[0].left;
    const [end, instant] = [items[subject][side], items[object]];
    if (instant.isPoint && !instant.undated && end.text === instant[side].text)
      folded.set(object, { row: subject, side });
  }
  return folded;
}

/** Gives an undated item the dates that the relations tie its two ends to. @param {Item} item @param {Relation[]} relations @param {Item[]} items */
function borrowDates(item, relations, items) {
  /** @type {Partial<Record<Side, Stretch>>} */
  const ends = {};
  for (const { subject, object, demands } of relations) {
    for (const { left, right } of demands.filter(({ comparison }) => comparison === "=")) {
      if (subject === item.index && !items[object].undated) ends[left] ??= items[object][right];
      if (object === item.index && !items[subject].undated) ends[right] ??= items[subject][left];
    }
  }
  const { beginning, end } = ends;
  if (!beginning || !end) return item;
  const bounds = [beginning.low, beginning.high, end.low, end.high];
  if (!bounds.every(Number.isFinite)) return item;
  const [low, high] = [Math.min(...bounds), Math.max(...bounds)];
  return { ...item, beginning, end, low, high, undated: false, borrowed: true, reversed: beginning.low > end.high };
}

/** @typedef {[earlier: string, later: string, gap: number]} Step */

/** The least ranks that take every step, or null if the steps go round in a circle. @param {Step[]} steps */
function leastRanks(steps) {
  /** @type {Map<string, number>} */
  const ranks = new Map();
  for (let pass = 0; pass <= steps.length; pass++) {
    let settled = true;
    for (const [earlier, later, gap] of steps) {
      const least = (ranks.get(earlier) ?? 0) + gap;
      if (least <= (ranks.get(later) ?? 0)) continue;
      ranks.set(later, least);
      settled = false;
    }
    if (settled) return ranks;
  }
  return null;
}

/**
 * Orders undated rows by as many relations as can hold, so that the one closing a cycle points backwards.
 * The ranks in the data cannot do this: they leave the evidence out.
 * @param {Item[]} rows @param {Relation[]} relations
 */
function orderByRelations(rows, relations) {
  const undated = new Set(rows.filter((row) => row.undated).map((row) => row.index));
  /** @type {(left: string, comparison: string, right: string) => Step[]} */
  const toSteps = (left, comparison, right) => {
    if (comparison === "=") return [...toSteps(left, "≤", right), ...toSteps(left, "≥", right)];
    const gap = "<>".includes(comparison) ? 1 : 0;
    return ["<≤".includes(comparison) ? [left, right, gap] : [right, left, gap]];
  };
  let steps = rows.flatMap(({ index, isPoint }) => toSteps(`beginning${index}`, isPoint ? "=" : "<", `end${index}`));
  for (const { subject, object, demands } of relations) {
    if (!undated.has(subject) || !undated.has(object)) continue;
    const more = demands.flatMap(({ left, comparison, right }) => toSteps(left + subject, comparison, right + object));
    if (leastRanks([...steps, ...more])) steps = [...steps, ...more];
  }
  const ranks = leastRanks(steps);
  const ranksOf = (/** @type {Item} */ { index }) =>
    [`beginning${index}`, `end${index}`].map((end) => ranks?.get(end) ?? 0);
  return rows.map((row) => (row.undated ? atRanks(row, ranksOf(row)) : row));
}

/** A finding as rows, with each line of evidence as an arrow or a mark. @param {Finding} finding @param {Item[]} items @returns {Comparison} */
function compare(finding, items) {
  const relations = relationsOf(finding);
  const folded = foldedEndpoints(relations, items);
  const owners = new Set(entitiesOf(finding).map((index) => folded.get(index)?.row ?? index));
  const placed = [...owners]
    .map((index) => items[index])
    .map((item) => (item.undated ? borrowDates(item, relations, items) : item));
  const reordered = relations.length <= MOST_REORDERED;
  const rows = reordered ? orderByRelations(placed, relations) : closeRanks(placed);

  const byIndex = new Map(rows.map((item) => [item.index, item]));
  const links = relations.flatMap(({ number, property, subject, object, demands }) => {
    const [from, to] = [byIndex.get(subject), byIndex.get(object)];
    if (!from || !to) return [];
    const comparable = from.undated === to.undated && (reordered || !from.undated);
    const broken = comparable ? brokenDemand(from, property, to) : undefined;
    const demand = broken ?? demands.at(0) ?? toDemand("b=b");
    return [
      { number, property, from, to, demand, broken: !!broken, instead: broken ? onlyAllenRelation(from, to) : null },
    ];
  });
  const linked = new Set(links.map((link) => link.number));
  const marks = finding.evidence.flatMap(({ subject, object }, position) => {
    if (subject === null || linked.has(position + 1)) return [];
    const place = folded.get(subject) ?? folded.get(object ?? subject) ?? { row: subject, side: null };
    return [{ number: position + 1, ...place }];
  });
  return { rows, links, marks };
}

/** Lower case without accents, so that "neolithique" finds "Néolithique". @param {string} text */
function fold(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

/** Items that hold every word of the query; those that begin with it come first. @param {Item[]} items @param {string} query */
function searchItems(items, query) {
  const phrase = fold(query).trim();
  const words = phrase.split(/\s+/);
  return items
    .filter((item) => {
      const text = fold(`${item.title} ${item.entity.name}`);
      return words.every((word) => text.includes(word));
    })
    .map((item) => ({ item, rank: (fold(item.title).startsWith(phrase) ? 0 : 1) + (item.undated ? 2 : 0) }))
    .sort((a, b) => a.rank - b.rank || a.item.low - b.item.low)
    .map(({ item }) => item);
}
