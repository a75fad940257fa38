// What the Outliers page is sent. app/outliers/sent.py declares the same fields. Rows count from 0.

/**
 * @typedef {number | string} Key A column's index, or the name of a derived quantity such as the row number.
 * @typedef {{centre: number[], half: number[], yaw: number, pitch: number, width: number, height: number}} Camera
 * @typedef {(name: string, given?: Record<string, unknown>) => void} Send Queues a command for app/outliers/review.py.
 * @typedef {{isCurrent: boolean, isNew: boolean}} News Whether all commands are answered, and whether the table is new.
 *
 * @typedef {object} SentAxis
 * @property {Key} key
 * @property {string} title
 * @property {"number" | "log" | "date" | "category"} kind
 * @property {string[]} levels The names of a category's values, unless they are too many.
 * @property {number[]} ends
 * @property {boolean} canBeLog
 *
 * @typedef {object} SentLegend
 * @property {string[]} names Of the categories, or of the two ends of a scale.
 * @property {string[]} colours Empty for a scale.
 * @property {number} steps Of a scale; 0 for categories.
 *
 * @typedef {object} SentPlot One mark for each occupied cell of the view. The four arrays are packed into strings.
 * @property {Camera} camera
 * @property {SentAxis[]} axes
 * @property {?Key} colour
 * @property {boolean} follows
 * @property {boolean} canFollow
 * @property {string} rows
 * @property {string} places
 * @property {string} layers A mark's status, plus the number of statuses if it is picked.
 * @property {string} shades
 * @property {?SentLegend} legend
 * @property {Record<number, string>} names By row.
 * @property {?number[]} expected The place of the picked row, had it the predicted value.
 *
 * @typedef {object} SentColumn
 * @property {Key} key
 * @property {string} name
 * @property {string[]} cells
 * @property {Record<number, string>} old The text of the edited cells in the file, by their position.
 *
 * @typedef {object} SentListing One page of the table.
 * @property {Key} sort
 * @property {boolean} isFalling
 * @property {Key} filtered
 * @property {string} filter
 * @property {number} start
 * @property {number} size
 * @property {number} count Of all rows that pass the filter.
 * @property {number[]} rows
 * @property {number[]} statuses
 * @property {boolean[]} isPicked
 * @property {SentColumn[]} columns
 * @property {?number} suspect
 *
 * @typedef {object} SentHistogram
 * @property {number[]} bars
 * @property {number} bar The one that holds the code.
 * @property {string[]} ends
 *
 * @typedef {object} SentItem A line of "To look at".
 * @property {string} name
 * @property {"code" | "zero" | "repair" | "group" | "rows"} kind
 * @property {string} text
 * @property {number} count
 * @property {string} action What its button says.
 * @property {string} examples Some values before and after a repair.
 * @property {?SentHistogram} histogram
 *
 * @typedef {object} SentCell
 * @property {number} key
 * @property {string} name
 * @property {boolean} isEditable
 * @property {?string} text Null where several rows are picked.
 * @property {string} remark
 * @property {boolean} isSuspect
 *
 * @typedef {object} SentPick
 * @property {number} row The one picked last.
 * @property {?number[]} rows Null if they are too many to store.
 * @property {number} count
 * @property {string} reason
 * @property {string} position Among the flags.
 * @property {boolean} hasFlags
 * @property {?number} column Of the cell that an edit would change.
 * @property {SentCell[]} cells
 *
 * @typedef {object} SentSteps What the tab lacks of the steps.
 * @property {string} edition Names the whole list.
 * @property {number} start How many of the stored steps stay.
 * @property {string[]} following
 * @property {number} count Of all steps, which is more if the last are too large to store.
 *
 * @typedef {object} Payload
 * @property {[Key, string][]} choices
 * @property {SentPlot} plot
 * @property {SentListing} listing
 * @property {SentItem[]} checklist
 * @property {boolean} isSorting
 * @property {SentPick} picked
 * @property {string} message
 * @property {boolean} isProblem
 * @property {string} undoes
 *
 * @typedef {object} Answer
 * @property {number} done The number of the last command that was carried out.
 * @property {?SentSteps} steps
 * @property {?string} unreviewed
 * @property {boolean} isPageStale Whether the headline and the downloads are now out of date.
 * @property {?Payload} payload Null until the page has had the rows judged.
 */
