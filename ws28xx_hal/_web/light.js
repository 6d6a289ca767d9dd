// From the codes that were sent to what the eye sees. A code is a share of the time that a die is
// on, so it is linear light. Light is added up as such, and only then encoded for the screen.

export const STAGE = [5, 5, 7]; // page.css has this colour too

const UNLIT = 0.009; // the room's light on a dark LED, so that the shape shows
const UNLIT_FADES_BY = 0.05; // an LED this bright outshines it

const GLOW_STRENGTH = 0.085;
const GLOW_SPREAD = 0.5; // the Gaussian's sigma, in LEDs
export const GLOW_REACH = 2; // in LEDs

const STEPS = 255 * 32;
const SRGB = Uint8ClampedArray.from({ length: STEPS + 1 }, (_, step) => {
  const light = step / STEPS;
  return 255 * (light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055);
});

export function encode(light) {
  return SRGB[light >= 1 ? STEPS : (light * STEPS + 0.5) | 0];
}

/** Puts one pixel's red, green and blue light, each from 0 to 1, in `light` from `at` on. */
export function emit({ codes, channels }, pixel, light, at) {
  const first = pixel * channels;
  const white = channels === 4 ? codes[first + 3] : 0;
  const red = codes[first] + white;
  const green = codes[first + 1] + white;
  const blue = codes[first + 2] + white;
  const full = Math.max(255, red, green, blue); // past the screen's white, the hue is kept
  light[at] = red / full;
  light[at + 1] = green / full;
  light[at + 2] = blue / full;
}

/** Colours one opaque dot of `image` for the LED at `place`. */
export function paintLed(light, place, image) {
  const red = light[3 * place];
  const green = light[3 * place + 1];
  const blue = light[3 * place + 2];
  const room = UNLIT * Math.max(0, 1 - Math.max(red, green, blue) / UNLIT_FADES_BY);
  image[4 * place] = encode(red + room);
  image[4 * place + 1] = encode(green + room);
  image[4 * place + 2] = encode(blue + room);
  image[4 * place + 3] = 255;
}

/** The light that a grid of LEDs throws on the board around them, at `detail` dots to an LED. */
export class Glow {
  constructor(columns, rows, detail) {
    Object.assign(this, { columns, rows, detail });
    this.image = new ImageData(columns * detail, rows * detail);
    this.across = new Float32Array(3 * this.image.width * rows);
    this.row = new Float32Array(3 * this.image.width);
    // For each dot within an LED's square, the weights of the LEDs before and after it.
    this.weights = Array.from({ length: detail }, (_, dot) =>
      Float32Array.from({ length: 2 * GLOW_REACH + 1 }, (_, tap) => {
        const distance = tap - GLOW_REACH + 0.5 - (dot + 0.5) / detail;
        return Math.sqrt(GLOW_STRENGTH) * Math.exp(-0.5 * (distance / GLOW_SPREAD) ** 2);
      }),
    );
  }

  render(light) {
    this.blurAcross(light);
    this.blurDown();
    return this.image;
  }

  blurAcross(light) {
    const { columns, rows, detail, across } = this;
    let out = 0;
    for (let y = 0; y < rows; y++) {
      for (let x = 0; x < columns; x++) {
        const first = Math.max(0, x - GLOW_REACH);
        const last = Math.min(columns - 1, x + GLOW_REACH);
        for (let dot = 0; dot < detail; dot++) {
          const weights = this.weights[dot];
          let red = 0, green = 0, blue = 0;
          for (let other = first; other <= last; other++) {
            const weight = weights[other - x + GLOW_REACH];
            const at = 3 * (y * columns + other);
            red += weight * light[at];
            green += weight * light[at + 1];
            blue += weight * light[at + 2];
          }
          across[out++] = red;
          across[out++] = green;
          across[out++] = blue;
        }
      }
    }
  }

  blurDown() {
    const { rows, detail, across, row } = this;
    const data = this.image.data;
    const [stageRed, stageGreen, stageBlue] = STAGE;
    let out = 0;
    for (let y = 0; y < rows; y++) {
      const first = Math.max(0, y - GLOW_REACH);
      const last = Math.min(rows - 1, y + GLOW_REACH);
      for (let dot = 0; dot < detail; dot++) {
        row.fill(0);
        for (let other = first; other <= last; other++) {
          const weight = this.weights[dot][other - y + GLOW_REACH];
          const start = other * row.length;
          for (let at = 0; at < row.length; at++) row[at] += weight * across[start + at];
        }
        for (let at = 0; at < row.length; at += 3) {
          data[out++] = stageRed + encode(row[at]);
          data[out++] = stageGreen + encode(row[at + 1]);
          data[out++] = stageBlue + encode(row[at + 2]);
          data[out++] = 255;
        }
      }
    }
  }
}
