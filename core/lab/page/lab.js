// The lab's page: it asks the server for one thing at a time, and shows the answer.
/* global element, byId, formatNumber, showTable, showMessages, showCards, readoutOf, showFigures */
/* global hasSpectrum, spectrumOf, Setup, shellLine, showForms */
"use strict";

const SECONDS_FOR_A_RUN = 8;
const KEYS = new Map([["s", "play"], ["1", "step1"], ["0", "step10"], ["f", "finish"], ["r", "reset"]]);
const ANALYSES = new Map([["stability", "stability"], ["convergence", "converge"]]);

/**
 * @param {string} route
 * @param {string[][]} fields
 * @returns {Promise<any>}
 */
async function post(route, fields) {
    const body = new URLSearchParams(fields);
    const response = await fetch(`api/${route}${location.search}`, { method: "POST", body })
        .catch(() => Promise.reject(new Error("The lab does not answer. Is `cbone lab` still running?")));
    const answer = response.status <= 400 ? await response.json() : { error: await response.text() };
    if (answer.error) {
        throw new Error(answer.error);
    }
    return answer;
}

class Lab {
    /** @param {Catalogue} catalogue */
    constructor(catalogue) {
        this.catalogue = catalogue;
        this.setup = new Setup(catalogue, []);
        /** @type {Scene | null} The live run. */
        this.scene = null;
        /** @type {Scene | null} What is on show: that, or an analysis. */
        this.shown = null;
        /** The view that the user chose, and the one on show, which differ while it is not on offer. */
        this.chosen = this.view = "";
        this.playing = false;
        this.tabled = 0;
        /** @type {number[] | null} The range that the curves have covered, so that the axis keeps still. */
        this.covered = null;
        this.queue = Promise.resolve();
    }

    /**
     * Does something once all that was asked before is done, and shows its failure.
     * @param {() => Promise<void>} action
     */
    enqueue(action) {
        this.queue = this.queue.then(async () => {
            document.body.setAttribute("aria-busy", String(!this.playing));
            try {
                await action();
            } catch (error) {
                byId("readout").textContent = byId("error").textContent = /** @type {Error} */ (error).message;
                document.body.classList.add("stale");
                this.play(false);
            }
            document.body.setAttribute("aria-busy", "false");
        });
        return this.queue;
    }

    /**
     * @param {string[]} words
     * @param {string} about
     */
    load(words, about) {
        this.setup = new Setup(this.catalogue, words);
        byId("about").textContent = about;
        showForms(this.setup, () => this.edited());
        return this.reset(true);
    }

    edited() {
        byId("about").textContent = "";
        /** @type {HTMLSelectElement} */ (byId("example")).value = "";
        this.reset(true);
    }

    wordFields() {
        return this.setup.words().map(word => ["word", word]);
    }

    viewField() {
        return ["view", this.chosen];
    }

    /** Keeps the address and the command line in step with the set-up. */
    record() {
        history.replaceState(null, "", `#${new URLSearchParams([...this.wordFields(), ["view", this.chosen]])}`);
        byId("command").textContent =
            shellLine(["cbone", ANALYSES.get(this.chosen) || "compare", ...this.setup.words()]);
    }

    /** @param {boolean} [answer]  Whether to go straight to the end, for a problem that ends in numbers. */
    reset(answer) {
        this.play(false);
        this.record();
        return this.enqueue(async () => {
            const replaces = ["replaces", String(this.scene ? this.scene.stage : 0)];
            this.scene = this.covered = null;
            /** @type {Scene} */
            const scene = await post("open", [...this.wordFields(), replaces, this.viewField()]);
            this.scene = scene;
            this.showTabs();
            await this.refresh(false);
            const ends = this.setup.declaredProblem().answer || scene.runs.every(run => run.t === undefined);
            if (answer && ends && !ANALYSES.has(this.view)) {
                this.play(true, true);
            }
        });
    }

    /** @param {boolean} ask  Whether the live scene lacks the figure for this view. */
    async refresh(ask) {
        const analysis = ANALYSES.get(this.view);
        if (analysis) {
            this.show(await post(analysis, this.wordFields()));
        } else if (ask) {
            await this.advance(0);
        } else if (this.scene) {
            this.show(this.scene);
        }
    }

