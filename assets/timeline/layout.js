// The data's shape, and where each entity and relation goes. Nothing here touches the page.

/** @typedef {{ earliest: number | null, latest: number | null, text: string }} Bounds */
/** @typedef {"beginning" | "end"} Side */
/**
 * @typedef {object} Entity
 * @property {string} name
 * @property {string | null} label
 * @property {"instant" | "interval" | "unknown"} kind
 * @property {boolean} isEndpoint
 * @property {Bounds} beginning what follows from the data without the findings' evidence
 * @property {Bounds} end
 * @property {Record<Side, Bounds | null>} written its own values, evidence included
 * @property {[number, number]} order the ranks of its beginning and end
 */
/**
 * @typedef {object} Evidence
 * @property {string} file
 * @property {number | null} line
 * @property {string} source
 * @property {string | null} says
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
 * @property {number[]} entities
 * @property {Evidence[]} evidence
 */
/**
 * @typedef {object} Timeline
 * @property {string} title
 * @property {"valid" | "invalid" | "undecided"} verdict
 * @property {boolean} ago
 * @property {{ entities: number, findings: number }} omitted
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
 * @property {boolean} reversed
 * @property {Stretch} beginning
 * @property {Stretch} end
 * @property {number} low the least finite bound
 * @property {number} high the greatest finite bound
 * @property {number[]} findings
 */
/**
 * @typedef {object} Link A line of evidence that relates two rows.
 * @property {number} number
 * @property {string} property
 * @property {Item} from
 * @property {Side} fromSide
 * @property {Item} to
 * @property {Side} toSide
 * @property {boolean} broken the two ends, as drawn, contradict it
 */

/** Pixels taken by the arrow on an end that nothing bounds. */
const OPEN_END = 22;
/** Lanes to spend on giving every label room; beyond that, labels appear on zooming in. */
const ROOMY_LANES = 26;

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
  }),
);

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
  // The derived windows leave the evidence out, and so would hide the mistake.
  const written = findings.length > 0 ? entity.written : null;
  const beginning = toStretch(written?.beginning ?? entity.beginning);
  const end = toStretch(written?.end ?? entity.end);
  const finite = [beginning.low, beginning.high, end.low, end.high].filter(Number.isFinite);
  const item = {
    index,
    entity,
    title: entity.label ?? entity.name,
    undated: finite.length === 0,
    reversed: beginning.low > end.high || (beginning.low === end.high && end.low < end.high),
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
  const bare = (item) => [
    item.low - (item.beginning.low === -Infinity ? OPEN_END * pixel : 0),
    item.high + (item.end.high === Infinity ? OPEN_END * pixel : 0),
  ];
  /** @param {Item} item */
  const labelled = (item) => {
    const [low, high] = bare(item);
    const label = (measure(item.title) + 34) * pixel;
    return item.high - item.low >= label ? [low, high] : [low, high + label];
  };
  const roomy = items.length <= ROOMY_LANES * 20 ? pack(items, labelled) : null;
  if (roomy && roomy.length <= ROOMY_LANES) return { lanes: roomy, roomy: true };
  return { lanes: pack(items, bare), roomy: false };
}

/** @param {Stretch} left @param {string} comparison @param {Stretch} right */
function cannotHold(left, comparison, right) {
  if (comparison === "<") return left.low >= right.high;
  if (comparison === ">") return left.high <= right.low;
  return (comparison !== "≥" && left.low > right.high) || (comparison !== "≤" && left.high < right.low);
}

/** Joins the two ends that each relation constrains, preferring a pair that breaks it. @param {Finding} finding @param {Item[]} rows */
function toLinks(finding, rows) {
  const byIndex = new Map(rows.map((item) => [item.index, item]));
  const side = (/** @type {string} */ letter) => (letter === "b" ? "beginning" : "end");
  return finding.evidence.flatMap((evidence, position) => {
    const from = byIndex.get(evidence.subject ?? -1);
    const to = byIndex.get(evidence.object ?? -1);
    if (!from || !to || from === to) return [];
    const property = evidence.property.replace(/^.*[:#/]|>$/g, "");
    const demands = DEMANDS.get(property);
    const comparable = demands !== undefined && from.undated === to.undated;
    const links = (demands ?? "b=b").split(" ").map(([left, comparison, right]) => {
      const broken = comparable && cannotHold(from[side(left)], comparison, to[side(right)]);
      return /** @type {Link} */ ({
        number: position + 1,
        property,
        from,
        fromSide: side(left),
        to,
        toSide: side(right),
        broken,
      });
    });
    return [links.find((link) => link.broken) ?? links[0]];
  });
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
