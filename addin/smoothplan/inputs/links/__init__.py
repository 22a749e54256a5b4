"""The sheet Links: follow the planner's own ranges, and turn what they hold into records."""