    /**
     * @param {"steps" | "share"} measure
     * @param {number} amount
     */
    async move(measure, amount) {
        if (this.scene) {
            const stage = ["stage", String(this.scene.stage)];
            this.scene = await post("advance", [stage, [measure, String(amount)], this.viewField()]);
        }
    }

    showLive() {
        if (this.scene && !ANALYSES.has(this.view)) {
            this.show(this.scene);
        }
    }

    /** @param {number} steps */
    async advance(steps) {
        await this.move("steps", steps);
        this.showLive();
    }

    running() {
        return this.scene !== null && this.scene.runs.some(run => run.status === "running");
    }

    /**
     * @param {boolean} on
     * @param {boolean} [hurry]  As fast as it goes.
     */
    play(on, hurry) {
        this.hurry = hurry;
        const starting = on && !this.playing && this.running();
        this.playing = on && this.running();
        byId("play").textContent = this.playing ? "Stop" : "Start";
        if (starting) {
            this.animate();
        }
    }

    /** The server works on the next frame while this one is drawn. */
    async animate() {
        const mine = this.animation = {};
        let before = performance.now() - 16;
        let drawn = Promise.resolve();
        while (this.playing && this.animation === mine) {
            const now = performance.now();
            const speed = 2 ** Number(/** @type {HTMLInputElement} */ (byId("speed")).value);
            const share = this.hurry ? 1 : speed * Math.min(now - before, 100) / 1000 / SECONDS_FOR_A_RUN;
            before = now;
            await Promise.all([this.enqueue(() => this.move("share", share)), drawn]);
            drawn = new Promise(requestAnimationFrame).then(() => {
                if (!document.body.classList.contains("stale")) {
                    this.showLive();
                }
            });
            if (!this.running() && this.animation === mine) {
                this.play(false);
            }
        }
    }

    /** @param {string} view */
    choose(view) {
        this.chosen = this.view = view;
        this.covered = null;
        if (ANALYSES.has(view)) {
            this.play(false);
        }
        this.record();
        this.markTab();
        return this.enqueue(() => this.refresh(true));
    }

    showTabs() {
        const scene = /** @type {Scene} */ (this.scene);
        const problem = this.setup.declaredProblem();
        const first = scene.figures[0];
        const names = [...scene.views, ...(first && hasSpectrum(first) ? ["spectrum"] : []), "numbers",
            ...(problem.has_stability ? ["stability"] : []), ...(problem.refine ? ["convergence"] : [])];
        const tabs = byId("tabs");
        this.view = names.includes(this.chosen) ? this.chosen : names[0];
        if (names.join("") !== tabs.textContent) {
            tabs.replaceChildren(...names.map(name =>
                element("button", { type: "button", value: name, onclick: () => this.choose(name) }, name)));
        }
        this.markTab();
    }

    markTab() {
        for (const tab of byId("tabs").querySelectorAll("button")) {
            tab.setAttribute("aria-pressed", String(tab.value === this.view));
        }
    }

    /** @param {Scene} scene */
    figuresOf(scene) {
        const figure = scene.figures[0];
        if (this.view === "numbers" || !figure || ANALYSES.has(this.view)) {
            return this.view === "numbers" ? [] : scene.figures;
        }
        if (this.view === "spectrum" && hasSpectrum(figure)) {
            return [spectrumOf(figure)];
        }
        const still = figure.kind === "lines" && !["error", "difference"].includes(figure.name) &&
            scene.runs.some(run => run.t !== undefined);
        const [low, high] = (still && this.covered) || figure.yRange;
        this.covered = [Math.min(low, figure.yRange[0]), Math.max(high, figure.yRange[1])];
        return [{ ...figure, yRange: this.covered }];
    }

    /** @param {Scene} scene */
    showClock(scene) {
        const times = scene.runs.flatMap(run => run.t === undefined ? [] : [run.t]);
        const end = Math.max(...scene.runs.map(run => run.t_end || 0));
        byId("clock").textContent = times.length
            ? `t = ${formatNumber(Math.max(...times), 4)}${end ? ` of ${formatNumber(end, 4)}` : ""}`
            : `step ${Math.max(...scene.runs.map(run => run.steps))}`;
    }

