// Opens pages written by the binary in $OWLTIME, as a reader would.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { after, before, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { launchChromium } from "./chromium.js";

const REIGNS = fileURLToPath(new URL("../../examples/data/reigns.ttl", import.meta.url));
const PREFIXES = `@prefix : <http://example.org/> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix time: <http://www.w3.org/2006/time#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
`;

const folder = mkdtempSync(join(tmpdir(), "owltime-browser-"));
let browser;

before(async () => {
  assert.ok(process.env.OWLTIME, "set OWLTIME to the owltime binary");
  browser = await launchChromium();
});

after(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true });
});

function turtle(name, text) {
  const path = join(folder, `${name}.ttl`);
  writeFileSync(path, PREFIXES + text);
  return path;
}

const nextFrame = (page) => page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));

/** Runs `steps` on the timeline of `input`, and fails on any error or request that the page makes. */
async function withTimeline(input, steps) {
  const output = join(folder, `${basename(input)}.html`);
  const run = spawnSync(process.env.OWLTIME, ["timeline", input, "-o", output], { encoding: "utf8" });
  assert.ok(run.status === 0 || run.status === 1, run.error ?? run.stderr);

  const url = pathToFileURL(output).href;
  const page = await browser.newPage({ viewport: { width: 1280, height: 760 } });
  page.setDefaultTimeout(10_000);
  const problems = [];
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("request", (request) => request.url() !== url && problems.push(`requested ${request.url()}`));
  await page.goto(url);
  await nextFrame(page);
  await steps(page);
  await nextFrame(page);
  await page.close();
  assert.deepEqual(problems, []);
}

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
  await nextFrame(page);
}

const picture = (page, selector) => page.locator(selector).evaluate((canvas) => canvas.toDataURL());

test("the overview gives the verdict and keeps undated entities apart", () =>
  withTimeline(REIGNS, async (page) => {
    assert.match(await page.innerText("#verdict"), /Invalid/);
    assert.equal(await page.locator("#findings button").count(), 2);
    assert.match(await page.innerText("#undated h2"), /order only.*3 entities/);
    assert.match(await page.innerText("#legend"), /certain/);
    assert.ok(await page.isHidden("#omitted"));
  }));

test("choosing a finding zooms to it and shows its source lines", () =>
  withTimeline(REIGNS, async (page) => {
    const overview = await picture(page, "#axis");
    await page.locator("#findings button", { hasText: "date-conflict" }).click();
    await nextFrame(page);
    const lines = readFileSync(REIGNS, "utf8").split("\n");
    const line = lines.findIndex((text) => text.includes("time:intervalDuring :mary1")) + 1;
    assert.match(await page.innerText("#details"), new RegExp(`reigns.ttl:${line}\\s.*intervalDuring :mary1`));
    assert.ok(await page.isVisible("#chosen canvas"));
    assert.notEqual(await picture(page, "#axis"), overview);
    assert.match(await page.innerText("#details .broken"), /intervalDuring :mary1[^]*The dates say intervalAfter/);
  }));

test("a cycle without dates is laid out so that just one relation points backwards", () => {
  const cycle = ":a time:intervalBefore :b .\n:b time:intervalMeets :c .\n:c time:intervalBefore :a .";
  return withTimeline(turtle("cycle", cycle), async (page) => {
    await press(page, "n");
    assert.ok(await page.isHidden("#axis"));
    assert.equal(await page.locator("#details tr").count(), 3);
    assert.match(await page.innerText("#details .broken"), /any of them may be the wrong one/);
  });
});

test("search lists matches and steps through them", () =>
  withTimeline(REIGNS, async (page) => {
    await press(page, "/");
    await page.keyboard.type("henry VII");
    assert.match(await page.innerText("#chosen h2"), /\d matches/);
    await press(page, "Enter");
    assert.match(await page.innerText("#details"), /Henry VII\b[^]*1485-08-22/);
    await page.fill("#search", "Plantagenet");
    assert.match(await page.innerText("#details"), /No label or name/);
  }));

