ONE_TIME, AGGREGATED, ROLLING = METHODS = ("one_time", "aggregated", "rolling")

# A held piece is on its way to an auction that is not known yet, or waits behind one.
SETTLE, OFFER, HELD, SOLD, VOID = DISPOSITIONS = ("settle", "offer", "held", "sold", "void")
RETURNED = "returned"  # to its holder, as the declaration was withdrawn
