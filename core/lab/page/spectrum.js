// The spectrum view: the size of each Fourier mode of the curves on an even line.
/* global numbersOf */
/* exported hasSpectrum, spectrumOf */
"use strict";

/**
 * The transform in place, for a length that is a power of two.
 * @param {Float64Array} re
 * @param {Float64Array} im
 */
function transform(re, im) {
    const n = re.length;
    for (let i = 1, j = 0; i < n; i++) {
        let bit = n >> 1;
        for (; j & bit; bit >>= 1) {
            j ^= bit;
        }
        j ^= bit;
        if (i < j) {
            [re[i], re[j], im[i], im[j]] = [re[j], re[i], im[j], im[i]];
        }
    }
    for (let half = 1; half < n; half *= 2) {
        for (let k = 0; k < half; k++) {
            const [c, s] = [Math.cos(Math.PI * k / half), -Math.sin(Math.PI * k / half)];
            for (let a = k, b = k + half; b < n; a += 2 * half, b += 2 * half) {
                const [u, v] = [c * re[b] - s * im[b], s * re[b] + c * im[b]];
                re[b] = re[a] - u;
                im[b] = im[a] - v;
                re[a] += u;
                im[a] += v;
            }
        }
    }
}

/**
 * The sizes of modes 0 to n/2, for any n. By Bluestein's identity they are those of the
 * convolution of f w with conj(w), where w[j] = exp(-i pi j^2/n).
 * @param {Float64Array} f
 */
function amplitudesOf(f) {
    const n = f.length;
    const size = 2 ** Math.ceil(Math.log2(2 * n));
    const [re, im, chirpRe, chirpIm] = [0, 1, 2, 3].map(() => new Float64Array(size));
    for (let j = 0; j < n; j++) {
        const angle = Math.PI * (j * j % (2 * n)) / n;
        chirpRe[j] = chirpRe[(size - j) % size] = Math.cos(angle);
        chirpIm[j] = chirpIm[(size - j) % size] = Math.sin(angle);
        re[j] = f[j] * chirpRe[j];
        im[j] = -f[j] * chirpIm[j];
    }
    transform(re, im);
    transform(chirpRe, chirpIm);
    for (let j = 0; j < size; j++) { // the conjugate of the product, so that `transform` inverts
        [re[j], im[j]] = [re[j] * chirpRe[j] - im[j] * chirpIm[j], -re[j] * chirpIm[j] - im[j] * chirpRe[j]];
    }
    transform(re, im);
    return Float64Array.from({ length: Math.floor(n / 2) + 1 },
        (_, m) => Math.max(Math.hypot(re[m], im[m]) / size / n, 1e-300));
}

/** @param {Figure} figure */
function hasSpectrum(figure) {
    return figure.kind === "lines" && !figure.logY && figure.curves.every(curve => curve.x === undefined);
}

/**
 * @param {Figure} figure
 * @returns {Figure}
 */
function spectrumOf(figure) {
    const curves = figure.curves.map(curve => {
        const f = numbersOf(curve.y);
        return { ...curve, y: amplitudesOf(f), origin: 0, spacing: 2 * Math.PI / (f.length * curve.spacing) };
    });
    const top = Math.max(1e-280, ...curves.map(curve => curve.y.reduce((a, b) => b > a ? b : a, 0)));
    return {
        ...figure, curves, name: "spectrum", xLabel: "wavenumber", logY: true,
        yLabel: `amplitude of ${figure.yLabel}`, yRange: [1e-17 * top, top],
        xRange: [0, Math.max(...curves.map(curve => (curve.y.length - 1) * curve.spacing))]
    };
}
