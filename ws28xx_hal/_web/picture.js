// One strip, Matrix or Map on a canvas. However many LEDs it has, a frame is three drawings: their
// colours onto a layer of dots, the glow, and that layer over it. Without a GPU, a smooth
// enlargement is five times slower in any blend mode but the plain one, so the glow goes first.

import { GLOW_REACH, Glow, STAGE, emit, encode, paintLed } from "./light.js";

const LARGEST_PITCH = 44; // from one LED to the next, in CSS pixels
const STRIP_PITCH = 14; // a strip wraps sooner than go below this, unless it is very long
const MOST_SPACED_ROWS = 12; // a strip of more rows has no space between them
const SMALLEST_DOT = 5; // in device pixels; smaller LEDs are drawn as squares
const GLOW_DOTS = 24000; // about the most that are worked out for each frame
const MOST_GLOWING = 70000; // places
const MARGIN = GLOW_REACH; // of empty places on each side

const tip = document.querySelector("#tip");
let pointed = null; // the picture that the tip belongs to

/** LEDs are `{strip, pixel, x, y}`. With no `shape`, they are a line that wraps to fit. */
export class Picture {
  constructor(name, detail, leds, shape) {
    Object.assign(this, { leds, shape });
    this.strips = [...new Set(leds.map((led) => led.strip))];
    this.element = document.querySelector("#picture").content.firstElementChild.cloneNode(true);
    this.element.querySelector(".name").textContent = name;
    this.element.querySelector(".detail").textContent = detail;
    this.ring = this.element.querySelector(".ring");
    this.canvas = this.element.querySelector("canvas");
    this.pen = this.canvas.getContext("2d", { alpha: false });
    this.canvas.setAttribute("aria-label", `${name}, ${detail}`);
    this.canvas.onpointerdown = this.canvas.onpointermove = (event) => this.point(event);
    this.canvas.onpointerleave = (event) => event.pointerType === "touch" || stopPointing();
  }

  /** Lays the LEDs out in the width that the page gives it, and at most `height` CSS pixels. */
  fit(height) {
    const width = this.element.clientWidth;
    const room = `${width} ${height} ${devicePixelRatio}`;
    if (room === this.room) return;
    this.room = room;
    if (pointed === this) stopPointing();

    const grid = this.shape ?? wrap(this.leds, width, height);
    const [across, down] = [width, height].map((side) => Math.max(32, side * devicePixelRatio));
    // With more LEDs than the screen has pixels, one stands for each square of `step` by `step`.
    const step = Math.ceil(
      Math.max(grid.width / (across - 2 * MARGIN - 1), grid.height / (down - 2 * MARGIN - 1)),
    );
    const columns = (this.columns = Math.ceil(grid.width / step) + 2 * MARGIN);
    const rows = (this.rows = Math.ceil(grid.height / step) + 2 * MARGIN);
    const largest = Math.min(across / columns, down / rows, LARGEST_PITCH * devicePixelRatio);
    const pitch = (this.pitch = Math.max(1, Math.floor(largest)));

    this.byPlace = new Map();
    for (const led of this.leds) {
      const row = Math.floor(led.y / step) + MARGIN;
      const place = row * columns + Math.floor(led.x / step) + MARGIN;
      if (!this.byPlace.has(place)) this.byPlace.set(place, led);
    }
    this.places = Int32Array.from(this.byPlace.keys());
    this.drawnLeds = [...this.byPlace.values()];
    this.light = new Float32Array(3 * columns * rows);
    this.colours = new ImageData(columns, rows);
    this.colourLayer = layer(columns, rows);

    this.canvas.width = columns * pitch;
    this.canvas.height = rows * pitch;
    this.canvas.style.width = `${this.canvas.width / devicePixelRatio}px`;
    this.canvas.style.height = `${this.canvas.height / devicePixelRatio}px`;
    this.dotLayer = dots(this.places, columns, rows, pitch);
    this.glow = null;
    if (columns * rows <= MOST_GLOWING) {
      const detail = Math.min(pitch, 8, Math.floor(Math.sqrt(GLOW_DOTS / (columns * rows))));
      this.glow = new Glow(columns, rows, Math.max(1, detail));
      this.glowLayer = layer(this.glow.image.width, this.glow.image.height);
    }
    this.drawn = null;
  }

  draw() {
    const frames = this.strips.map((strip) => strip.number).join();
    if (frames === this.drawn) return;
    this.drawn = frames;

    const { places, drawnLeds, light, colours } = this;
    const image = colours.data;
    for (let at = 0; at < places.length; at++) {
      emit(drawnLeds[at].strip, drawnLeds[at].pixel, light, 3 * places[at]);
      paintLed(light, places[at], image);
    }
    const { width, height } = this.canvas;
    this.colourLayer.putImageData(colours, 0, 0);
    this.dotLayer.drawImage(this.colourLayer.canvas, 0, 0, width, height);
    if (this.glow) {
      this.glowLayer.putImageData(this.glow.render(light), 0, 0);
      this.pen.drawImage(this.glowLayer.canvas, 0, 0, width, height);
    } else {
      this.pen.fillStyle = `rgb(${STAGE})`;
      this.pen.fillRect(0, 0, width, height);
    }
    this.pen.drawImage(this.dotLayer.canvas, 0, 0);
    if (pointed === this) this.describe();
  }

