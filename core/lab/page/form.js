// The forms for a set-up, made from the plugins' declarations.
/* global element, byId, swatch, Setup */
/* exported showForms */
"use strict";

let fieldsMade = 0;

/**
 * The names that a parameter's value may be, or is likely to be.
 * @param {Setup} setup
 * @param {Parameter} parameter
 */
function alternativesOf(setup, parameter) {
    if (parameter.type === "scheme") {
        return setup.schemesOnOffer(parameter.range || "").map(Setup.key);
    }
    return ["choice", "text"].includes(parameter.type) && parameter.range ? parameter.range.split("|") : [];
}

/**
 * One labelled field. Left empty, it shows the default.
 * @param {Setup} setup
 * @param {Picked} pick
 * @param {Parameter} parameter
 * @param {() => void} changed
 */
function fieldFor(setup, pick, parameter, changed) {
    const id = `field-${fieldsMade++}`;
    const alternatives = alternativesOf(setup, parameter).map(value => element("option", { value }, value));
    const fallback = parameter.default || "";
    const given = pick.settings.get(parameter.name);
    const help = element("small", { id: `${id}-help` }, parameter.help || "");
    const input = parameter.type === "choice"
        ? element("select", {}, ...(fallback ? [] : [element("option", {})]), ...alternatives)
        : element("input", { placeholder: fallback, spellcheck: false, autocomplete: "off", autocapitalize: "off" });
    Object.assign(input, { id, name: parameter.name, title: parameter.help || "" });
    input.value = given || (parameter.type === "choice" ? fallback : "");
    input.setAttribute("aria-describedby", help.id);
    input.setAttribute("list", `${id}-list`);
    input.addEventListener("change", () => {
        const value = input.value.trim();
        if (value === "" || value === fallback) {
            pick.settings.delete(parameter.name);
        } else {
            pick.settings.set(parameter.name, value);
        }
        changed();
    });
    const wide = Math.max(fallback.length, (given || "").length) > 13;
    if (wide) { // a long default is easier to edit than to type again
        input.addEventListener("focus", () => {
            input.value = input.value || fallback;
        });
    }
    return element("div", { className: wide ? "field wide" : "field" },
        element("label", { htmlFor: id }, parameter.name), input, help,
        element("datalist", { id: `${id}-list` }, ...(parameter.type === "choice" ? [] : alternatives)));
}

/**
 * Fields for what is declared, and for any other key that the set-up holds.
 * @param {Setup} setup
 * @param {Picked} pick
 * @param {Declared | undefined} declared
 * @param {() => void} changed
 */
function fieldsFor(setup, pick, declared, changed) {
    const own = (declared ? declared.parameters : []).filter(each => each.type !== "passthrough");
    const others = [...pick.settings.keys()].filter(name => !own.some(each => each.name === name))
        .map(name => ({ name, type: "text", default: null, range: null, help: null }));
    return [...own, ...others].map(parameter => fieldFor(setup, pick, parameter, changed));
}

/**
 * @param {Setup} setup
 * @param {() => void} changed
 */
function showOptions(setup, changed) {
    byId("options").replaceChildren(...setup.schemes.flatMap((pick, i) => {
        const fields = fieldsFor(setup, pick, Setup.find(setup.schemesOnOffer(), pick.name), changed);
        return fields.length === 0 ? [] : [element("details", { open: pick.settings.size > 0 },
            element("summary", {}, swatch(i), `Options of ${pick.name}`),
            element("div", { className: "fields" }, ...fields))];
    }));
}

/**
 * @param {Setup} setup
 * @param {() => void} changed
 */
function showSchemes(setup, changed) {
    const offered = setup.schemesOnOffer();
    const unloaded = setup.schemes.filter(pick => !Setup.find(offered, pick.name))
        .map(pick => ({ name: pick.name, summary: "", form: "", parameters: [] }));
    byId("schemes").replaceChildren(...[...offered, ...unloaded].map(scheme => {
        const name = Setup.key(scheme);
        const box = element("input", {
            type: "checkbox", value: name, checked: setup.schemes.some(pick => pick.name === name)
        });
        box.addEventListener("change", () => {
            setup.schemes = box.checked ? [...setup.schemes, { name, settings: new Map() }]
                : setup.schemes.filter(pick => pick.name !== name);
            showOptions(setup, changed);
            changed();
        });
        return element("label", { className: "chip", title: scheme.summary }, box, element("span", {}, scheme.name));
    }));
}

/**
 * @param {Setup} setup
 * @param {() => void} changed  Called after the user has changed the set-up.
 */
function showForms(setup, changed) {
    const problem = setup.declaredProblem();
    const menu = /** @type {HTMLSelectElement} */ (byId("problem"));
    menu.replaceChildren(...setup.allProblems.map(each => element("option", { value: Setup.key(each) }, each.name)));
    menu.value = setup.problem.name;
    byId("summary").textContent = problem.summary;
    byId("equation").textContent = (problem.equation || "").split("\n")[0];
    byId("parameters").replaceChildren(...fieldsFor(setup, setup.problem, problem, changed));
    showSchemes(setup, changed);
    showOptions(setup, changed);
}
