// Each lesson's figure, by the lesson's name.
import { Arms } from "./arms.js";
import { Breakdown } from "./breakdown.js";
import { Champion } from "./champion.js";
import { Delta } from "./delta.js";
import { Depth } from "./depth.js";
import { Efficiency } from "./efficiency.js";
import { Elimination } from "./elimination.js";
import { Gaps } from "./gaps.js";
import { Groups } from "./groups.js";
import { Halfspace } from "./halfspace.js";
import { Influence } from "./influence.js";
import { Masking } from "./masking.js";
import { Sampling } from "./sampling.js";

/** @type {Record<string, new (data: any) => import("../figure.js").Figure>} */
export const FIGURES = {
  depth: Depth,
  halfspace: Halfspace,
  breakdown: Breakdown,
  masking: Masking,
  influence: Influence,
  efficiency: Efficiency,
  groups: Groups,
  arms: Arms,
  sampling: Sampling,
  delta: Delta,
  elimination: Elimination,
  gaps: Gaps,
  champion: Champion,
};
