"""The numbers of the automatic rule's scores, each with its meaning and its source.

A word in brackets names the benchmark on which a number was chosen: real tables (benchmarks/real_tables.py), or
shapes, races, clean Gaussians, scans, classic data sets or labelled anomalies (benchmarks/outliers.py).
"""

from typing import NamedTuple

# Sizes
FEWEST_ROWS = 10  # below this, or below twice the columns, only extreme values are sought (clean Gaussians)
FIT_ROWS = 3000  # a larger table is fitted on this many rows; single linkage holds their square in memory
LARGE_REFERENCE_ROWS = 600  # and its neighbours come from this many, for the speed of a million rows

# Columns
FLOAT_NOISE = 1e-12  # the relative error that a sum of a few thousand doubles can gather
CANCELLED_BELOW = 1e-9  # what is left when doubles of up to a million cancel
CANCELLED_BITS = 10  # such a remainder is a small whole multiple of a power of two
DECIMALS = 9  # standardised values are rounded to this, so that a change of units breaks no tie
LARGEST = 1e12  # standardised values are clipped here, so that their powers and squares stay finite
SCALE_QUANTILE = 0.85  # the scale is the range from 15% to 85%, which ties shrink less than the quartiles
POINT_MASS_SHARE = 0.2  # a value this common, such as the 0 of a dry day, says nothing of the others (shapes) ...
POINT_MASS_RATIO = 5  # ... if it is this many times as common as the next, which the mode of a count is not
PAIR_RATIO = 3  # two values are a yes and a no if the rarer is this many times as common as all others together
MOST_HEAPS = 3  # a column is heaped if so many values ...
HEAPED_SHARE = 0.6  # ... fill this share of it, as the capped visibility of weather records does (real tables) ...
HEAP_QUANTILE = 0.9  # ... and this quantile of the other cells' distances from them ...
HEAP_STEPS = 3.5  # ... is over so many rounding steps; not a whole number, on which counts would tie
SPARSE_SHARE = 0.9  # a column with so many zeros is a sparse count (a judgement) ...
SPARSE_STEPS = 5  # ... whose ordinary values span at least so many of its least steps, however few there are
SLIP_ROWS = (2, 0.005)  # the rarer of two values may be a slip if it fills at most so many cells, or this share ...
SLIP_RARITY = 0.1  # ... but no more than this share, which leaves one cell from ten rows up ...
SLIP_RATIO = 3  # ... and if it differs by this factor; a digit too many or too few differs by about ten
YES_AND_NO = (100, 255)  # beside a zero, these stand for a yes, as a single digit does

# Far clumps, which are left out when a transform or a fence is fitted
CLUMP_SHARE = 0.3  # at most this share of the rows (classic data sets: a fifth of hbk is one clump)
CLUMP_GAP = 2.0  # beyond a gap of this many times its own distance from the median (shapes)

# Power transform
POWERS = (-0.5, 2.5)  # from a little stronger than the logarithm to its mirror image (real tables)
POWER_STEPS = 25  # an eighth apart, which is finer than a few thousand rows can tell
QUANTILE_STEPS = 41  # the points of the normal Q-Q plot that judges a power; more change nothing
TRIMMED_ROWS = 3.5  # left out of that plot at each end, so that three errors do not reach it ...
TRIMMED_SHARE = (0.02, 0.15)  # ... but at least and at most this share (real tables)
LACK_OF_FIT_CAP = 1.0  # a quantile that is off by more standard deviations counts no further (classic data sets)
LACK_OF_FIT_WEIGHT = 0.6  # how sharply the best powers are preferred, for each row (real tables: one row less)
POWER_PRIOR = 0.7  # the precision of a pull towards no transform, which decides in small tables (real tables)
NOTABLE_POWER = 0.5  # a power this far from 1, as a square root is, is mentioned and drawn on a log axis

# Robust covariance
REWEIGHTINGS = 8  # enough for the weights to settle
BULK_QUANTILE = 0.65  # so a third of the rows may be outliers
WEIGHT_FADES = (1.5, 2.5)  # between these multiples of that quantile, a row's weight falls from 1 to 0 (real tables)
RIDGE = 0.01  # a variance added to each transformed column, so that a curve is not whitened into a cloud (shapes)
SMALL_SAMPLE_RIDGE = 0.5  # and this times columns / rows, as chance makes a few rows look thin (clean Gaussians)

# Fences: upper · (least + growth · (upper / median - 1)²), for the median and upper quantile of some distances
FENCE_QUANTILES = (0.5, 0.8)  # the upper one allows for a fifth of outliers
QUANTILE_WINDOW = 0.08  # each is averaged over this much either side, so that one row moves it little


class Fence(NamedTuple):
    least: float
    growth: float


# Isolated rows
class IsolationLimits(NamedTuple):
    neighbours: int | None  # None is the square root of the rows, the usual choice
    fence: Fence
    core_fence: Fence  # for the distance to the nearest core rows
    tail_gap: float  # a normal tail thins out, so in it a gap must be this many standard deviations


