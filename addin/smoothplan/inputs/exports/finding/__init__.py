"""Where the export has what a link points at in the plan."""
