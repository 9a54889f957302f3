// The report's page: shows the data that is embedded in it.
/* global element, byId, formatNumber, showTable, showMessages, showCards, showFigures */
"use strict";

/**
 * @typedef {object} Heading
 * @property {string} title
 * @property {string} command
 * @property {string} version
 * @property {Run["options"]} parameters
 * @property {{t: number | null, steps: number, figures: Figure[]}[]} [frames]
 */

/** @type {Scene & Heading} */
const report = JSON.parse(String(byId("data").textContent));
const slider = /** @type {HTMLInputElement} */ (byId("frame"));
let timer = 0;

function showFrame() {
    const frame = (report.frames || [])[Number(slider.value)];
    if (frame) {
        byId("clock").textContent = frame.t === null ? `step ${frame.steps}` : `t = ${formatNumber(frame.t, 4)}`;
        showFigures(byId("moving"), frame.figures);
    }
}

/** @param {boolean} on */
function playFilm(on) {
    clearInterval(timer);
    byId("play").textContent = on ? "Pause" : "Play";
    if (on && slider.value === slider.max) {
        slider.value = "0";
    }
    timer = !on ? 0 : setInterval(() => {
        slider.stepUp();
        showFrame();
        if (slider.value === slider.max) {
            playFilm(false);
        }
    }, Math.min(6000 / Number(slider.max), 250));
}

/** @param {Run["options"]} settings */
function settingsText(settings) {
    return Object.keys(settings).map(key => `${key}=${settings[key]}`).join("  ");
}

function drawReport() {
    showFigures(byId("figures"), report.figures);
    showFrame();
}

document.title = byId("title").textContent = report.title;
byId("command").textContent = report.command;
byId("version").textContent = `Made by cbone ${report.version}.`;
byId("settings").append(...[{ label: "problem", options: report.parameters }, ...report.runs]
    .filter(run => Object.keys(run.options).length > 0)
    .flatMap(run => [element("dt", {}, run.label), element("dd", {}, settingsText(run.options))]));
byId("figures").hidden = report.figures.length === 0;
byId("film").hidden = !report.frames;
slider.max = String((report.frames || []).length - 1);
slider.addEventListener("input", showFrame);
byId("play").addEventListener("click", () => playFilm(timer === 0));
window.addEventListener("resize", drawReport);
showTable(byId("table"), report);
showMessages(byId("messages"), report);
showCards(byId("cards"), report);
drawReport();