    /** @param {Scene} scene */
    show(scene) {
        if (scene === this.scene) {
            this.showTabs();
            this.showClock(scene);
        }
        const figures = this.figuresOf(scene);
        this.shown = scene;
        document.body.classList.remove("stale");
        byId("error").textContent = "";
        byId("readout").textContent = readoutOf(scene);
        byId("figures").hidden = figures.length === 0;
        byId("cards").hidden = figures.length > 0;
        if (!this.playing || performance.now() > this.tabled + 100) { // nobody reads faster
            showTable(byId("table"), scene);
            this.tabled = performance.now();
        }
        showMessages(byId("messages"), scene);
        showFigures(byId("figures"), figures);
        if (figures.length === 0) {
            showCards(byId("cards"), scene);
        }
    }

    /** @param {() => void} then  Done on the live view, and from the start if the run is over. */
    async drive(then) {
        if (ANALYSES.has(this.view)) {
            await this.choose("");
        }
        if (!this.running()) {
            await this.reset();
        }
        then();
    }

    /** Starts again with the new build of a plugin, once its file has stopped changing. */
    async watchPlugins() {
        for (let last = this.catalogue.stamp; this.catalogue.declared.plugins.length > 0;) {
            await new Promise(resolve => setTimeout(resolve, 400));
            const { stamp } = await post("stamp", []).catch(() => ({ stamp: last }));
            if (stamp === last && stamp !== this.catalogue.stamp) {
                this.catalogue.stamp = stamp;
                await this.enqueue(async () => {
                    this.catalogue = await post("catalogue", []);
                });
                await this.load(this.setup.words(), "A plugin changed, and was reloaded.");
            }
            last = stamp;
        }
    }
}

/** @param {Lab} lab */
function connectControls(lab) {
    const problem = /** @type {HTMLSelectElement} */ (byId("problem"));
    const example = /** @type {HTMLSelectElement} */ (byId("example"));
    const examples = lab.catalogue.presets.slice(1).sort((a, b) => String(a.title).localeCompare(String(b.title)));
    /** @param {number} steps */
    const step = steps => lab.drive(() => {
        lab.play(false);
        lab.enqueue(() => lab.advance(steps));
    });
    /** @type {Record<string, () => unknown>} */
    const actions = {
        play: () => lab.playing ? lab.play(false) : lab.drive(() => lab.play(true)),
        finish: () => lab.drive(() => lab.play(true, true)),
        step1: () => step(1), step10: () => step(10), reset: () => lab.reset(),
        copy: () => navigator.clipboard && navigator.clipboard.writeText(String(byId("command").textContent))
    };
    Object.keys(actions).forEach(id => byId(id).addEventListener("click", actions[id]));
    document.addEventListener("keydown", event => {
        const id = KEYS.get(event.key);
        const typing = /** @type {Element} */ (event.target).matches("input:not([type]), select");
        if (id && !typing && !event.ctrlKey && !event.metaKey && !event.altKey) {
            actions[id]();
        }
    });
    example.append(...examples.map((preset, i) => element("option", { value: String(i) }, String(preset.title))));
    example.addEventListener("change", () => {
        const preset = examples[Number(example.value)];
        lab.chosen = "";
        return example.value && lab.load(preset.words, preset.about || "");
    });
    problem.addEventListener("change", () => {
        const form = lab.setup.declaredProblem().form;
        const alike = /** @type {Declared} */ (Setup.find(lab.setup.allProblems, problem.value)).form === form;
        example.value = lab.chosen = "";
        lab.load([problem.value, ...(alike ? lab.setup.schemes.map(pick => pick.name) : [])], "");
    });
    window.addEventListener("resize", () => lab.shown && showFigures(byId("figures"), lab.figuresOf(lab.shown)));
    window.addEventListener("hashchange", () => loadAddress(lab));
}

/**
 * The set-up in the address, or else the command line's.
 * @param {Lab} lab
 */
function loadAddress(lab) {
    const address = new URLSearchParams(location.hash.slice(1));
    const words = [address.getAll("word"), lab.catalogue.presets[0].words].find(each => each.length > 0);
    lab.chosen = address.get("view") || "";
    lab.load(words || lab.catalogue.usual.split(" "), "");
}

post("catalogue", []).then(catalogue => {
    const lab = new Lab(catalogue);
    connectControls(lab);
    loadAddress(lab);
    return lab.watchPlugins();
}).catch(error => {
    byId("error").textContent = error.message;
});