# The fence is set by real tables, its growth by the heavy-tailed shape, and the tail gap by clean Gaussians.
TABLE = IsolationLimits(neighbours=None, fence=Fence(1.95, 5.5), core_fence=Fence(3.2, 12), tail_gap=2.1)
SURFACE_NEIGHBOURS = 12  # a smaller part of a scan, standing alone, is taken for strays
# The fences are set by scans, and their growth by the map of earthquakes.
SURFACE = IsolationLimits(SURFACE_NEIGHBOURS, fence=Fence(2.5, 7.5), core_fence=Fence(4.0, 8), tail_gap=0)
CORE_SCORE = 0.6  # a core row scores at most this in the first pass (shapes: rings and arcs)
CORE_NEIGHBOURS = 3  # the second pass looks at so many (shapes)
TAIL_START = 3.5  # the tail gap holds from this Mahalanobis distance, and falls with its square further in
TAIL_EXCESS = 0.3  # it holds in full once upper / median - 1 reaches this; an even cloud has no tail (shapes)

# Far rows
FAR_LEVEL = 1e-9  # the normal tail probability of a far row; real tails are far heavier (real tables)
FAR_GROWTH = 6  # how fast that limit grows when the distances vary more than normal ones do (real tables)

# A clump beyond a gap in the MCD's distances
MCD_GAP = 1.3  # the first distance beyond the gap over the last before it (the forged notes; real tables)
MOST_FLAGGED_IN_CLOUD = 0.075  # of the rows before the gap: three times the share that the MCD flags by chance
PLAIN_IN_CLUMP = 1 / 3  # of the rows beyond the gap must be too far out for chance (clean Gaussians)
MOST_IN_TIGHT_CLUMP = 1 / 6  # of the rows, where only a plane parts it; more may be a kind of row (real tables)
DISCRIMINANT_STEPS = 3  # after which the split hardly changes (planted clumps)
TIGHT_CLUMP_DISTANCE = 6  # standard deviations of the other rows, from their mean to the clump's (real tables)
TIGHT_CLUMP_GAP = 2  # such standard deviations that are empty between the two (real tables)
FEWEST_IN_CLUMP = 3  # fewer rows mask nothing
MOST_IN_CLUMP = 1 / 3  # of the rows; more are a group of their own (classic data sets: bushfire has 32%)
MCD_RIDGE = 1e-4  # a variance added to each scaled column, so that an exact relation leaves the MCD invertible

# Extreme values
EXTREME_SHARE = 0.1  # at most this share of the rows, and fewer than make a cluster
EXTREME_GAP = 1.2  # the gap before an extreme value, in ranges of the other values (real tables) ...
EXTREME_SMALL_SAMPLE = 8  # ... times 1 + (this / rows)², as few values leave gaps by chance (clean Gaussians)
CONSTANT_GAP = 0.1  # the limit in a constant column, in typical distances of its few other values
EXTREME_INSET = (3, 15)  # the range starts 3 values in from its far end, or 1 in 15, in case those are extreme too

# Linear relations
TIGHT_RELATION = 0.05  # a residual of under this share of its column's spread, which RIDGE would hide ...
SMALL_SAMPLE_RELATION = 0.75  # ... or the root of this times columns / rows, for SMALL_SAMPLE_RIDGE (races)
LOOSE_RELATION_GAP = 0.75  # a looser relation may well be curved, so its limit is at least this share of the spread
PATTERN_SHARE = 0.05  # rows with the same missing cells get relations of their own from this share; fewer tip no fit
MOST_PATTERNS = 8  # of those, for speed
RELATION_FENCE = Fence(4, 4)  # about 7 standard deviations for normal noise (shapes: thin clouds)
RELATION_REACH = 2.5  # beyond so many standard deviations along it a slight curve may show, as of a logarithm

# Clusters
CLUSTER_ROWS = 30  # fewer rows than this, or than CLUSTER_SHARE, are a clump of outliers and no cluster
CLUSTER_SHARE = 0.03
CLUSTER_DENSITY_DIP = 2.25  # the density falls by this between clusters; chance reaches about 2 (clean Gaussians)
CLUSTER_MARGIN = 1.45  # a row that its cluster scores this high is flagged in any case (shapes, classic data sets)
CLUSTER_RELIEF = 1.3  # and one that it scores under the inverse of this is not (shapes)

# Scans
LOCAL_SPACING = 0.25  # a low quantile of the spacings around a point, which is used if it is that of core points
FLAT_NEIGHBOURS = 0.3  # spacing is a surface's own if this share of the points around lie flat (scans)
CLUMP_GAP_IN_SIZES = 3  # a crown is nearer to the ground than its own width, and a flock many times as far (scans)
CLUMP_GAP_IN_FENCES = 2  # and however small it is, its gap must pass that of a lone point by this factor
CLUMP_POINTS = (30, 0.01)  # a clump has at most so many points, or this share

# Scans that come as plain tables
SURFACE_BEND = 0.05  # points that stray from one plane by less than this share of their spread are a relation
SURFACE_ROWS = 500  # three columns are taken for a scan from this many rows ...
SURFACE_LEVELS = 30  # ... if each has more values than this, since a few levels make planes too ...
SURFACE_FLATNESS = 0.1  # ... if most neighbourhoods are this flat (scans: up to 0.09; real tables: from 0.15) ...
SURFACE_THINNING = 0.5  # ... and if spacing and distance from the centre have a rank correlation below this
SURFACE_EXTENT = (0.01, 0.99)  # the quantiles between which an axis is measured, so that strays set no scale

# Rarity, which orders the rows that are not flagged (labelled anomalies)
RANKED_BELOW = 0.9  # distance from the centre gives a row at most this share of the limit ...
RANK_SCALE = 3  # ... and most of that at this many times the median distance
RANK_RIDGE = 1e-3  # keeps the covariance of half the rows invertible
