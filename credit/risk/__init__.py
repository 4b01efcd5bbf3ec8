"""What today's book would have lost on past prices, and whether FCE would have covered it."""
