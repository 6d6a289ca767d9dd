// One strip's figures: its frame rate, and graphs of its current and of each fuse zone's.

const RATE_SECONDS = 1.5; // the frame rate is the mean over about so long
const SHORTEST_SECONDS = 10; // a graph starts so wide, and widens to the whole history
const STILL_SECONDS = 3; // with no frame for so long, there is no rate

const style = getComputedStyle(document.documentElement);
const colour = (name) => style.getPropertyValue(`--${name}`).trim();
const copyOf = (id) => document.querySelector(id).content.firstElementChild.cloneNode(true);

export function current(milliamps) {
  if (milliamps < 999.5) return `${Math.round(milliamps)} mA`;
  return `${(milliamps / 1000).toFixed(milliamps < 9995 ? 2 : 1)} A`;
}

export function power(watts) {
  return `${watts.toFixed(watts < 99.95 ? 1 : 0)} W`;
}

export class Meter {
  /** `timing` has the layout's `slotsPerSecond` and `historySeconds`. */
  constructor(strip, timing) {
    Object.assign(this, { strip, timing });
    this.element = copyOf("#meter");
    this.say(".name", strip.name);
    this.say(".detail", `${strip.pixels} × ${strip.chip}`);
    this.whole = new Graph(timing);
    this.element.querySelector(".whole").append(this.whole.element);
    this.zones = new Map();
    this.counts = []; // the frames that were seen lately, as `{number, seconds}`
  }

  take({ number, seconds, samples, zones }) {
    const { counts } = this;
    if (number && number !== counts.at(-1)?.number) counts.push({ number, seconds });
    while (counts.length > 2 && counts[0].seconds < seconds - RATE_SECONDS) counts.shift();
    this.whole.take(samples);

    const before = this.zones;
    this.zones = new Map();
    for (const { place, first, last, samples } of zones) {
      const key = `${place} ${first} ${last}`;
      const title = `Fuse zone, pixels ${first}–${last}`;
      const graph = before.get(key) ?? new Graph(this.timing, title);
      graph.take(samples);
      this.zones.set(key, graph);
    }
    if ([...before.keys()].join() !== [...this.zones.keys()].join()) {
      const elements = Array.from(this.zones.values(), (graph) => graph.element);
      this.element.querySelector(".zones").replaceChildren(...elements);
    }
  }

  get sent() {
    return this.whole.samples.at(-1)?.sent ?? 0;
  }

  draw(now) {
    const { asked = 0, sent = 0 } = this.whole.samples.at(-1) ?? {};
    this.say("dd.sent", current(sent));
    this.say(".watts", power(this.strip.watts));
    this.say(".rate", this.rate(now));
    this.say(".badge", this.strip.closed ? "closed" : "limited");
    this.element.querySelector(".badge").hidden = !this.strip.closed && sent >= asked;
    for (const graph of [this.whole, ...this.zones.values()]) graph.draw(now);
  }

  rate(now) {
    const [first, last] = [this.counts[0], this.counts.at(-1)];
    if (first === last || this.strip.closed || now - last.seconds > STILL_SECONDS) return "0 fps";
    const rate = (last.number - first.number) / Math.max(last.seconds - first.seconds, 0.001);
    return `${rate.toFixed(rate < 9.95 ? 1 : 0)} fps`;
  }

  say(selector, text) {
    this.element.querySelector(selector).textContent = text;
  }
}

class Graph {
  /** A graph with a title is a zone's, and too small for a scale. */
  constructor(timing, title) {
    Object.assign(this, { timing, title });
    this.element = copyOf("#graph");
    Object.assign(this.element.querySelector("h3"), { textContent: title, hidden: !title });
    this.canvas = this.element.querySelector("canvas");
    this.samples = [];
  }

  take(samples) {
    for (const [slot, peakAsked, peakSent, asked, sent, cap] of samples) {
      while (this.samples.at(-1)?.slot >= slot) this.samples.pop();
      this.samples.push({ slot, peakAsked, peakSent, asked, sent, cap });
    }
    const { slotsPerSecond, historySeconds } = this.timing;
    const oldest = this.samples.at(-1)?.slot - slotsPerSecond * historySeconds;
    while (this.samples[1]?.slot <= oldest) this.samples.shift();
  }

