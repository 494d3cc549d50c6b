"""What the user drew: immutable data, the edits on it, and its checks."""
