import { fileURLToPath } from "node:url";
import { launchChromium } from "../e2e/support/chromium.ts";

const COLOURS = ["#1f6fd0", "#c2570c", "#15803d", "#7e3bb5"];
const asset = (name) => fileURLToPath(import.meta.resolve(`uplot/dist/${name}`));

/** Draws seconds against `sizes`, both on logarithmic axes, into dist/. `series` maps each label to its seconds. */
export async function plot(fileName, sizeLabel, sizes, series) {
  const logarithmic = { distr: 3, time: false };
  const options = {
    width: 640,
    height: 360,
    scales: { x: { ...logarithmic, range: [sizes[0] / 1.15, sizes.at(-1) * 1.15] }, y: logarithmic },
    axes: [{ label: sizeLabel }, { label: "seconds" }],
    legend: { live: false },
    series: [{}, ...Object.keys(series).map((label, k) => ({ label, stroke: COLOURS[k], width: 2 }))],
  };
  const browser = await launchChromium();
  try {
    const page = await browser.newPage({ deviceScaleFactor: 1.5 });
    await page.addStyleTag({ path: asset("uPlot.min.css") });
    await page.addScriptTag({ path: asset("uPlot.iife.min.js") });
    await page.evaluate(`{
      const options = ${JSON.stringify(options)};
      Object.assign(options.axes[0], { splits: () => ${JSON.stringify(sizes)}, filter: (_, splits) => splits });
      new uPlot(options, ${JSON.stringify([sizes, ...Object.values(series)])}, document.body);
    }`);
    await page
      .locator(".uplot")
      .screenshot({ path: fileURLToPath(new URL(`../../dist/${fileName}`, import.meta.url)) });
  } finally {
    await browser.close();
  }
}