  /** What was asked for, sent and allowed in each slot from `start` to `end`. */
  points(start, end) {
    const points = [];
    this.samples.forEach(({ slot, peakAsked, peakSent, asked, sent, cap }, at) => {
      if (slot >= start) points.push({ slot, asked: peakAsked, sent: peakSent, cap });
      // The LEDs hold a frame until the next.
      const heldUntil = (this.samples[at + 1]?.slot ?? end + 1) - 1;
      if (heldUntil > slot && heldUntil >= start) {
        points.push({ slot: Math.max(slot + 1, start), asked, sent, cap });
        points.push({ slot: heldUntil, asked, sent, cap });
      }
    });
    return points;
  }

  draw(now) {
    const { asked = 0, sent = 0, cap = null } = this.samples.at(-1) ?? {};
    this.element.querySelector(".asked b").textContent = current(asked);
    this.element.querySelector(".sent b").textContent = current(sent);
    this.element.querySelector(".cap b").textContent = cap === null ? "none" : current(cap);

    const { width, height, top: above, bottom: below } = this.canvas.getBoundingClientRect();
    if (below < -innerHeight || above > 2 * innerHeight) return;
    this.canvas.width = Math.round(width * devicePixelRatio);
    this.canvas.height = Math.round(height * devicePixelRatio);
    const pen = this.canvas.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);

    const { slotsPerSecond, historySeconds } = this.timing;
    const end = Math.floor(now * slotsPerSecond);
    const age = (end - (this.samples[0]?.slot ?? end)) / slotsPerSecond;
    const seconds = Math.min(historySeconds, Math.max(SHORTEST_SECONDS, age));
    const start = end - Math.round(slotsPerSecond * seconds);
    const points = this.points(start, end);
    const full = roundUp(Math.max(1, ...points.map((point) => Math.max(point.asked, point.cap))));
    const [top, bottom] = this.title ? [2, height - 1] : [16, height - 18];
    const x = (slot) => (width * (slot - start)) / (end - start);
    const y = (milliamps) => bottom - ((bottom - top) * milliamps) / full;
    const line = (field) => {
      const path = new Path2D();
      points.forEach((point, at) => {
        if (point[field] === null) return;
        if (points[at - 1]?.[field] === null) path.moveTo(x(point.slot), y(point[field]));
        else path.lineTo(x(point.slot), y(point[field]));
      });
      return path;
    };

    pen.fillStyle = colour("line");
    for (const share of this.title ? [0] : [0, 0.5, 1]) {
      pen.fillRect(0, Math.round(y(share * full)), width, 1);
    }
    if (!this.title) {
      pen.fillStyle = colour("quiet");
      pen.font = "11px Inter, system-ui, sans-serif";
      pen.fillText(current(full), 0, top - 5);
      pen.fillText(`${Math.round(seconds)} s ago`, 0, height - 4);
      pen.fillText("now", width - pen.measureText("now").width, height - 4);
    }
    if (!points.length) return;

    pen.lineJoin = "round";
    pen.lineWidth = 1.5;
    const [underAsked, underSent] = ["asked", "sent"].map((field) => {
      const area = line(field);
      area.lineTo(x(end), bottom);
      area.lineTo(x(points[0].slot), bottom);
      area.closePath();
      return area;
    });
    const withheld = new Path2D(underAsked);
    withheld.addPath(underSent);
    pen.fillStyle = `${colour("asked")}2a`;
    pen.fill(withheld, "evenodd");
    pen.fillStyle = `${colour("sent")}30`;
    pen.fill(underSent);
    for (const field of ["asked", "sent"]) {
      pen.strokeStyle = colour(field);
      pen.stroke(line(field));
    }
    pen.strokeStyle = colour("cap");
    pen.setLineDash([4, 4]);
    pen.stroke(line("cap"));
  }
}

/** A round number for the top of a scale, a little above `value`. */
function roundUp(value) {
  const unit = 10 ** Math.floor(Math.log10(value));
  return unit * [1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12].find((top) => unit * top >= 1.03 * value);
}
