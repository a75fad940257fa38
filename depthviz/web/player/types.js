// The player's types: what the server sends, and the one state that everything is drawn from. `make lint` checks them.
// A "point" is an index among the points that are drawn. A "place" is a position in units of the whole cloud.

/**
 * @typedef {object} State Everything that the visitor can change. state.js has the changes.
 * @property {number} round From 1; 0 is the start, with the opening throws.
 * @property {number} time Within the round: its phases end at 1, 2 and 3, and the last round's pull-back at 4.
 * @property {number} until The time at which the motion stops.
 * @property {number} rested Milliseconds that Play has waited since the motion stopped.
 * @property {number} awaited A round that a link asked for, and that is still being computed; otherwise 0.
 * @property {?Throw} thrown The single sample on show.
 * @property {boolean} playing
 * @property {number} speed
 * @property {?number} picked A point.
 * @property {?number} hovered A point.
 * @property {boolean} follows Whether the view follows the survivors.
 * @property {boolean} turns Whether a 3D cloud turns by itself.
 * @property {boolean} showsExact
 * @property {boolean} showsAlgorithm
 * @property {?string} enlarged The name of the panel that fills the screen.
 * @property {?("recording" | "interrupted")} film
 * @property {?View} cloudZoom The visitor's own view of the cloud.
 * @property {?number[]} depthZoom The visitor's own range of depths in the interval panel.
 * @property {number} yaw In radians, as is the pitch.
 * @property {number} pitch
 *
 * @typedef {{round: number, index: number}} Throw
 * @typedef {{centre: number[], size: number}} View A place, and the half-width that is shown around it.
 * @typedef {(change: Partial<State>) => void} Change
 * @typedef {{lines: number[][][], faces: number[][][], corners: number[][]}} Figure A sample, in the data's units.
 * @typedef {{champions: number[], line: ?number}} Contest `line` is the champion's exact depth.
 */

/**
 * @typedef {object} HostData What the page, or the export, hands to the player.
 * @property {string} id Names the run.
 * @property {SentCloud & Partial<Question>} record
 * @property {Evaluation} [evaluation] Once the run has finished.
 * @property {number} [round] Where to open.
 * @property {string} [checkTakes] How long the check takes, if it is on offer.
 * @property {boolean} [checkIsQuick] Whether the last screen may ask for it without a click.
 * @property {boolean} [checkIsLong] Whether the box for exact depths must ask first.
 * @property {boolean} [canRerun] Whether the page can run the published algorithm instead.
 * @property {boolean} [canGoBack] Whether it can return from there to the run before.
 * @property {string} [noCheck] Why there is no check.
 * @property {boolean} [isHalted] Whether a run without rounds is cancelled or waits for the visitor.
 * @property {boolean} [linked] Keep the round in the URL.
 *
 * @typedef {object} Evaluation From app/player/evaluation.py.
 * @property {number[]} bound The most that the run can have cost after each round; empty if nothing is proved.
 * @property {boolean} boundIsEstimate
 * @property {string} check A sentence, as is `cost`.
 * @property {string} cost
 * @property {?boolean} right Null until it has been checked.
 * @property {?string} depths Exact ones, packed.
 *
 * @typedef {object} SentCloud From app/player/payload.py. Arrays of numbers are packed into strings.
 * @property {number} n
 * @property {string[]} axes
 * @property {number[]} logAxes Those whose coordinates are logarithms.
 * @property {number[][]} ranges The lowest and the highest corner.
 * @property {boolean} isScan
 * @property {string} coordinates
 * @property {string} rows
 * @property {?string[]} labels
 * @property {string} exits The round in which each point left.
 * @property {string} groups 0 if accepted and 1 if not, or a ranking's own.
 * @property {string} [extras] 1 for a late survivor that is sent on top of a large cloud's random share.
 * @property {SentRound[]} rounds
 *
 * @typedef {object} Question The rest of the record, which a run has once its first round is there.
 * @property {string} question
 * @property {number} sign -1 if the shallow points are wanted.
 * @property {number} epsilon
 * @property {boolean} isExact False if even a depth that is computed in full is approximate.
 * @property {number} groupCount 0 unless it is a ranking.
 * @property {string} shape Of a sample; see depths/samples.py.
 * @property {boolean} hasHits
 * @property {string[]} noun A sample's name, singular and plural.
 * @property {number[]} depthRange What a depth can be before any sample.
 * @property {number[][]} kernelAxes
 * @property {string} introduction
 * @property {string[]} notes
 * @property {{title: string, lines: {text: string, formulas: string[]}[], samplingPhases: number[], exactPhases: number[]}} algorithm
 * @property {boolean} isAsPublished Whether the run is the paper's Algorithm 1. The algorithm's title says whose it is.
 * @property {string[]} reasonWords For each reason in report/reasons.py.
 * @property {string} reasons Why each point left.
 * @property {string} linesAbove The line that its upper bound fell below, if that is why.
 * @property {string} linesBelow
 * @property {string} computed The round in which its depth was computed in full.
 * @property {boolean} finished
 * @property {string} answer
 * @property {?number[]} mean Of the accepted points, if that is a centre.
 * @property {number} everyDepthCost
 */

/**
 * @typedef {object} RoundFacts
 * @property {string} title
 * @property {string} narration
 * @property {string[]} phases
 * @property {Record<string, string>} numbers For the algorithm's formulas.
 * @property {boolean} exact
 * @property {number} fresh Samples that the round drew.
 * @property {number} total Samples so far.
 * @property {number} cost So far.
 * @property {number} count How many of all points entered the round.
 * @property {number} left How many of them stayed in play.
 * @property {(?number)[][]} boundaries For each, the line to stay above and the line to get above.
 * @property {boolean} allBoundaries Whether none was left out.
 * @property {number} [landing] How many of its samples are drawn.
 * @property {number} [solid] Which of those is shaded, if they are tetrahedra. `held` is 1 for the points in it.
 * @property {string[]} [throws] A sentence for each of the first few.
 * @property {{lines: number[][][], faces: number[][][]}[]} [outlines] Of hyperplanes.
 * @property {Contest} [contest]
 *
 * @typedef {"estimate" | "lower" | "upper" | "hits" | "held" | "wins" | "losses" | "beaten"} ByPoint `hits` has a bit a throw.
 * @typedef {RoundFacts & Partial<Record<ByPoint | "intervalOf" | "corners" | "throwEstimates", string>>} SentRound
 *   Its estimates and ends are those of the distinct intervals, and `intervalOf` gives each point's.
 * @typedef {RoundFacts & Record<ByPoint, Float64Array> & {entered: number[], corners: number[][][]}} Round
 */

export {};
