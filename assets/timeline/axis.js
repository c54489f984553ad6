// Scales and their tick marks. Times are seconds since 1970.
"use strict";

const DAY = 86400;
const YEAR = 365.2425 * DAY;
/** Ages count back from 1950-01-01. */
const PRESENT = -7305 * DAY;
/** `Date` stops at about 273,000 years; beyond this, years have their mean length. */
const CALENDAR_YEARS = 200000;
const TICK_SPACING = 90;
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const CLOCK_STEPS = [1, 2, 5, 15, 30, 60, 120, 300, 900, 1800, 3600, 7200, 10800, 21600, 43200];

/** @typedef {{ at: number, label: string }} Tick */
/** @typedef {{ ticks: Tick[], caption: string }} Axis */

/** A linear map from times, or ranks, to pixels. */
class Scale {
  /** The value at the left edge. */
  start = 0;
  span = 1;
  width = 1;

  /** @param {number} value */
  x(value) {
    return ((value - this.start) / this.span) * this.width;
  }

  /** @param {number} x */
  value(x) {
    return this.start + (x / this.width) * this.span;
  }

  /**
   * Puts `low` and `high` at the given distances in pixels from the two edges.
   * @param {number} low @param {number} high @param {number} left @param {number} right
   */
  fit(low, high, left, right) {
    const room = Math.max(this.width - left - right, this.width / 4);
    this.span = Scale.limit(((high - low) * this.width) / room, low);
    this.start = (low + high) / 2 - ((left + room / 2) / this.width) * this.span;
  }

  /** @param {number} factor above 1 to zoom in @param {number} x the pixel that stays put */
  zoom(factor, x) {
    const anchor = this.value(x);
    this.span = Scale.limit(this.span / factor, anchor);
    this.start = anchor - (x / this.width) * this.span;
  }

  /** @param {number} pixels */
  pan(pixels) {
    this.start += (pixels / this.width) * this.span;
  }

  /**
   * Keeps a span wide enough for doubles to tell its ticks apart.
   * @param {number} span @param {number} near
   */
  static limit(span, near) {
    return Math.min(Math.max(span, Math.abs(near) * 2 ** -44, 1e-8), Math.max(1e12 * YEAR, Math.abs(near) * 8));
  }
}

/** The least of 1, 2, 5, 10, 20... that is at least `least`. @param {number} least */
function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((digit) => digit * power >= least) ?? 10);
}

/** @param {number} low @param {number} high @param {number} step */
function multiples(low, high, step) {
  const first = Math.ceil(low / step);
  const length = Math.min(Math.floor(high / step) - first + 1, 200);
  return Array.from({ length }, (_, i) => (first + i) * step);
}

/** `value` with just the decimals that `step` needs. @param {number} value @param {number} step */
function decimal(value, step) {
  const digits = Math.min(Math.max(Math.ceil(-Math.log10(step) - 1e-9), 0), 20);
  return value.toFixed(digits);
}

/** @param {number} years @returns {[number, string]} */
function ageUnit(years) {
  if (years >= 2e9) return [1e9, "Ga"];
  if (years >= 1e6) return [1e6, "Ma"];
  return years >= 2e3 ? [1e3, "ka"] : [1, "a"];
}

/** @param {Scale} scale @returns {Axis} */
function ageAxis(scale) {
  const oldest = (PRESENT - scale.start) / YEAR;
  const step = roundStep((scale.span / YEAR / scale.width) * TICK_SPACING);
  // Charts quote Precambrian boundaries in Ma, so Ga is kept for the widest views.
  const [size, unit] = ageUnit(step >= 2e8 ? oldest : Math.min(oldest, 1e9));
  const ticks = multiples(oldest - scale.span / YEAR, oldest, step).map((age) => ({
    at: PRESENT - age * YEAR,
    label: `${decimal(age / size, step / size)} ${unit}`,
  }));
  const words = { Ga: "Billions of years", Ma: "Millions of years", ka: "Thousands of years" }[unit] ?? "Years";
  return { ticks, caption: `${words} before 1950, older to the left` };
}

/** @param {number} year @param {number} month counted from 0, and may run past 11 */
function monthStart(year, month) {
  if (Math.abs(year) > CALENDAR_YEARS) return (year - 1970 + month / 12) * YEAR;
  return new Date(0).setUTCFullYear(year, month, 1) / 1000;
}

/** @param {number} seconds */
function civil(seconds) {
  const date = new Date(Math.floor(seconds) * 1000);
  const [year, month] = [date.getUTCFullYear(), date.getUTCMonth()];
  const clock = date.toISOString().slice(-13, -5);
  return { year, month, day: `${date.getUTCDate()} ${MONTHS[month]}`, clock };
}

/** @param {number} low @param {number} high @param {number} least @returns {Axis} */
function yearAxis(low, high, least) {
  const step = roundStep(Math.max(least / YEAR, 1));
  const [size, unit] = step >= 1e8 ? [1e9, " billion"] : step >= 1e5 ? [1e6, " million"] : [1, ""];
  const ticks = multiples(1969 + low / YEAR, 1971 + high / YEAR, step).map((year) => ({
    at: monthStart(year, 0),
    label: year === 0 ? "0" : decimal(year / size, step / size) + unit,
  }));
  return { ticks, caption: low < monthStart(1, 0) ? "Year (0 is 1 BCE)" : "Year" };
}

/** @param {number} low @param {number} high @param {number} least @returns {Axis} */
function monthAxis(low, high, least) {
  const step = [1, 2, 3].find((months) => (months * YEAR) / 12 >= least) ?? 6;
  const [first, last] = [civil(low), civil(high)].map(({ year, month }) => year * 12 + month);
  const ticks = multiples(first, last, step).map((months) => {
    const year = Math.floor(months / 12);
    const month = months - year * 12;
    return { at: monthStart(year, month), label: `${MONTHS[month]} ${year}` };
  });
  return { ticks, caption: "Month" };
}

/** @param {number} low @param {number} high @param {number} least @returns {Axis} */
function clockAxis(low, high, least) {
  const steps = [...CLOCK_STEPS, DAY, 2 * DAY, 7 * DAY];
  const step = least < 0.5 ? roundStep(least * 1.4) : (steps.find((seconds) => seconds >= least) ?? 14 * DAY);
  const ticks = multiples(low, high, step).map((at) => {
    // Half a step absorbs the rounding error in a multiple of a fraction.
    const whole = Math.floor(at + Math.min(step, 1) / 2);
    const { year, day, clock } = civil(whole);
    if (step >= DAY) return { at, label: `${day} ${year}` };
    if (step >= 60) return { at, label: clock === "00:00:00" ? day : clock.slice(0, 5) };
    return { at, label: clock + (step < 1 ? decimal(Math.abs(at - whole), step).slice(1) : "") };
  });
  const { year, day } = civil(low);
  return { ticks, caption: step >= DAY ? "Day" : `From ${day} ${year}, UTC` };
}

/** The ticks in view. @param {Scale} scale @param {boolean} ago @returns {Axis} */
function timeAxis(scale, ago) {
  if (ago) return ageAxis(scale);
  const [low, high] = [scale.start, scale.start + scale.span];
  const least = (scale.span / scale.width) * TICK_SPACING;
  if (least > YEAR / 2 || Math.max(-low, high) > CALENDAR_YEARS * YEAR) return yearAxis(low, high, least);
  return least > 14 * DAY ? monthAxis(low, high, least) : clockAxis(low, high, least);
}
