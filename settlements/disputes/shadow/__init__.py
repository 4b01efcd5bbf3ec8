"""Shadow settlement: the operator's statements beside ours, and the disputes that follow."""
