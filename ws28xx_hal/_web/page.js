// Asks the program for updates, one at a time, and keeps the page in step. scene.py has the format.

import { Meter, current, power } from "./meter.js";
import { Picture, stopPointing } from "./picture.js";

const RETRY_MS = 250;
const PATIENCE_MS = 10000; // a machine that was switched off never answers
const FIGURES_MS = 125; // between changes of the numbers and graphs, so that they can be read
const AROUND_PICTURE = 124; // the height of the header, a caption and the margins, in CSS pixels

let strips = new Map();
let groups = [];
let now = 0; // by the program's clock
let figuresDue = 0;

async function fetchUpdate(seen) {
  const signal = AbortSignal.timeout?.(PATIENCE_MS);
  const response = await fetch(`update?${new URLSearchParams(seen)}`, { signal });
  if (!response.ok) throw new Error(response.statusText);
  const bytes = await response.arrayBuffer();
  const textEnd = 4 + new DataView(bytes).getUint32(0, true);
  const update = JSON.parse(new TextDecoder().decode(bytes.slice(4, textEnd)));
  update.piece = ([offset, length]) => bytes.slice(textEnd + offset, textEnd + offset + length);
  return update;
}

function shapePicture(shape, piece) {
  const leds = [];
  for (const part of shape.parts) {
    const strip = strips.get(part.id);
    const numbers = new DataView(piece(part.piece));
    for (let at = 0; at < numbers.byteLength; at += 8) {
      const [place, pixel] = [numbers.getUint32(at, true), numbers.getUint32(at + 4, true)];
      leds.push({ strip, pixel, x: place % shape.width, y: Math.floor(place / shape.width) });
      strip.inShape[pixel] = true;
    }
  }
  const name = shape.parts.map((part) => strips.get(part.id).name).join(" + ");
  const gaps = leds.length < shape.width * shape.height;
  const detail = `${shape.width} × ${shape.height}${gaps ? `, ${pixels(leds.length)}` : ""}`;
  return leds.length ? [new Picture(name, detail, leds, shape)] : [];
}

/** The pixels of a strip that no shape shows, as a line. */
function linePicture(strip) {
  const leds = [];
  for (let pixel = 0; pixel < strip.pixels; pixel++) {
    if (!strip.inShape[pixel]) leds.push({ strip, pixel, x: 0, y: 0 });
  }
  const detail = pixels(leds.length, leds.length < strip.pixels ? "more " : "");
  return leds.length ? [new Picture(strip.name, detail, leds, null)] : [];
}

function pixels(count, more = "") {
  return `${count} ${more}pixel${count === 1 ? "" : "s"}`;
}

/** Strips that share a shape stand together, with their pictures beside their meters. */
function grouped(pictures) {
  const leader = new Map(Array.from(strips.values(), (strip) => [strip, strip]));
  for (const picture of pictures) {
    const merged = picture.strips.map((strip) => leader.get(strip));
    for (const [strip, its] of leader) if (merged.includes(its)) leader.set(strip, merged[0]);
  }
  return Array.from(new Set(leader.values()), (first) => ({
    strips: [...strips.values()].filter((strip) => leader.get(strip) === first),
    pictures: pictures.filter((picture) => leader.get(picture.strips[0]) === first),
  }));
}

function build(layout, piece) {
  stopPointing();
  strips = new Map(layout.strips.map((strip) => [strip.id, strip]));
  for (const strip of strips.values()) {
    strip.inShape = new Uint8Array(strip.pixels);
    strip.meter = new Meter(strip, layout);
  }
  const shapes = layout.shapes.flatMap((shape) => shapePicture(shape, piece));
  groups = grouped([...shapes, ...[...strips.values()].flatMap(linePicture)]);

  const sections = groups.map((group) => {
    const section = document.querySelector("#group").content.firstElementChild.cloneNode(true);
    for (const { element, shape } of group.pictures) {
      element.classList.toggle("tile", Boolean(shape) && shape.width < 3 * shape.height);
      section.querySelector(".pictures").append(element);
    }
    section.querySelector(".meters").append(...group.strips.map((strip) => strip.meter.element));
    return section;
  });
  document.querySelector("main").replaceChildren(...sections);
  document.querySelector("#program").textContent = layout.program;
  document.title = layout.program ? `${layout.program} · ws28xx` : "ws28xx";
}

function take(update) {
  now = update.now;
  if (update.layout) build(update.layout, update.piece);
  for (const state of update.strips) {
    const strip = strips.get(state.id);
    const { closed, number, watts } = state;
    Object.assign(strip, { closed, number, watts });
    strip.codes = new Uint8Array(update.piece(state.piece));
    strip.meter.take(state);
  }
  if (update.layout) redraw();
}

function drawPictures() {
  for (const group of groups) for (const picture of group.pictures) picture.draw();
}

function drawFigures() {
  figuresDue = performance.now() + FIGURES_MS;
  let [sent, watts] = [0, 0];
  for (const strip of strips.values()) {
    strip.meter.draw(now);
    sent += strip.meter.sent;
    watts += strip.watts;
  }
  const total = `${strips.size} strips · ${current(sent)} · ${power(watts)}`;
  document.querySelector("#total").textContent = strips.size > 1 ? total : "";
}

/** Fits everything to the window. A lone picture may fill it; several leave room for each other. */
function redraw() {
  const pictures = groups.flatMap((group) => group.pictures);
  const share = pictures.length > 1 ? 0.72 : 1;
  const height = Math.max(160, share * (document.documentElement.clientHeight - AROUND_PICTURE));
  for (const picture of pictures) picture.fit(height);
  drawPictures();
  drawFigures();
}

function setLive(live) {
  const status = document.querySelector("#status");
  const text = live ? "Live" : "Waiting for the program";
  if (status.textContent !== text) status.textContent = text;
  document.body.classList.toggle("live", live);
}

async function watch() {
  let seen = {};
  const ask = () => fetchUpdate(seen).catch(() => null);
  for (let next = ask(); ; ) {
    const update = await next;
    setLive(update !== null);
    if (update) {
      take(update);
      seen = update.seen;
    } else {
      drawFigures();
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
    // A hidden tab stops here, so old tabs do not use up the browser's few connections.
    await new Promise(requestAnimationFrame);
    next = ask(); // on its way while this one is drawn
    drawPictures();
    if (performance.now() >= figuresDue) drawFigures();
  }
}

addEventListener("resize", redraw);
addEventListener("scroll", drawFigures);
watch();
