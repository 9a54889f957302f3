// Making elements and tables. All text goes in as text, never as markup.
/* exported element, byId, colourOf, swatch, formatNumber, showTable, showMessages, showCards, readoutOf */
"use strict";

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<HTMLElementTagNameMap[K]>} properties
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[K]}
 */
function element(tag, properties, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
}

/** @param {string} id */
function byId(id) {
    return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * Okabe and Ito's colours, which survive colour blindness.
 * @param {number} index  From 0, or -1 for a reference.
 */
function colourOf(index) {
    const colours = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#7A5C00"];
    return index < 0 ? "#C4C9D0" : colours[index % colours.length];
}

/**
 * @param {number | null | undefined} value
 * @param {number} digits
 */
function formatNumber(value, digits) {
    if (value === null || value === undefined) {
        return "–";
    }
    const size = Math.abs(value);
    if (Number.isInteger(value) && size < 1e9) {
        return String(value);
    }
    return size < 1e-3 || size >= 1e7 ? value.toExponential(Math.min(digits - 3, 5))
        : value.toPrecision(digits);
}

/**
 * @param {Run} run
 * @param {string} name
 * @param {number} digits
 */
function formatValue(run, name, digits) {
    /** @type {Record<string, number>} */
    const times = {
        seconds: run.seconds, setup_seconds: run.setup_seconds,
        solve_seconds: run.seconds - run.setup_seconds
    };
    if (name in run.values) {
        const value = run.values[name];
        if (value === null && name === "dt_max") {
            return "∞";
        }
        return value && /error|difference/.test(name) ? value.toExponential(2)
            : formatNumber(value, digits);
    }
    if (name in times) {
        const seconds = times[name];
        return seconds < 1 ? `${(1000 * seconds).toPrecision(3)} ms` : `${seconds.toPrecision(3)} s`;
    }
    if (name === "memory") {
        return `${(run.memory / 1e6).toPrecision(2)} MB`;
    }
    return name === "steps" ? String(run.steps) : "–";
}

/** @param {number} index */
function swatch(index) {
    const made = element("span", { className: "swatch" });
    made.style.background = colourOf(index);
    return made;
}

/** @param {Run} run */
function statusOf(run) {
    const mood = run.status === "ok" ? "good" : run.status === "running" ? "busy" : "bad";
    return element("span", { className: `status ${mood}` }, run.status);
}

/**
 * @param {HTMLElement} table
 * @param {Scene} scene
 */
function showTable(table, scene) {
    const headings = ["scheme", "status", ...scene.columns].map(name => element(
        "th", { scope: "col" }, name === "seconds" ? "time" : name.replace("_seconds", "")));
    const digits = scene.columns.length > 5 ? 5 : 8;
    const rows = scene.runs.map((run, i) => element("tr", {},
        element("th", { scope: "row" }, swatch(i), run.label),
        element("td", {}, statusOf(run)),
        ...scene.columns.map(name => element("td", {}, formatValue(run, name, digits)))));
    table.replaceChildren(element("thead", {}, element("tr", {}, ...headings)),
        element("tbody", {}, ...rows));
}

/** @param {Scene} scene */
function leadOf(scene) {
    const numbers = scene.columns.filter(name => scene.runs.some(run => name in run.values));
    return numbers.find(name => !name.startsWith("difference")) || "steps";
}

/**
 * The table's first value of each run, on one line.
 * @param {Scene} scene
 */
function readoutOf(scene) {
    const lead = leadOf(scene);
    return `${lead}: ${scene.runs.map(run => ["ok", "running"].includes(run.status)
        ? `${formatValue(run, lead, 6)}${run.status === "ok" ? "" : "…"} (${run.label})`
        : `${run.status} (${run.label})`).join(", ")}`;
}

/**
 * Every value of every run, the table's first one large.
 * @param {HTMLElement} holder
 * @param {Scene} scene
 */
function showCards(holder, scene) {
    const lead = leadOf(scene);
    holder.replaceChildren(...scene.runs.map((run, i) => element("article", { className: "card" },
        element("h3", {}, swatch(i), run.label),
        element("p", { className: "lead" }, element("small", {}, lead), formatValue(run, lead, 9)),
        element("dl", {}, ...Object.keys(run.values).filter(name => name !== lead).flatMap(name =>
            [element("dt", {}, name), element("dd", {}, formatValue(run, name, 7))])))));
}

/**
 * @param {HTMLElement} list
 * @param {Scene} scene
 */
function showMessages(list, scene) {
    const items = scene.runs.flatMap(run => {
        const well = run.status === "ok" || run.status === "running";
        return [...run.warnings.map(text => ["warning", text]), [well ? "" : "trouble", run.message]]
            .filter(([, text]) => text)
            .map(([className, text]) => element("li", { className },
                element("b", {}, `${run.label}: `), text));
    });
    if (scene.note) {
        items.push(element("li", {}, scene.note));
    }
    // A screen reader announces each change, so an unchanged list is left alone.
    if (items.map(item => item.textContent).join("") !== list.textContent) {
        list.replaceChildren(...items);
    }
}
