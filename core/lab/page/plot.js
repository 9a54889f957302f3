// Drawing a figure on a canvas.
/* global element, colourOf */
/* exported showFigures, numbersOf */
"use strict";

const DASHES = [[], [9, 6], [2, 5], [12, 5, 2, 5]];
const INK = "#39424E";
const GRID = "#E8EBEF";

/** @typedef {{left: number, top: number, right: number, bottom: number}} Box */

/** @param {string} base64 */
function bytesOf(base64) {
    const text = atob(base64);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) {
        bytes[i] = text.charCodeAt(i);
    }
    return bytes;
}

/** @param {string | Float64Array} packed */
function numbersOf(packed) {
    return typeof packed === "string" ? new Float64Array(bytesOf(packed).buffer) : packed;
}

/** Maps a range of values to a range of pixels. */
class Axis {
    /**
     * @param {number[]} range
     * @param {boolean} logarithmic
     * @param {number} margin  The share of the range added at each end.
     */
    constructor(range, logarithmic, margin) {
        const [low, high] = logarithmic ? range.map(Math.log10) : range;
        this.logarithmic = logarithmic;
        this.low = low - margin * (high - low);
        this.high = high + margin * (high - low);
        this.from = 0;
        this.to = 1;
    }

    /** @param {number} value */
    pixel(value) {
        const along = this.logarithmic ? Math.log10(value) : value;
        const share = (along - this.low) / (this.high - this.low);
        return this.from + Math.max(-50, Math.min(50, share)) * (this.to - this.from);
    }

    /** @param {number} wanted  About how many. */
    ticks(wanted) {
        const decades = this.logarithmic && this.high - this.low >= 1.5;
        const [low, high] = this.logarithmic && !decades ? [10 ** this.low, 10 ** this.high]
            : [this.low, this.high];
        const rough = (high - low) / Math.max(wanted, 2);
        const power = 10 ** Math.floor(Math.log10(rough));
        const round = power * ([1, 2, 5].find(factor => factor * power >= rough) || 10);
        const step = decades ? Math.max(round, 1) : round;
        const ticks = [];
        for (let k = Math.ceil(low / step); k * step <= high && ticks.length < 40; k++) {
            ticks.push(decades ? 10 ** (k * step) : k * step);
        }
        return ticks;
    }
}

/** @param {number} value */
function tickText(value) {
    const size = Math.abs(value);
    const tidy = Number(value.toPrecision(12));
    return (size && (size < 1e-3 || size >= 1e5) ? tidy.toExponential() : String(tidy))
        .replace("e+", "e").replace(/-/g, "−");
}

/**
 * Draws the grid and labels, and returns the box that is left for the curves.
 * @param {CanvasRenderingContext2D} pen
 * @param {Figure} figure
 * @param {Axis} x
 * @param {Axis} y
 * @param {Box} whole
 * @param {number} em
 * @returns {Box}
 */
function drawAxes(pen, figure, x, y, whole, em) {
    const yTicks = y.ticks(whole.bottom / (4 * em));
    const widest = Math.max(2.6 * em, ...yTicks.map(tick => pen.measureText(tickText(tick)).width));
    const box = {
        left: widest + 0.9 * em, top: 2 * em, right: whole.right - em, bottom: whole.bottom - 3 * em
    };
    Object.assign(x, { from: box.left, to: box.right });
    Object.assign(y, { from: box.bottom, to: box.top });
    pen.textAlign = "right";
    for (const tick of yTicks) {
        pen.fillStyle = GRID;
        pen.fillRect(box.left, Math.round(y.pixel(tick)), box.right - box.left, 1);
        pen.fillStyle = INK;
        pen.fillText(tickText(tick), box.left - em / 2, y.pixel(tick));
    }
    pen.textAlign = "center";
    for (const tick of x.ticks(whole.right / (6 * em))) {
        pen.fillStyle = GRID;
        pen.fillRect(Math.round(x.pixel(tick)), box.top, 1, box.bottom - box.top);
        pen.fillStyle = INK;
        pen.fillText(tickText(tick), x.pixel(tick), box.bottom + em);
    }
    pen.fillRect(box.left, box.bottom, box.right - box.left, 1);
    pen.fillText(figure.xLabel, (box.left + box.right) / 2, box.bottom + 2.3 * em);
    pen.textAlign = "left";
    pen.fillText(figure.yLabel, box.left, 0.8 * em);
    return box;
}

/**
 * A curve's pixels. Where many points share a column, only its extremes are kept.
 * @param {Curve} curve
 * @param {Axis} x
 * @param {Axis} y
 * @param {boolean} thin
 */
