// The shapes of what the server and the report's data hold.

/**
 * @typedef {object} Curve  Numbers come as base64 of little-endian doubles.
 * @property {string} label
 * @property {number} colour  From 0, or -1 for a reference such as the exact solution.
 * @property {number} dash
 * @property {string | Float64Array} y
 * @property {string} [x]  Absent on an even line, which has origin and spacing.
 * @property {number} origin
 * @property {number} spacing
 * @property {string} levels  Of a map: a byte a pixel, rows from the bottom, 0 outside the mesh.
 * @property {number} width
 * @property {number} height
 * @property {boolean} oblique
 * @property {number[]} across
 * @property {number[]} up
 */

/**
 * @typedef {object} Figure
 * @property {string} name
 * @property {"lines" | "points" | "bars" | "map"} kind
 * @property {string} xLabel
 * @property {string} yLabel
 * @property {boolean} logX
 * @property {boolean} logY
 * @property {number[]} xRange
 * @property {number[]} yRange
 * @property {Curve[]} curves
 */

/**
 * @typedef {object} Run  As in the result format.
 * @property {string} label
 * @property {string} status
 * @property {string} message
 * @property {string[]} warnings
 * @property {number} steps
 * @property {number} seconds
 * @property {number} setup_seconds
 * @property {number} memory
 * @property {number} [t]
 * @property {number | null} [t_end]
 * @property {Record<string, number | null>} values
 * @property {Record<string, number | string | number[]>} options
 */

/**
 * @typedef {object} Scene
 * @property {number} stage
 * @property {Run[]} runs
 * @property {string[]} columns
 * @property {string[]} views
 * @property {string | null} note
 * @property {Figure[]} figures
 */

/**
 * @typedef {object} Parameter
 * @property {string} name
 * @property {string} type
 * @property {string | null} default
 * @property {string | null} range
 * @property {string | null} help
 */

/**
 * @typedef {object} Declared  A problem, a scheme, or a plugin that is either.
 * @property {string} name
 * @property {string} summary
 * @property {string} form
 * @property {Parameter[]} parameters
 * @property {string | null} [equation]
 * @property {string | null} [scheme]
 * @property {string | null} [refine]
 * @property {string | null} [answer]
 * @property {boolean} [has_stability]
 * @property {string} [path]
 * @property {boolean} [is_problem]
 * @property {string} [error]
 */

/**
 * @typedef {object} Preset
 * @property {string | null} title
 * @property {string | null} about
 * @property {string[]} words
 */

/**
 * @typedef {object} Catalogue
 * @property {string} stamp
 * @property {string} usual  The words to start from, if there are no others.
 * @property {Preset[]} presets
 * @property {{problems: Declared[], schemes: Declared[], plugins: Declared[]}} declared
 */

/**
 * @typedef {object} Picked  A chosen problem or scheme.
 * @property {string} name  Or a plugin's path.
 * @property {Map<string, string>} settings
 */
