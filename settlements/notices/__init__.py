"""Events, and the ways in which they reach people: the feed, notices, e-mail and webhooks."""
