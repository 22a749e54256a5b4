"""The inputs as plain records, whether they stand on our sheets or are pointed at from Links."""
