"""Every allowance that the verifier makes. The table in `docs/certificate.md` says what each is relative to."""

# Strength, and a claimed bound against the recomputed one: two routes to one number differ by rounding only.
UTILISATION = 1 + 1e-9
CLAIM = 1e-9

# What an interior-point solver can deliver, and far below any figure that is printed.
EQUILIBRIUM = 1e-7
COMPATIBILITY = 1e-7
ZERO_CAPACITY = 1e-7
FLOW_RULE = 1e-7

# What is left of a flow rule is charged at this many times the largest capacity and load stress: above any mean stress
# that a wall is expected to reach.
FLOW_PRESSURE = 100.0

# Sums of large loads cannot balance to a share of one very small capacity.
EQUILIBRIUM_FLOOR = 1e-11

# A load that stands on a support may be of any size, and must not buy slack for the rest of a slab or a wall.
REGION_LOAD_CAP = 100.0

# Neighbouring triangles store copies of the same numbers, so the deflection needs less slack than a solved equation.
CONTINUITY = 1e-9

# A motion that does no work, such as the spin of a pinned joint, may be of any size. So the "largest velocity" that
# tolerances refer to is at most this many times the velocity of the loads: their work over their size.
IDLE_MOTION = 1e3

# Motions and forces may be of any size within these. Beyond them, their squares leave the range of floating point.
RANGE = (1e-100, 1e100)

# Charged against every residual, times the largest number that went into it, so that nothing can hide in rounding.
ROUNDING = 1e-15

# An elastic displacement is known to no better than this share of the largest, however stiff a member is.
STORED = 1e-13

# Places on a member closer than this share of its length are one place.
SAME_PLACE = 1e-9

# Within this many radians of vertical, a member takes its axes from x.
VERTICAL = 1e-6

# How far the mesh may stray from the model, as a share of the plan's size.
GEOMETRY = 1e-7

# The least height of a triangle over its longest side. Below it, rounding in the derivatives nears EQUILIBRIUM.
FLATTEST = 1e-7

# A mechanism that dissipates less than this share of the least capacity times the largest velocity is free.
FREE_MOTION = 1e-6

# Both bounds carry the allowances above, so they may cross by this share, as may fixed loads that only just collapse.
CROSSING = 1e-6
