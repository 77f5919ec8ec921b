"""The programs that call the peers. Each serves batches as `timing.serve` does."""
