// Measures load and frame times of timeline pages: node frames.js PAGE.html...
import { pathToFileURL } from "node:url";
import { launchChromium } from "./chromium.js";

/** Runs in the page: zooms in and out twice while scrolling, one step a frame. */
async function frameTimes() {
  const scroller = document.querySelector(".pane:not([hidden]) .scroller");
  const canvas = scroller.querySelector("canvas");
  const times = [];
  let last = await new Promise(requestAnimationFrame);
  for (let frame = 0; frame < 240; frame++) {
    const deltaY = frame % 120 < 60 ? -20 : 20;
    canvas.dispatchEvent(new WheelEvent("wheel", { deltaY, ctrlKey: true, clientX: innerWidth * 0.6 }));
    scroller.scrollTop += 7;
    const now = await new Promise(requestAnimationFrame);
    times.push(now - last);
    last = now;
  }
  return times.sort((a, b) => a - b);
}

const browser = await launchChromium();
for (const path of process.argv.slice(2)) {
  const page = await browser.newPage({ viewport: { width: 1360, height: 800 } });
  await page.goto(pathToFileURL(path).href);
  const load = await page.evaluate(() => performance.now());
  const times = await page.evaluate(frameTimes);
  const [median, slow] = [0.5, 0.95].map((share) => times[Math.floor(times.length * share)].toFixed(1));
  console.log(`${path}: load ${load.toFixed(0)} ms, frame median ${median} ms, 95th percentile ${slow} ms`);
  await page.close();
}
await browser.close();
