// The set-up: a problem, schemes and their settings; and the same as a command's words.
/* exported Setup, shellLine */
"use strict";

const SETTING = /^([A-Za-z][\w.-]*)=(?!=)([^]*)$/;

/**
 * @param {string} word  "name:key=value,key=value"
 * @returns {Picked}
 */
function parsePick(word) {
    const colon = word.search(/:[A-Za-z][\w.-]*=/);
    const settings = new Map();
    for (const option of colon < 0 ? [] : word.slice(colon + 1).split(/,(?=[A-Za-z][\w.-]*=(?!=))/)) {
        const [, key, value] = SETTING.exec(option) || [];
        settings.set(key, value);
    }
    return { name: colon < 0 ? word : word.slice(0, colon), settings };
}

/** @param {Picked} pick */
function settingWords(pick) {
    return [...pick.settings].map(([key, value]) => `${key}=${value}`);
}

/** @param {string[]} words */
function shellLine(words) {
    return words.map(word => /^[\w+=.,:/^%@-]+$/.test(word) ? word : `'${word.replace(/'/g, "'\\''")}'`).join(" ");
}

class Setup {
    /**
     * Without a problem among the words, it takes one that suits their first scheme.
     * @param {Catalogue} catalogue
     * @param {string[]} words
     */
    constructor(catalogue, words) {
        const { problems, schemes, plugins } = catalogue.declared;
        const loaded = plugins.filter(plugin => !plugin.error);
        this.allProblems = [...problems, ...loaded.filter(plugin => plugin.is_problem)];
        this.allSchemes = [...schemes, ...loaded.filter(plugin => !plugin.is_problem)];

        const picks = words.filter(word => !SETTING.test(word)).map(parsePick);
        const named = picks.length > 0 && Setup.find(this.allProblems, picks[0].name);
        const leader = picks.length > 0 ? Setup.find(this.allSchemes, picks[0].name) : undefined;
        const suited = this.allProblems.filter(problem => !leader || problem.form === leader.form);
        const usual = suited.find(problem => problem.name === catalogue.usual.split(" ")[0]) || suited[0] ||
            problems[0];
        /** @type {Picked} */
        this.problem = named ? picks[0] : { name: usual.name, settings: new Map() };
        /** @type {Picked[]} */
        this.schemes = named ? picks.slice(1) : picks;
        for (const word of words.filter(each => SETTING.test(each))) {
            const [, key, value] = SETTING.exec(word) || [];
            this.problem.settings.set(key, value);
        }
        if (this.schemes.length === 0) {
            this.schemes = this.usualSchemes().map(name => ({ name, settings: new Map() }));
        }
    }

    /** @param {Declared} declared */
    static key(declared) {
        return declared.path || declared.name;
    }

    /**
     * @param {Declared[]} among
     * @param {string} key
     */
    static find(among, key) {
        return among.find(declared => Setup.key(declared) === key);
    }

    declaredProblem() {
        return /** @type {Declared} */ (Setup.find(this.allProblems, this.problem.name));
    }

    /** @param {string} [form] */
    schemesOnOffer(form = this.declaredProblem().form) {
        return this.allSchemes.filter(scheme => scheme.form === form);
    }

    usualSchemes() {
        const offered = this.schemesOnOffer().map(Setup.key);
        const usual = this.declaredProblem().scheme;
        return usual ? [usual] : offered.slice(0, 1);
    }

    words() {
        const schemes = this.schemes.map(pick =>
            pick.settings.size ? `${pick.name}:${settingWords(pick).join(",")}` : pick.name);
        return [this.problem.name, ...schemes, ...settingWords(this.problem)];
    }
}