function pixelsOf(curve, x, y, thin) {
    const ys = numbersOf(curve.y);
    const xs = curve.x === undefined ? null : numbersOf(curve.x);
    const run = thin ? Math.max(Math.floor(3 * ys.length / Math.abs(x.to - x.from)), 1) : 1;
    const pixels = [];
    for (let start = 0; start < ys.length; start += run) {
        let low = start;
        let high = start;
        for (let j = start + 1; j < Math.min(start + run, ys.length); j++) {
            low = ys[j] < ys[low] ? j : low;
            high = ys[j] > ys[high] ? j : high;
        }
        for (const j of low === high ? [low] : [Math.min(low, high), Math.max(low, high)]) {
            pixels.push([x.pixel(xs ? xs[j] : curve.origin + j * curve.spacing), y.pixel(ys[j])]);
        }
    }
    return pixels;
}

/**
 * Without the points that lie within a tenth of a pixel of the line that is left, since a stroke costs
 * by its segments. `low` and `high` bound the slopes from the last point kept that pass near them all.
 * @param {number[][]} pixels
 */
function simplified(pixels) {
    const kept = pixels.slice(0, 1);
    let [low, high] = [-Infinity, Infinity];
    for (let i = 1; i < pixels.length; i++) {
        const [u, v] = kept[kept.length - 1];
        const next = pixels[i + 1] || [NaN, NaN];
        low = Math.max(low, (pixels[i][1] - 0.1 - v) / (pixels[i][0] - u));
        high = Math.min(high, (pixels[i][1] + 0.1 - v) / (pixels[i][0] - u));
        const slope = (next[1] - v) / (next[0] - u);
        if (!(u < pixels[i][0] && pixels[i][0] < next[0] && low <= slope && slope <= high)) {
            kept.push(pixels[i]);
            [low, high] = [-Infinity, Infinity];
        }
    }
    return kept;
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Figure} figure
 * @param {Curve} curve
 * @param {Axis} x
 * @param {Axis} y
 * @param {number} em
 */
function drawCurve(pen, figure, curve, x, y, em) {
    const reference = curve.colour < 0;
    const kind = figure.kind === "bars" && reference ? "lines" : figure.kind;
    const pixels = pixelsOf(curve, x, y, kind === "lines");
    pen.strokeStyle = pen.fillStyle = colourOf(curve.colour);
    pen.lineWidth = (reference && !curve.dash ? 0.5 : 0.16) * em;
    pen.setLineDash(DASHES[(curve.dash + Math.floor(Math.max(curve.colour, 0) / 7)) % 4]);
    pen.globalAlpha = kind === "lines" ? 1 : 0.7;
    pen.beginPath();
    if (kind === "lines") {
        let joined = false;
        for (const [u, v] of simplified(pixels)) {
            pen[joined ? "lineTo" : "moveTo"](u, v);
            joined = !Number.isNaN(u + v);
        }
        pen.stroke();
        pen.beginPath();
    }
    const slot = 0.85 * (x.to - x.from) / pixels.length / figure.curves.filter(c => c.colour >= 0).length;
    const rank = figure.curves.filter(c => c.colour >= 0).indexOf(curve);
    const floor = figure.logY ? y.from : y.pixel(0);
    for (const [u, v] of kind !== "lines" || (pixels.length <= 16 && !reference) ? pixels : []) {
        if (kind === "bars") {
            pen.rect(u - 0.425 * (x.to - x.from) / pixels.length + rank * slot, v, slot, floor - v);
        } else {
            pen.moveTo(u, v);
            pen.arc(u, v, (kind === "lines" ? 0.28 : 0.14) * em, 0, 2 * Math.PI);
        }
    }
    pen.fill();
}

/** @param {number} share  From 0 to 1, on a scale that brightens steadily. */
function shadeOf(share) {
    const stops = [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [253, 231, 37]];
    const low = Math.min(Math.floor(4 * share), 3);
    return stops[low].map((value, i) => value + (4 * share - low) * (stops[low + 1][i] - value));
}

/** @param {Curve} map */
function pictureOf(map) {
    const levels = bytesOf(map.levels);
    const shades = Array.from({ length: 256 },
        (_, level) => level ? [...shadeOf((level - 1) / 254), 255] : [0, 0, 0, 0]);
    const image = new ImageData(map.width, map.height);
    levels.forEach((level, i) => image.data.set(shades[level],
        4 * ((map.height - 1 - Math.floor(i / map.width)) * map.width + i % map.width)));
    const canvas = element("canvas", { width: map.width, height: map.height });
    /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d")).putImageData(image, 0, 0);
    return canvas;
}

/**
 * The maps side by side, in the grid that makes them largest, with one scale beside them.
 * @param {CanvasRenderingContext2D} pen
 * @param {Figure} figure
 * @param {Box} whole
 * @param {number} em
 */
