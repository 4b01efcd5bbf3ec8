"""DAM screening: each submission is checked against its Counter-Party's DAM limit."""