test("the keyboard reaches findings, entities and the zoom", () =>
  withTimeline(REIGNS, async (page) => {
    const overview = await picture(page, "#axis");
    await press(page, "n", "n", "p");
    assert.match(await page.innerText("#findings [aria-current=true]"), /error 1/);
    await press(page, "Escape");
    assert.ok(await page.isHidden("#chosen"));
    for (const key of ["+", "-", "ArrowLeft", "ArrowRight"]) {
      await press(page, key);
      assert.notEqual(await picture(page, "#axis"), overview, key);
      await press(page, "0");
      assert.equal(await picture(page, "#axis"), overview, key);
    }
    await press(page, "ArrowDown");
    assert.match(await page.innerText("#details"), /House of Tudor/);
  }));

test("the pointer selects, drags and zooms", () =>
  withTimeline(REIGNS, async (page) => {
    const { x, y } = await page.locator("#dated canvas").boundingBox();
    await page.mouse.click(x + 200, y + 12);
    assert.match(await page.innerText("#details"), /House of Tudor/);
    const overview = await picture(page, "#axis");
    await page.mouse.down();
    await page.mouse.move(x + 300, y + 12);
    await page.mouse.up();
    await nextFrame(page);
    const dragged = await picture(page, "#axis");
    assert.notEqual(dragged, overview);
    await page.mouse.dblclick(x + 300, y + 12);
    await nextFrame(page);
    assert.notEqual(await picture(page, "#axis"), dragged);
  }));

test("the axis has distinct ticks from microseconds to billions of years", () =>
  withTimeline(REIGNS, async (page) => {
    for (const ago of [false, true]) {
      for (let span = ago ? 1e3 : 1e-5; span < 1e18; span *= 2) {
        const scale = `Object.assign(new Scale(), { start: ${-span / 3}, span: ${span}, width: 1000 })`;
        const { ticks } = await page.evaluate(`timeAxis(${scale}, ${ago})`);
        const labels = ticks.map((tick) => tick.label);
        assert.ok(labels.length >= 3 && labels.length <= 14, `${span}: ${labels}`);
        assert.ok(
          labels.every((label, i) => label !== labels[i + 1] && !/NaN|undefined/.test(label)),
          `${span}: ${labels}`,
        );
      }
    }
  }));

test("markup in a label stays text", () => {
  const label = "</script><img src=x onerror=document.title=1><!-- /*SCRIPT*/ /*STYLE*/ /*DATA*/";
  const input = turtle("markup", `:a rdfs:label "${label}" ; time:intervalBefore :b .\n:b time:intervalBefore :a .`);
  return withTimeline(input, async (page) => {
    await press(page, "n");
    await page.fill("#search", "onerror");
    await press(page, "Enter");
    assert.ok((await page.innerText("#details")).includes(label));
    assert.equal(await page.locator("img").count(), 0);
    assert.match(await page.title(), /markup\.ttl/);
  });
});

test("bounds and doubtful dates are drawn as what they are", () => {
  const input = turtle(
    "inexact",
    `@prefix owt: <urn:owltime:> .
    :mill owt:start "1850~" ; owt:end "1900" .
    :kiln owt:start "[1840..1860]" ; owt:end "1910" .`,
  );
  return withTimeline(input, async (page) => {
    assert.ok(await page.isHidden("#undated"));
    const doubtful = await page.evaluate("allItems.filter((item) => item.doubtful).map(markedTitle)");
    assert.deepEqual(doubtful, ["~ :mill"]);
    await page.fill("#search", "mill");
    await press(page, "Enter");
    assert.match(await page.innerText("#details"), /Begins about 1850 as written, 1900 or earlier by the rest/);
    await page.fill("#search", "kiln");
    await press(page, "Enter");
    assert.match(await page.innerText("#details"), /Begins between 1840 and 1860 ·/);
  });
});

test("a graph without entities says so", () =>
  withTimeline(turtle("empty", ':a rdfs:label "A" .'), async (page) => {
    assert.ok(await page.isVisible("#empty"));
    await press(page, "n", "+", "0", "ArrowDown", "Escape");
  }));

test("a page says what it leaves out beyond 10,000 entities", () => {
  const instants = Array.from({ length: 10_050 }, (_, i) => `:t${i} time:inXSDgYear "${1000 + i}"^^xsd:gYear .`);
  return withTimeline(turtle("many", instants.join("\n")), async (page) => {
    assert.match(await page.innerText("#omitted"), /50 more entities/);
  });
});