function drawMaps(pen, figure, whole, em) {
    const maps = figure.curves;
    const room = whole.right - 7 * em;
    /** @param {number} columns */
    const scaleFor = columns => Math.min((room / columns - em) / maps[0].width,
        (whole.bottom / Math.ceil(maps.length / columns) - 3.6 * em) / maps[0].height);
    const columns = maps.map((_, i) => i + 1).reduce((a, b) => scaleFor(b) > scaleFor(a) ? b : a);
    const [across, down] = [room / columns, whole.bottom / Math.ceil(maps.length / columns)];
    pen.fillStyle = INK;
    pen.textAlign = "center";
    maps.forEach((map, i) => {
        const [width, height] = [map.width, map.height].map(size => size * scaleFor(columns));
        const [u, v] = [(i % columns + 0.5) * across, (Math.floor(i / columns) + 0.5) * down];
        const [xs, ys] = [map.across, map.up]
            .map(range => range.map(end => tickText(Number(end.toPrecision(3)))).join(" to "));
        pen.drawImage(pictureOf(map), u - width / 2, v - height / 2, width, height);
        pen.fillText(map.label, u, v - height / 2 - 0.9 * em);
        pen.fillText(map.oblique ? "seen obliquely, with z up" : `x ${xs}, y ${ys}`, u, v + height / 2 + em, across);
    });
    const scale = Object.assign(new Axis(figure.yRange, false, 0), { from: whole.bottom - 2 * em, to: 3 * em });
    for (let v = scale.to; v < scale.from; v++) {
        pen.fillStyle = `rgb(${shadeOf((scale.from - v) / (scale.from - scale.to)).join()})`;
        pen.fillRect(room + em / 2, v, em, 1.5);
    }
    pen.fillStyle = INK;
    pen.textAlign = "left";
    pen.fillText(figure.yLabel, room + em / 2, 1.4 * em, 6.4 * em);
    for (const tick of scale.ticks(6)) {
        pen.fillText(tickText(tick), room + 2 * em, scale.pixel(tick));
    }
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Figure} figure
 */
function drawFigure(canvas, figure) {
    const whole = { left: 0, top: 0, right: canvas.clientWidth, bottom: canvas.clientHeight };
    const em = 0.9 * parseFloat(getComputedStyle(canvas).fontSize);
    const [width, height] = [whole.right, whole.bottom].map(size => Math.round(size * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) {
        Object.assign(canvas, { width, height });
    }
    const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    pen.restore(); // the last figure's clip and styles
    pen.save();
    pen.clearRect(0, 0, width, height);
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = `${em}px system-ui, sans-serif`;
    pen.textBaseline = "middle";
    pen.lineJoin = "bevel";
    if (figure.kind === "map") {
        drawMaps(pen, figure, whole, em);
        return;
    }
    const x = new Axis(figure.xRange, figure.logX, figure.logX || figure.kind === "points" ? 0.04 : 0);
    const y = new Axis(figure.yRange, figure.logY, 0.05);
    const box = drawAxes(pen, figure, x, y, whole, em);
    pen.beginPath();
    pen.rect(box.left, box.top, box.right - box.left, box.bottom - box.top);
    pen.clip();
    figure.curves.forEach(curve => drawCurve(pen, figure, curve, x, y, em));
}

/**
 * @param {HTMLElement} legend
 * @param {Figure} figure
 */
function showLegend(legend, figure) {
    const curves = figure.kind === "map" ? [] : figure.curves;
    if (curves.map(curve => curve.label).join("") === legend.textContent) {
        return;
    }
    legend.replaceChildren(...curves.map(curve => {
        const line = element("i", {});
        const plain = curve.dash + Math.floor(Math.max(curve.colour, 0) / 7) === 0;
        const stroke = plain ? "solid" : curve.dash === 2 ? "dotted" : "dashed";
        line.style.borderTop = `${curve.colour < 0 && plain ? 7 : 3}px ${stroke} ${colourOf(curve.colour)}`;
        return element("span", {}, line, curve.label);
    }));
}

/**
 * Gives the holder a canvas and a legend for each figure, and draws them.
 * @param {HTMLElement} holder
 * @param {Figure[]} figures
 */
function showFigures(holder, figures) {
    if (holder.children.length !== figures.length) {
        holder.replaceChildren(...figures.map(() =>
            element("figure", {}, element("canvas", {}), element("figcaption", {}))));
    }
    figures.forEach((figure, i) => showLegend(/** @type {HTMLElement} */ (holder.children[i].lastChild), figure));
    figures.forEach((figure, i) => {
        const canvas = /** @type {HTMLCanvasElement} */ (holder.children[i].firstChild);
        canvas.setAttribute("role", "img");
        canvas.setAttribute("aria-label", `${figure.yLabel} against ${figure.xLabel}`);
        drawFigure(canvas, figure);
    });
}