  point(event) {
    const box = this.canvas.getBoundingClientRect();
    const pitch = box.width / this.columns;
    const x = (event.clientX - box.left) / pitch;
    const y = (event.clientY - box.top) / pitch;
    // A finger is wider than an LED, so it takes the nearest.
    const reach = event.pointerType === "touch" ? Math.ceil(16 / pitch) : 0;
    stopPointing();
    this.pointedPlace = this.nearest(x, y, reach);
    if (this.pointedPlace === null) return;
    pointed = this;

    const left = ((this.pointedPlace % this.columns) + 0.5) * pitch;
    const top = (Math.floor(this.pointedPlace / this.columns) + 0.5) * pitch;
    const size = Math.max(10, pitch + 2);
    Object.assign(this.ring.style, {
      left: `${this.canvas.offsetLeft + left}px`,
      top: `${this.canvas.offsetTop + top}px`,
      width: `${size}px`,
      height: `${size}px`,
    });
    this.ring.hidden = tip.hidden = false;
    this.describe();
    placeTip(box.left + left, box.top + top, size / 2 + (reach ? 24 : 8));
  }

  nearest(x, y, reach) {
    let [best, shortest] = [null, Infinity];
    for (let row = Math.floor(y) - reach; row <= y + reach; row++) {
      const last = Math.min(this.columns - 1, x + reach);
      for (let column = Math.max(0, Math.floor(x) - reach); column <= last; column++) {
        const distance = Math.hypot(column + 0.5 - x, row + 0.5 - y);
        const place = row * this.columns + column;
        if (distance < shortest && this.byPlace.has(place)) [best, shortest] = [place, distance];
      }
    }
    return best;
  }

  describe() {
    const place = this.pointedPlace;
    const { strip, pixel, x, y } = this.byPlace.get(place);
    const codes = strip.codes.subarray(pixel * strip.channels, (pixel + 1) * strip.channels);
    const colour = Array.from(this.light.subarray(3 * place, 3 * place + 3), encode);
    tip.querySelector(".swatch").style.background = `rgb(${colour})`;
    tip.querySelector(".pixel").textContent = `Pixel ${pixel}`;
    tip.querySelector(".place").textContent = strip.name + (this.shape ? ` · [${x}, ${y}]` : "");
    const letters = "RGBW".slice(0, codes.length);
    tip.querySelector(".codes").textContent = `${letters} ${codes.join(", ")}`;
  }
}

export function stopPointing() {
  if (pointed) pointed.ring.hidden = true;
  tip.hidden = true;
  pointed = null;
}

addEventListener("scroll", stopPointing);
addEventListener("pointerdown", (event) => event.target.matches(".leds") || stopPointing());

/** Centres the tip `distance` above a point, or below it where there is no room. */
function placeTip(x, y, distance) {
  tip.style.left = "0";
  const { offsetWidth: width, offsetHeight: height } = tip;
  const rightmost = document.documentElement.clientWidth - width - 8;
  tip.style.left = `${Math.max(8, Math.min(x - width / 2, rightmost))}px`;
  tip.style.top = `${y - distance - height >= 8 ? y - distance - height : y + distance}px`;
}

/** Gives a line of LEDs their places in rows, each a multiple of ten long, and returns the size. */
function wrap(leds, width, height) {
  const roomy = Math.max(10, 10 * Math.floor((width / STRIP_PITCH - 2 * MARGIN) / 10));
  const filling = 10 * Math.ceil(Math.sqrt((leds.length * width) / height) / 10);
  const rows = Math.ceil(leds.length / Math.max(roomy, filling));
  const columns = Math.min(leds.length, 10 * Math.ceil(leds.length / rows / 10));
  const spacing = rows <= MOST_SPACED_ROWS ? 2 : 1;
  leds.forEach((led, at) => {
    led.x = at % columns;
    led.y = spacing * Math.floor(at / columns);
  });
  return { width: columns, height: leds[leds.length - 1].y + 1 };
}

function layer(width, height) {
  return Object.assign(document.createElement("canvas"), { width, height }).getContext("2d");
}

/** A layer with a dot for each LED. What is drawn on it changes their colour, not their shape. */
function dots(places, columns, rows, pitch) {
  const occupied = new ImageData(columns, rows);
  for (const place of places) occupied.data[4 * place + 3] = 255;
  const squares = layer(columns, rows);
  squares.putImageData(occupied, 0, 0);

  const pen = layer(columns * pitch, rows * pitch);
  const { width, height } = pen.canvas;
  pen.imageSmoothingEnabled = false;
  pen.drawImage(squares.canvas, 0, 0, width, height);
  if (pitch >= SMALLEST_DOT) {
    pen.globalCompositeOperation = "destination-in";
    pen.fillStyle = pen.createPattern(roundDot(pitch), "repeat");
    pen.fillRect(0, 0, width, height);
  }
  pen.globalCompositeOperation = "source-atop";
  return pen;
}

/** A solid lens, and a halo that fades out by its square's edge. */
function roundDot(pitch) {
  const pen = layer(pitch, pitch);
  const middle = pitch / 2;
  const fade = pen.createRadialGradient(middle, middle, 0, middle, middle, middle);
  for (const [radius, opacity] of [[0.56, 1], [0.66, 0.42], [0.8, 0.14], [1, 0]]) {
    fade.addColorStop(radius, `rgba(0, 0, 0, ${opacity})`);
  }
  pen.fillStyle = fade;
  pen.fillRect(0, 0, pitch, pitch);
  return pen.canvas;
}
